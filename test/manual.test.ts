import { cpSync, existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { followTutorial } from "../scripts/tutorial.js";
import { describeWithEachNixpkgs, STAND_IN } from "./nix/support.js";
import { Workspace } from "./support/workspace.js";

const withoutTime = (text) => text.replace(/, [\d.]+ s$/gm, "");

describeWithEachNixpkgs("the tutorial", (nixpkgs) => {
  test("the tutorial's commands print what it shows, and publish two releases", { timeout: 120_000 }, () => {
    const workspace = new Workspace();
    for (const step of followTutorial(workspace.folder, nixpkgs)) {
      if (step.picture) {
        expect([step.picture, step.page].filter((file) => !existsSync(file))).toEqual([]);
        continue;
      }
      expect(withoutTime(step.printed), step.command).toBe(withoutTime(step.shown));
      expect(step.status, step.command).toBe(step.shown.includes("error[") ? 1 : 0);
    }
    const published = (file) => JSON.parse(workspace.shell(`git -C origin show gh-pages:${file}`).stdout);
    expect(published("releases.json").releases.map(({ name }) => name)).toEqual(["1.0", "1.1"]);
    const old = published("anchors.json").anchors.find(({ id }) => id === "opt-services.pond.depth");
    expect(old.to).toEqual({ page: "options-nixos.html", id: "opt-services.pond.water.depth" });
    for (const file of ["module.nix", "lib.nix"]) {
      expect(readFileSync(`manual/pond/${file}`, "utf8")).toBe(workspace.read(`pond/${file}`));
    }
  });
});

test("the manual's options file is that of its module, and its examples are true", async () => {
  const workspace = new Workspace();
  cpSync("manual", workspace.folder, { recursive: true });
  await workspace.call(`options pond/module.nix --format json -o now.json --nixpkgs ${STAND_IN}`);
  // The stand-in for Nixpkgs lays values and types out differently.
  const facts = (file) =>
    JSON.stringify(
      Object.values(workspace.json(file)).map((option) => [
        option.loc,
        option.type,
        option.description,
        option.default.text,
        option.declarations[0].line,
      ]),
    );
  const bare = (file) => facts(file).replace(/\\n|[\s()]/g, "");
  expect(bare("pond/options.json")).toBe(bare("now.json"));
  const { status, stderr } = await workspace.call(`test . --nixpkgs ${STAND_IN}`);
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/Checked [1-9]/);
});
