import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { blocksOf, optionsOf } from "../src/model/book.js";
import { forEachProse } from "../src/model/option.js";
import { SITE } from "../src/outputs/index.js";
import { filesOf } from "../src/outputs/output.js";
import { withProject } from "../src/pipeline.js";
import { resolveBook } from "../src/resolve/index.js";
import { loadBook } from "../src/sources/index.js";
import { book, fence, include, manyOptions, optionsJson, Workspace } from "./support/workspace.js";

function freeze(value) {
  if (typeof value === "object" && value) Object.values(value).forEach(freeze);
  Object.freeze(value);
}

test.each(["book", "folder"])("resolving and writing the golden %s changes no node and no section", async (name) => {
  const { value: count, diagnostics } = await withProject(`test/golden/input/${name}`, {}, async (project) => {
    const loaded = await loadBook(project);
    for (const section of loaded.sections) {
      freeze([section.title, blocksOf(section)]);
      for (const part of [section, section.content]) Object.freeze(part);
    }
    for (const option of optionsOf(loaded)) forEachProse(option, (prose) => freeze(prose.read().tree));
    const files = filesOf(SITE, resolveBook(loaded, project), project);
    for (const file of files) await file.render();
    return files.length;
  });
  expect(diagnostics.list().filter(({ severity }) => severity === "error")).toEqual([]);
  expect(count).toBeGreaterThan(10);
});

test("the same bytes and faults come from any folder, with any --jobs", () => {
  const options = optionsJson({
    ...manyOptions("a.o", 160, fence("html", "<style>a { b: c }</style>")),
    ...manyOptions("b.o", 20, "[](#book)\n\n:::"),
  });
  const [one, other] = [1, 3].map((jobs) => {
    const workspace = new Workspace({
      "manual.md": `# B {#book}\n\n${include("options", "source: o.json")}`,
      "o.json": options,
    });
    const { stderr } = workspace.run(`. -o site -q -j ${jobs}`);
    return { stderr, manifest: workspace.read("site/.docbuild-manifest.json") };
  });
  expect(one.stderr.match(/stray-fence/g)).toHaveLength(20);
  expect(other).toEqual(one);
});

test("the library exports build, check and load, and nothing else", () => {
  expect(Object.keys(library)).toEqual(["build", "check", "load"]);
});

test("load gives the outline, ids, options and functions as frozen data", async () => {
  const workspace = new Workspace({
    ...book(
      { "a.md": `# A {#a}\n\n## Use [](#opt-p.q)\n\n${include("functions", "source: l.nix", "prefix: lib.l")}` },
      include("appendix html:into-file=//z.html", "z.md"),
    ),
    "z.md": `# Z {#z}\n\n${include("options", "source: o.json")}`,
    "l.nix": "{\n  /**\n    Doubles.\n\n    # Type\n\n    ```\n    f :: a\n    ```\n  */\n  f = x: 2 * x;\n}",
    "o.json": optionsJson({
      "p.q": { type: "int", description: "See [](#a).", default: { _type: "literalMD", text: "`1`" } },
    }),
  });
  const { ok, manual } = await library.load(workspace.folder);
  const outline = ({ kind, title, id, children }) => [`${kind} ${title} #${id}`, ...children.flatMap(outline)];
  expect(ok).toBe(true);
  expect(outline(manual.outline)).toEqual([
    "book Book #book",
    "chapter A #a",
    "section Use p.q #use",
    "section lib.l #sec-functions-library-l",
    "function lib.l.f #function-library-lib.l.f",
    "appendix Z #z",
  ]);
  expect(manual.ids).toContainEqual({ id: "z", page: "z.html", kind: "section", label: "Appendix\u00a0A" });
  expect(manual.options).toEqual([
    {
      id: "opt-p.q",
      page: "z.html",
      name: "p.q",
      loc: ["p", "q"],
      type: "int",
      readOnly: false,
      description: "See A.",
      default: "1",
    },
  ]);
  expect(manual.functions).toEqual([
    {
      id: "function-library-lib.l.f",
      page: "index.html",
      name: "lib.l.f",
      aliases: [],
      type: "f :: a",
      description: "Doubles.\nType\nf :: a\nDefined in l.nix:11.",
    },
  ]);
  expect(() => manual.options[0].loc.push("x")).toThrow(TypeError);
  expect(await library.load(workspace.path("gone"))).toMatchObject({ ok: false, manual: undefined });
});
