import type { Fault } from "../../core/diagnostics/collector.js";
import { readFragment } from "../../core/markdown/index.js";
import type { Parsed, Root } from "../../core/model/nodes.js";
import { blocksOf, calloutIds, withFootnotes } from "./blocks.js";
import type { DocBookReading, IncludedFiles } from "./inlines.js";
import { pointedAt } from "./pointer.js";
import { simplified } from "./simplify.js";
import { descendants, type Element, parseElement } from "./xml.js";

/** `tree` is absent when the text is no XML. */
export interface DocBook {
  tree?: Root;
  /** The name of the outermost element. */
  kind?: string;
  ids?: string[];
  faults: Fault[];
}

/** With a `pointer`, only the element that it picks is read. */
export function readDocBookFile(xml: string, notePrefix: string, files?: IncludedFiles, pointer?: string): DocBook {
  const root = parseElement(xml);
  return read(pointer && !("code" in root) ? pointedAt(root, pointer) : root, notePrefix, false, files);
}

const OPENING = "<abstract><para>";

/** An option's description, which is the content of a `<para>` that it may close and open again. */
export const readDocBookFragment = (xml: string): DocBook =>
  read(parseElement(`${OPENING}${xml}</para></abstract>`, OPENING.length), "note-", true);

function read(root: Element | Fault, notePrefix: string, splitsAtBlankLines: boolean, files?: IncludedFiles): DocBook {
  if ("code" in root) return { faults: [root] };
  const elements = [root, ...descendants(root)];
  const ids = elements.flatMap(({ attributes }) => attributes.get("id") ?? []);
  const explained = elements.flatMap((element) => (element.name === "callout" ? calloutIds(element) : []));
  const reading: DocBookReading = {
    faults: [],
    notes: [],
    noteElements: new Map(),
    noteCount: 0,
    notePrefix,
    files,
    callouts: new Map(explained.map((id) => [id, 0])),
    blocksOf: (content) => blocksOf(content, { reading, depth: 0, splitsAtBlankLines }),
  };
  const content = simplified({ ...root, name: "abstract", children: [root] }, reading).children;
  const children = withFootnotes(root, reading, () => reading.blocksOf(content));
  return { tree: { type: "root", children, position: root.position }, kind: root.name, ids, faults: reading.faults };
}

/** Old files mix DocBook with plain text that is no XML, which must not stop the build. */
export function readDescription(xml: string): Parsed {
  const { tree, faults } = readDocBookFragment(xml);
  if (tree) return { tree, faults };
  const hint = 'mend the XML, or say "descriptions: markdown" in the include block';
  const warnings = faults.map((fault): Fault => ({ ...fault, code: "unknown-option-shape", hint }));
  return { tree: readFragment(xml).tree, faults: warnings };
}
