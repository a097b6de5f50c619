// Whole outputs, as users get them. After a change that is meant, run `npx vitest run -u` and read the difference.
import { cpSync, existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";

const HERE = import.meta.dirname;

/** For each folder in expected/: its folder in input/, and the commands that write it to out/. */
const CASES = {
  book: [
    "book",
    "docbuild book -o out --define VERSION=1.0 --base-url https://example.org/manual/ --source-url https://example.org/{revision}/{path}",
  ],
  folder: ["folder", "docbuild folder -o out --edit-url https://example.org/edit/{path}"],
  nrd: [
    "book",
    "docbuild-nrd manual html --revision v1 --manpage-urls book/manpage-urls.json --redirects book/redirects.json --stylesheet style.css --script site.js --toc-depth 2 --section-toc-depth 1 book/manual.md out/index.html",
  ],
  options: [
    "book",
    "docbuild options book/options.json --format man --title kettle -o out/kettle.5",
    "docbuild options book/options.json --format markdown -o out/options.md",
    "docbuild options book/options.json --format asciidoc -o out/options.adoc",
  ],
};

/** The theme's bundles, and the manifest with their hashes, change with every edit to the theme. */
const NAME_ONLY = /^assets\/docbuild[^/]*$|^\.docbuild-manifest\.json$/;

function transcriptOf(workspace, command) {
  const [program, ...args] = command.split(" ");
  const { stdout, stderr, status } = workspace.run(args, program);
  const marked = (text, stream) => text && `[${stream}]\n${text.replace(/, [\d.]+ s$/m, ", <time>")}`;
  return `$ ${command}\n${marked(stdout, "stdout")}${marked(stderr, "stderr")}[status ${status}]\n`;
}

const filesIn = (folder) =>
  existsSync(folder)
    ? readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile())
    : [];

test.for(Object.entries(CASES))("%s is as expected", async ([name, [input, ...commands]], { expect }) => {
  const workspace = new Workspace();
  cpSync(join(HERE, "input", input), workspace.path(input), { recursive: true });
  const transcript = commands.map((command) => transcriptOf(workspace, command)).join("\n");
  expect(workspace.has("out"), transcript).toBe(true);
  const written = Object.entries(workspace.snapshot("out"));
  const actual = {
    "console.txt": transcript,
    "files.txt": written.map(([file]) => `${file}\n`).join(""),
    ...Object.fromEntries(
      written.filter(([file]) => !NAME_ONLY.test(file)).map(([file, text]) => [`out/${file}`, text]),
    ),
  };

  // Vitest would write a missing file without failing, and never notices a stale one.
  const folder = join(HERE, "expected", name);
  if (expect.getState().snapshotState.snapshotUpdateState === "all") {
    for (const file of filesIn(folder)) if (!(file in actual)) rmSync(join(folder, file));
  } else expect(Object.keys(actual).sort()).toEqual(filesIn(folder).sort());

  for (const [file, text] of Object.entries(actual))
    await expect.soft(text, file).toMatchFileSnapshot(join(folder, file));
});

test("every folder of inputs and of expected files belongs to a case", () => {
  const strays = (folder, used) => readdirSync(join(HERE, folder)).filter((name) => !used.includes(name));
  expect(strays("expected", Object.keys(CASES))).toEqual([]);
  expect(
    strays(
      "input",
      Object.values(CASES).map(([input]) => input),
    ),
  ).toEqual([]);
});
