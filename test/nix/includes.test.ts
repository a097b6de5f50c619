import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { fence, include, Workspace } from "../support/workspace.js";

const INCLUDES = new URL("../../nix/includes.nix", import.meta.url).pathname;

test("the builder finds the files that listings and MyST's directives name, and not those in examples", () => {
  const page = [
    include("code", "source: ../a.nix").replace(/^(?=.)/gm, "> "),
    `\`\`\`\`{note}\n${fence("{literalinclude} ../b.nix", ":diff: ../c.nix")}\`\`\`\`\n`,
    `\`\`\`\`markdown\n${fence("{include} ../example.md")}\`\`\`\`\n`,
    ":::{include} ../d.txt\n:::\n",
  ];
  const workspace = new Workspace({ "doc/index.md": page.join("\n"), "d.txt": include("code", "source: e.nix") });
  const expression = `map (line: toString line.path) (import ${INCLUDES} ${workspace.path("doc")})`;
  const flags = ["--store", "dummy://", "--eval", "--strict", "--json", "-E", expression];
  const paths = JSON.parse(execFileSync("nix-instantiate", flags, { encoding: "utf8" }));
  expect(paths).toEqual(["a.nix", "b.nix", "c.nix", "d.txt", "e.nix"].map(workspace.path));
});
