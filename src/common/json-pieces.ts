const ROWS_PER_PIECE = 500;

/** Without its closing brace, so that more members can follow. */
export const openObject = (members: object): string => JSON.stringify(members).slice(0, -1);

/** The rows of a JSON list, a few at a time, so that a long one is never whole in memory. */
export function* rowsInPieces(rows: Iterable<unknown>, separator = ","): Iterable<string> {
  let text = "";
  let count = 0;
  for (const row of rows) {
    text += (count > 0 ? separator : "") + JSON.stringify(row);
    if (++count % ROWS_PER_PIECE > 0) continue;
    yield text;
    text = "";
  }
  yield text;
}
