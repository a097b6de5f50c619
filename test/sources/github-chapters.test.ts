import { expect, test } from "vitest";
import { include, Workspace } from "../support/workspace.js";

const README = `<div align="center">

# Pond

<img src="/art/logo.svg" width="20">
</div>

See [how](#how-to-use), [the module](/module.nix) and [an example](examples).

# How to use

#### "Quickly"
`;

const repository = (words, readme = README) =>
  new Workspace({
    "manual/manual.md": `# Book {#book}\n\n<b>As text</b>\n\n${include(`chapters ${words}`, "../README.md")}`,
    "manual/docbuild.json": { sourceRoot: "..", sourceUrl: "https://example.org/{path}" },
    "README.md": readme,
    "art/logo.svg": "<svg/>",
    "module.nix": "{ }",
    "examples/a.nix": "{ }",
  });

test("a README is a chapter as GitHub shows it, and the book around it stays strict", async () => {
  const workspace = repository('dialect=github label="Start here"');
  expect((await workspace.build({}, "manual")).faults).toEqual([]);
  const page = workspace.read("site/pond.html");
  expect(page).toMatch(/<img [^>]*src="media\/\w+\.svg"/);
  expect(page).toContain('href="https://example.org/module.nix"');
  expect(page).toContain('href="https://example.org/examples"');
  expect(page).toContain('id="how-to-use"');
  expect(workspace.read("site/index.html")).toContain(">Start here<");
  expect(workspace.read("site/index.html")).not.toContain("<b>As text");
});

test("a label is the title of a file without one", async () => {
  const workspace = repository("dialect=github label=Introduction", "Only words.\n");
  expect((await workspace.build({}, "manual")).faults).toEqual([]);
  expect(workspace.read("site/introduction.html")).toContain("Only words.");
});

test("an unknown dialect and an empty label are refused", async () => {
  const { diagnostics } = await repository('dialect=githb label=""', "# Pond\n").check({}, "manual");
  expect(diagnostics.map(({ hint }) => hint)).toEqual([
    expect.stringContaining('"github"'),
    'write label="Its name in the sidebar"',
  ]);
});
