// What the author of a small book waits for, which is mostly the program's start.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, docbuild } from "./corpus.js";
import { compare, printComparison } from "./measure.js";

const PAGES = 15;
/** Such short runs vary much, and cost little. */
const TURNS_PER_RUN = 5;

const section = (page: number, part: number): string => `
## Step ${part}

This step sets up *one more* part of the machine. It builds on [the first step](page-${page % PAGES}.md#step-1), and its
settings are in \`configuration.nix\`. See the [list of options](https://example.org/options) for what else there is.

- Check that the service isn't running yet.
- Change the file, and **keep a copy** of it.

\`\`\`nix
{ pkgs, ... }: {
  services.example${part}.enable = true;
  environment.systemPackages = [ pkgs.hello ];
}
\`\`\`

> The first build takes a while, since it fetches all that the machine needs.

\`\`\`sh
nixos-rebuild switch --flake ".#machine-${part}"
\`\`\`
`;

function writeBook(folder: string): void {
  const pages = Array.from({ length: PAGES }, (_, page) => page);
  mkdirSync(join(folder, "src"), { recursive: true });
  writeFileSync(join(folder, "book.toml"), '[book]\ntitle = "A small book"\n');
  const entries = pages.map((page) => `- [Page ${page}](page-${page}.md)\n`);
  writeFileSync(join(folder, "src/SUMMARY.md"), `# Summary\n\n${entries.join("")}`);
  for (const page of pages) {
    const sections = [1, 2, 3, 4].map((part) => section(page + 1, part));
    writeFileSync(join(folder, `src/page-${page}.md`), `# Page ${page}\n${sections.join("")}`);
  }
}

export function measureStart({ scratch, runs }: Bench): void {
  const [folder, output] = [join(scratch, "small"), join(scratch, "small-site")];
  writeBook(folder);
  const empty = { program: process.execPath, args: ["-e", "0"] };
  const turns = TURNS_PER_RUN * runs;
  printComparison("--version", compare(docbuild(["--version"]), empty, turns), "node -e 0");
  const build = { ...docbuild([folder, "-o", output]), output };
  printComparison(`an mdBook of ${PAGES} pages`, compare(build, empty, turns), "node -e 0");
}
