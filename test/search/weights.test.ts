import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { dataIn } from "../../src/core/site/pages/assets.js";
import { SearchIndex } from "../../src/features/search/engine/search-index.js";
import { marked } from "../../src/features/search/engine/snippet.js";
import { book, fence, include, optionsJson, Workspace } from "../support/workspace.js";

const option = (module, description, more) => ({ description, declarations: [`${module}.nix`], ...more });

const workspace = new Workspace({
  ...book(
    {
      "notes.md": "# Release notes {#notes}\n\n## Dredging {#old}\n\nDredging is new.",
      "use.md": `# Use {#use}\n\n${fence("nix", "{ zone.opentide.enable = true; }")}\n## Dredging {#now}\n\nDredging is done so.\n\n### Examples {#ex}\n\nA bucket.`,
      "lib.md": `# Library {#lib}\n\n## \`lib.a.skim\` {#function-library-lib.a.skim}\n\nSkims.\n\n### Type\n\n${fence("", "skim :: Pond -> Leaves")}\n### Inputs\n\nA duckweed.`,
    },
    include("options", "source: o.json"),
  ),
  "o.json": optionsJson({
    "area.tide.enable": option("area", "Whether to follow the moon."),
    "zone.opentide.enable": option("zone", "Whether to enable OpenTide, for sailors."),
    "zone.opentide.depth": option("zone", "How far down.", {
      default: { _type: "literalExpression", text: "[\n  3\n]" },
    }),
    "area.opentide.depth": option("area", "How far down."),
  }),
});

const load = (name) => dataIn(readFileSync(workspace.path(`site/assets/data/${name}.js`), "utf8"));

function indexOf(names) {
  const index = new SearchIndex([names]);
  for (let piece = 0; piece < names.pieceCount; piece++) index.addTexts(load(`search-text-${piece}`));
  return index;
}

let index = null;
beforeAll(async () => {
  await workspace.build();
  index = indexOf(load("search-names"));
});
const found = (query) => index.search(query).results(10);
const ids = (query) => found(query).map(({ id }) => id);

test("what the book mentions comes before what it does not, and an original before its copy", () => {
  expect(ids("opentide")[0]).toBe("opt-zone.opentide.enable");
  expect(ids("opentide depth").slice(0, 2)).toEqual(["opt-zone.opentide.depth", "opt-area.opentide.depth"]);
});

test("the end of a word is found, and so is an option by what its module is for", () => {
  expect(ids("tide")).toContain("opt-zone.opentide.depth");
  expect(found("depth for sailors")[0]).toMatchObject({
    id: "opt-zone.opentide.depth",
    default: "[ 3 ]",
    guess: undefined,
  });
});

test("a release note comes after a chapter's section, and no title is left vague", () => {
  expect(
    found("dredging")
      .slice(0, 2)
      .map(({ title }) => title),
  ).toEqual(["Use › Dredging", "Release notes › Dredging"]);
  expect(found("bucket")[0].title).toBe("Use › Dredging › Examples");
});

test("a function in nixdoc's Markdown is one entry", () => {
  const skim = { kind: "function", title: "lib.a.skim", type: "skim :: Pond -> Leaves" };
  for (const query of ["duckweed", "Pond -> Leaves", "builtins.skim"]) expect(found(query)).toMatchObject([skim]);
});

test("an index without weights, as the first release wrote it, still answers", () => {
  const { weights, ...older } = load("search-names");
  expect(weights).toHaveLength(older.sections.length + 4);
  expect(indexOf(older).search("moon").results(1)[0].id).toBe("opt-area.tide.enable");
});

test("marks follow endings, accents and changes of case, and skip the inside of words", () => {
  const marks = (text, ...words) => marked(text, words).flatMap(([part, isMatch]) => (isMatch ? part : []));
  expect(marks("Overriding la configuración", "override", "configuracion")).toEqual(["Overriding", "configuración"]);
  expect(marks("config on wakeOnLan", "on")).toEqual(["on", "On"]);
});

test("no query throws, and marking loses no text", () => {
  const pieces = [...".\"<>*=#`'${}:-/ \\(é安\ud800", "tide", "::", "->", "zone", "enable"];
  let seed = 7;
  const pick = () => {
    seed = (seed * 48271) % 2147483647;
    return pieces[seed % pieces.length];
  };
  for (let round = 0; round < 500; round++) {
    const query = Array.from({ length: 1 + (round % 9) }, pick).join("");
    const answer = index.search(query);
    expect(answer.results(100)).toHaveLength(answer.count());
    expect(
      marked(query, answer.words)
        .map(([part]) => part)
        .join(""),
    ).toBe(query);
  }
});
