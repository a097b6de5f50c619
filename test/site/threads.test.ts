import { expect, test } from "vitest";
import { ALL_OPTIONS } from "../../src/book/includes/options.js";
import { FileOrigin } from "../../src/diagnostics/origin.js";
import { listOptions } from "../../src/read/options/list.js";
import { EntryPool } from "../../src/site/entries/pool.js";
import { fence, include, manyOptions, optionsJson, until, Workspace } from "../support/workspace.js";

const filler = "Words that make the file large enough for threads. ".repeat(20);
const LARGE = optionsJson({
  ...manyOptions("a.o", 1500, `${filler}\n\n${fence("html", "<style>a { b: c }</style>")}`),
  ...manyOptions("b.o", 1500, `${filler} [](#book)\n\n${fence("css", "a { b: c }")}`),
  ...manyOptions("c.o", 1500, `${filler}\n\n:::`),
});

test("the same bytes and faults come from any folder, with any number of threads", () => {
  const [one, other] = [1, 3].map((jobs) => {
    const workspace = new Workspace({
      "manual.md": `# B {#book}\n\n${include("options", "source: o.json")}`,
      "o.json": LARGE,
    });
    const { stderr } = workspace.run(`. -o site -q -j ${jobs}`);
    return { stderr, manifest: workspace.read("site/.docbuild-manifest.json") };
  });
  expect(one.stderr.match(/stray-fence/g)).toHaveLength(1500);
  expect(other).toEqual(one);
});

test("what a dead thread had taken is done by the main one", async () => {
  const workspace = new Workspace({
    "dying.cjs": `require("node:worker_threads").parentPort.on("message", ({ next }) => {
      Atomics.add(next, 0, 3);
      require("node:fs").writeFileSync(__dirname + "/taken", "");
      setTimeout(() => process.exit(1), 500);
    });`,
  });
  const source = { key: "", origin: new FileOrigin("o.json", LARGE), request: ALL_OPTIONS };
  const pool = new EntryPool({ links: { sourceRoot: [] }, manpageUrls: new Map() }, 2, workspace.path("dying.cjs"));
  pool.start(source);
  await until(() => workspace.has("taken"));
  const batches = await pool.batchesOf({ ...listOptions(JSON.parse(LARGE), ALL_OPTIONS), source }, () => {});
  expect(batches.flatMap(({ items }) => items)).toHaveLength(4500);
});
