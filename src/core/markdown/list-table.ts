import type { Block, HtmlElement, Inline, Node } from "../model/nodes.js";
import { fillPositions } from "../model/walk.js";
import type { ParseContext } from "./reading.js";
import type { OpenDiv } from "./rules/fenced.js";

type Cell = Block[];

/** Turns the content of MyST's `{list-table}`, a list of rows that are lists of cells, into a table. */
export function withListAsTable(children: Node[], { directive, at }: OpenDiv, context: ParseContext): Node[] {
  const caption = children.filter(({ type }) => type === "caption");
  const rows = cellsOf(children.slice(caption.length))?.map(cellsOf);
  if (!rows?.every((row) => row !== undefined)) {
    const hint = 'start each row with "* - ", and each further cell with "  - "';
    context.fault(
      "unknown-directive",
      "this {list-table} is no list of lists, so its content is shown plainly",
      at,
      hint,
    );
    return children;
  }
  const countOf = (option: string): number => Number(directive?.options.get(option)) || 0;
  const table = tableOf(rows, countOf("header-rows"), countOf("stub-columns"));
  fillPositions([table], children.at(-1)?.position);
  return [...caption, table];
}

const cellsOf = ([list, more]: Node[]): Cell[] | undefined =>
  list?.type === "list" && !more ? list.children.map(({ children }) => children as Cell) : undefined;

const inlinesOf = ([first, more]: Cell): Inline[] | undefined =>
  first === undefined ? [] : first.type === "paragraph" && !more ? first.children : undefined;

const element = (tagName: string, children: Node[]): HtmlElement =>
  ({ type: "htmlElement", tagName, properties: {}, children }) as HtmlElement;

/** Markdown's table has one row of headers, and no blocks in its cells. Any other is made of HTML elements. */
function tableOf(rows: Cell[][], headerRows: number, stubColumns: number): Node {
  const width = rows[0]?.length ?? 0;
  if (headerRows === 1 && stubColumns === 0 && rows.every((row) => row.length === width && row.every(inlinesOf)))
    return {
      type: "table",
      align: Array.from({ length: width }, () => null),
      children: rows.map((row) => ({
        type: "tableRow",
        children: row.map((cell) => ({ type: "tableCell", children: inlinesOf(cell) ?? [] })),
      })),
    };
  const elements = rows.map((row, line) =>
    element(
      "tr",
      row.map((cell, column) =>
        element(line < headerRows || column < stubColumns ? "th" : "td", inlinesOf(cell) ?? cell),
      ),
    ),
  );
  const head = headerRows > 0 ? [element("thead", elements.splice(0, headerRows))] : [];
  return element("table", [...head, element("tbody", elements)]);
}
