// Adding a release to a site that has twenty, against a plain build.
import { join } from "node:path";
import { type Bench, docbuild, ourBuild } from "./corpus.js";
import { compare, type Invocation, printComparison, run } from "./measure.js";

const EARLIER = 20;

export function measureReleases({ corpus, scratch, runs }: Bench): void {
  const site = join(scratch, "releases");
  const { program, args } = ourBuild(corpus, site);
  run({ program, args: [...args, "--release", "1.1", "--alias", "stable"] });
  // Hard links make the other earlier releases at once, and the next command lists them.
  for (let minor = 2; minor <= EARLIER; minor++)
    run({ program: "cp", args: ["-al", join(site, "1.1"), join(site, `1.${minor}`)] });
  run(docbuild(["releases", site, "alias", "stable", `1.${EARLIER}`]));
  let minor = EARLIER;
  const adding: Invocation = {
    program,
    get args() {
      return [...args, "--release", `1.${++minor}`, "--alias", "stable"];
    },
  };
  printComparison("adding a release", compare(adding, ourBuild(corpus, join(scratch, "site")), runs), "a plain build");
}
