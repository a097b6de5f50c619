import { chmodSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { DOCBUILD, Workspace } from "../support/workspace.js";

const { jobs } = parse(/```yaml\n(.*?)```/s.exec(readFileSync("manual/guides/releases.md", "utf8"))[1]);

test("the manual's workflow publishes tags that are pushed together in their order, whichever run is first", () => {
  // `nix run … --` becomes docbuild, and each tag's folder of Markdown stands for its flake.
  const workspace = new Workspace({
    "bin/nix": `#!/bin/bash\nshift 5\necho "$5" >> ../built\nexec ${DOCBUILD} "\${@/flake.nix/doc}"`,
    "publish.sh": jobs.publish.steps
      .flatMap((step) => (step.run ? `(cd ${step["working-directory"] ?? "."}\n${step.run})` : []))
      .join("\n"),
    "origin/doc/README.md": "# Pond\n",
  });
  chmodSync(workspace.path("bin/nix"), 0o755);
  const { status, stderr } = workspace.shell(`set -e
    export GIT_CONFIG_GLOBAL=$PWD/gitconfig PATH=$PWD/bin:$PATH
    git config --global user.name A; git config --global user.email a@example.org
    cd origin; git init -qb gh-pages; git commit -qm empty --allow-empty; git checkout -qb main
    release() { git add .; git commit -qm "$1" --allow-empty; git tag "$1"; }
    release v0.9
    mkdir -p .github/workflows; touch .github/workflows/manual.yml
    release v1.9; release v1.10; release v2.0-rc1
    cd ..
    for tag in v2.0-rc1 v1.9; do
      git clone -qb $tag origin $tag; mkdir temp-$tag
      (cd $tag; GITHUB_REF_NAME=$tag RUNNER_TEMP=$PWD/../temp-$tag bash -eo pipefail ../publish.sh)
    done
    git -C origin show gh-pages:releases.json > releases.json`);
  expect(status, stderr).toBe(0);
  expect(workspace.read("built")).toBe("1.9\n1.10\n2.0-rc1\n1.9\n");
  expect(JSON.parse(workspace.read("releases.json")).releases).toEqual([
    { name: "1.9", aliases: [] },
    { name: "1.10", aliases: ["stable"] },
    { name: "2.0-rc1", aliases: [] },
  ]);
  expect(jobs.publish.concurrency.queue).toBe("max");
});
