// CALS and HTML tables. Markdown has no spans, so a cell stays in its first column and row, and the others are empty.

import { rangeOf } from "../../core/diagnostics/lines.js";
import { type Block, type Inline, type Table, type TableCell, type TableRow, text } from "../../core/model/nodes.js";
import { isInline } from "../../core/model/text.js";
import { walk } from "../../core/model/walk.js";
import { anchorsOf, type DocBookReading, reportNotConverted, trimmed, withAnchors } from "./inlines.js";
import { type Content, type Element, elementsIn, isBlank } from "./xml.js";

const ROW = ["row", "tr"];
const FRAME = /^(tgroup|thead|tbody|tfoot|colspec|spanspec|colgroup|col)$/;
/** One attribute can ask for any number of empty cells. */
const MOST_PLACES_PER_CELL = 64;

/** A cell's place in its row, counted from 0. */
interface Columns {
  first: number;
  last: number;
}

export function tableFor(table: Element, reading: DocBookReading): Block[] {
  const frames: Element[] = [];
  const groups: Element[] = [];
  /** Titles, pictures, and whatever else stands outside the rows. */
  const around = (frame: Element): Content[] => {
    if (/^(tgroup|(informal)?table|entrytbl)$/.test(frame.name)) groups.push(frame);
    const isGroup = groups.at(-1) === frame;
    const hasRows = isGroup || /^t(head|body|foot)$/.test(frame.name);
    return frame.children.flatMap((child): Content[] => {
      if (typeof child === "string") return [child];
      if (hasRows && ROW.includes(child.name)) return [" "];
      if (!FRAME.test(child.name) || (!isGroup && /^t(head|body|foot)$/.test(child.name))) return [child];
      frames.push(child);
      return [" ", ...around(child), " "];
    });
  };
  const opening = reading.blocksOf(around(table));
  return [...withAnchors(anchorsOf(...frames), opening), ...groups.flatMap((group) => gridFor(group, reading))];
}

function gridFor(group: Element, reading: DocBookReading): Table[] {
  const parts = partsOf(group);
  const rowCount = parts.flat().length;
  if (rowCount === 0) return [];
  const cellCount = parts.flat().reduce((count, row) => count + cellsOf(row).length, 0);
  const widest = (MOST_PLACES_PER_CELL * (cellCount + rowCount)) / rowCount;
  const named = namedColumns(group);
  const rows: TableCell[][] = [];
  for (const part of parts) {
    /** For each column, the first row that no cell reaches down into. */
    const freeFrom: number[] = [];
    for (const [line, row] of part.entries()) {
      const cells: TableCell[] = [];
      let next = 0;
      for (const [index, cell] of cellsOf(row).entries()) {
        const columns = columnsNamedBy(cell, named, reading);
        let first = columns?.first ?? next;
        while ((freeFrom[first] ?? 0) > line) first++;
        next = first + (columns ? columns.last - columns.first + 1 : countIn(cell, "colspan") || 1);
        if (next > widest) {
          const message = "this table would be almost all empty cells";
          const hint = "check its spans and column numbers, or split it";
          reading.faults.push({ code: "limit-exceeded", message, at: rangeOf(cell), hint });
          return [];
        }
        const height = cell.attributes.get("rowspan") === "0" ? part.length : countIn(cell, "rowspan");
        for (let column = first; column < next; column++) {
          freeFrom[column] = line + (height || 1 + countIn(cell, "morerows"));
          cells[column] ??= emptyCell();
        }
        const anchors = index === 0 ? anchorsOf(row, cell) : anchorsOf(cell);
        const content = cell.name === "entrytbl" ? tableFor(cell, reading) : reading.blocksOf(cell.children);
        cells[first] = { type: "tableCell", children: [...anchors, ...flattened(content, reading)] };
      }
      rows.push(cells);
    }
  }
  const [top] = parts.flat();
  const hasHead = parts[0]?.length || cellsOf(top as Element).every(({ name }) => name === "th");
  if (!hasHead) rows.unshift([]);
  const width = rows.reduce((most, { length }) => Math.max(most, length), 1);
  const children = rows.map(
    (cells): TableRow => ({
      type: "tableRow",
      children: Array.from({ length: width }, (_, column) => cells[column] ?? emptyCell()),
    }),
  );
  return [{ type: "table", align: Array(width).fill(null), children }];
}

