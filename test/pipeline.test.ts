import { expect, test } from "vitest";
import { optionsOf } from "../src/core/model/book.js";
import { forEachProse } from "../src/core/model/option.js";
import { FEATURES } from "../src/features.js";
import * as library from "../src/index.js";
import { runPipeline, withProject } from "../src/pipeline.js";
import { book, fence, include, manyOptions, optionsJson, Workspace } from "./support/workspace.js";

/** Makes any later change to a value throw, also to its maps and sets. Origins keep their caches private. */
function freeze(value, seen = new Set()) {
  if (typeof value !== "object" || !value || seen.has(value) || !seen.add(value) || "locate" in value) return;
  const isCollection = value instanceof Map || value instanceof Set;
  if (isCollection && !Object.isFrozen(value))
    for (const method of ["set", "add", "delete", "clear"]) value[method] = () => expect.fail("it was changed");
  for (const inner of isCollection ? value.values() : Object.values(value)) freeze(inner, seen);
  Object.freeze(value);
}

/** Runs the pipeline, and freezes what each step is given. */
async function buildFrozen(source, flags) {
  const freezer = {
    async prepare(book) {
      freeze(book);
      for (const option of optionsOf(book)) forEachProse(option, (prose) => freeze(prose.read().tree));
      return book;
    },
    async annotate(manual) {
      freeze(manual.resolution);
      return {};
    },
  };
  const paths = [];
  const publish = async (files) => {
    for (const file of files) await file.render();
    paths.push(...files.map(({ path }) => path));
  };
  const features = [freezer, ...FEATURES.flatMap((feature) => [feature, freezer])];
  const { diagnostics } = await withProject(features, source, flags, (context) => runPipeline(context, { publish }));
  expect(
    diagnostics
      .list()
      .flatMap(({ severity, message }) => (severity === "error" ? message : []))
      .join(),
  ).toBe("");
  return paths;
}

test.each(["book", "folder"])("no step changes what it is given, in the golden %s", async (name) => {
  expect(await buildFrozen(`test/golden/input/${name}`, {})).toContain("index.html");
});

test("no step changes what it is given, in a release that has one before it", async () => {
  const manual = book({
    "a.md": `# A {#a}\n\n${fence("nix", "{ p.kept = true; }")}\n${include("options", "source: o.json")}`,
  });
  const workspace = new Workspace({
    ...manual,
    "o.json": optionsJson({ "p.kept": { type: "boolean" }, "p.gone": {}, "p.old": {} }),
  });
  await workspace.build({ release: "1.0" });
  workspace.write({ "o.json": optionsJson({ "p.kept": { type: "string" }, "p.new": { formerNames: ["p.old"] } }) });
  const paths = await buildFrozen(workspace.folder, { output: workspace.path("site"), release: "1.1" });
  expect(paths).toEqual(expect.arrayContaining(["changes.html", "changes-removed.html"]));
});

test("the same bytes and faults come from any folder", () => {
  const options = optionsJson({
    ...manyOptions("a.o", 160, fence("html", "<style>a { b: c }</style>")),
    ...manyOptions("b.o", 20, "[](#book)\n\n:::"),
  });
  const [one, other] = ["m", "deep/er/n"].map((folder) => {
    const workspace = new Workspace({
      [`${folder}/manual.md`]: `# B {#book}\n\n${include("options", "source: o.json")}`,
      [`${folder}/o.json`]: options,
    });
    const { stderr } = workspace.run(`${folder} -o site -q`);
    return { stderr: stderr.replaceAll(`${folder}/`, ""), manifest: workspace.read("site/.docbuild-manifest.json") };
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
