import type { StateCore } from "markdown-it";
import { contextOf } from "../reading.js";

/** Warns of cells beyond the header's columns, which GitHub's table rule drops silently. */
export function extraCells(state: StateCore): void {
  const context = contextOf(state);
  let columns = 0;
  for (const { type, map } of state.tokens) {
    if (type === "table_open") columns = 0;
    else if (type === "th_open") columns++;
    else if (type === "tr_open" && columns > 0 && map) {
      const at = context.lineRange(map[0]);
      const cells = context.text
        .slice(at.offset, at.offset + at.length)
        .replace(/^[\s>]*\|?/, "")
        .split(/(?<!\\)\|/);
      const lost = cells.slice(columns).join(" ").trim();
      if (!lost) continue;
      const message = `this row has more cells than the table's ${columns}, so "${lost.slice(0, 60)}" is not shown`;
      context.fault(
        "extra-cell",
        message,
        at,
        "write a | inside a cell as \\|, even in code, or add a column to the head",
      );
    }
  }
}