const emptyCell = (): TableCell => ({ type: "tableCell", children: [] });

/** The runs of rows that a span stays within, as they are shown: the head, the bodies, the foot. */
function partsOf(group: Element): Element[][] {
  const rowsIn = (name: string): Element[] => elementsIn(group, name).flatMap((part) => elementsIn(part, ...ROW));
  const bodies: Element[][] = [[]];
  for (const child of elementsIn(group, "tbody", ...ROW)) {
    if (child.name === "tbody") bodies.push(elementsIn(child, ...ROW), []);
    else bodies.at(-1)?.push(child);
  }
  return [rowsIn("thead"), ...bodies, rowsIn("tfoot")];
}

/** What stands in a row without a cell around it gets one. */
function cellsOf(row: Element): Element[] {
  const cellAround = (...children: Content[]): Element => ({ ...row, name: "entry", attributes: new Map(), children });
  const cells = row.children
    .filter((child) => !isBlank(child))
    .map((child) =>
      typeof child !== "string" && /^(entry|entrytbl|td|th)$/.test(child.name) ? child : cellAround(child),
    );
  return cells.length > 0 ? cells : [cellAround()];
}

const countIn = ({ attributes }: Element, name: string): number =>
  Math.max(0, Number.parseInt(attributes.get(name) ?? "", 10) || 0);

/** By the names of `<colspec>` and `<spanspec>`. A head or a foot may name the columns anew. */
function namedColumns(group: Element): Map<string, Columns> {
  const named = new Map<string, Columns>();
  for (const parent of [...elementsIn(group, "thead", "tfoot"), group]) {
    let number = 0;
    for (const spec of elementsIn(parent, "colspec")) {
      number = countIn(spec, "colnum") || number + 1;
      const name = spec.attributes.get("colname");
      if (name) named.set(name, { first: number - 1, last: number - 1 });
    }
  }
  for (const spec of elementsIn(group, "spanspec")) {
    const columns = between(spec.attributes.get("namest"), spec.attributes.get("nameend"), named);
    if (columns) named.set(`span ${spec.attributes.get("spanname")}`, columns);
  }
  return named;
}

function between(start: string | undefined, end: string | undefined, named: Map<string, Columns>): Columns | undefined {
  const [from, to] = [named.get(start ?? ""), named.get(end ?? start ?? "")];
  return from && to && { first: Math.min(from.first, to.first), last: Math.max(from.last, to.last) };
}

function columnsNamedBy(cell: Element, named: Map<string, Columns>, reading: DocBookReading): Columns | undefined {
  const [span, end] = [cell.attributes.get("spanname"), cell.attributes.get("nameend")];
  const start = cell.attributes.get("namest") ?? cell.attributes.get("colname");
  if (span === undefined && start === undefined) return undefined;
  const columns = span === undefined ? between(start, end, named) : named.get(`span ${span}`);
  if (columns) return columns;
  const name = span ?? (named.has(start ?? "") ? end : start);
  const message = `no <${span === undefined ? "colspec" : "spanspec"}> is named "${name}", so this cell takes the next free column`;
  reportNotConverted(cell, message, "correct the name", reading);
  return undefined;
}

/** A cell of a pipe table holds one line. */
function flattened(blocks: Block[], reading: DocBookReading): Inline[] {
  const inlines: Inline[] = [];
  walk(blocks, (node) => {
    if (isInline(node)) {
      inlines.push(node);
      return false;
    }
    inlines.push(text(" "));
    if ("id" in node && node.id) inlines.push({ type: "span", id: node.id, children: [] });
    if (node.type === "code" && node.value)
      inlines.push({ type: "inlineCode", value: node.value.replace(/\s+/g, " ") });
    if (node.type === "include") {
      const message = `"${node.lines[0]?.text}" is left out, as a table cell cannot include a file`;
      reportNotConverted(node, message, "write its content in the cell", reading);
    }
    return true;
  });
  return trimmed(inlines);
}
