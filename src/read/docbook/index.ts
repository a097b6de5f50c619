import type { Fault } from "../../diagnostics/collector.js";
import type { Block } from "../../tree/nodes.js";
import { blocksOf, calloutIds } from "./blocks.js";
import type { DocBookReading, IncludedFiles } from "./inlines.js";
import { descendants, type Element, parseElement } from "./xml.js";

/** `blocks` is absent when the text is no XML. */
export interface DocBook {
  blocks?: Block[];
  /** The name of the outermost element. */
  kind?: string;
  faults: Fault[];
}

export const readDocBookFile = (xml: string, notePrefix: string, files?: IncludedFiles): DocBook =>
  read(parseElement(xml), notePrefix, false, files);

const OPENING = "<abstract><para>";

/** An option's description, which is the content of a `<para>` that it may close and open again. */
export const readDocBookFragment = (xml: string): DocBook =>
  read(parseElement(`${OPENING}${xml}</para></abstract>`, OPENING.length), "note-", true);

function read(root: Element | Fault, notePrefix: string, splitsAtBlankLines: boolean, files?: IncludedFiles): DocBook {
  if ("code" in root) return { faults: [root] };
  const explained = descendants(root).flatMap((element) => (element.name === "callout" ? calloutIds(element) : []));
  const reading: DocBookReading = {
    faults: [],
    notes: [],
    notePrefix,
    files,
    callouts: new Map(explained.map((id) => [id, 0])),
    blocksOf: (content) => blocksOf(content, { reading, depth: 0, splitsAtBlankLines }),
  };
  const blocks = reading.blocksOf([root]);
  if (reading.notes.length > 0) blocks.push({ type: "footnotes", children: reading.notes });
  return { blocks, kind: root.name, faults: reading.faults };
}
