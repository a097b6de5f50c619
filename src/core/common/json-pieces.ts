// A file that grows with the whole book is printed in pieces, so that it need not be whole in memory.

/** Without its closing brace, so that more members can follow. */
export const openObject = (members: object): string => JSON.stringify(members).slice(0, -1);

/** One call of `JSON.stringify` for many rows is several times as fast as one for each. */
const ROWS_PER_PIECE = 200;

/** Prints the items of a JSON array, without its brackets. */
export function* rowsInPieces(rows: Iterable<unknown>): Iterable<string> {
  let [separator, piece]: [string, unknown[]] = ["", []];
  for (const row of rows) {
    if (piece.push(row) < ROWS_PER_PIECE) continue;
    yield separator + JSON.stringify(piece).slice(1, -1);
    [separator, piece] = [",", []];
  }
  if (piece.length > 0) yield separator + JSON.stringify(piece).slice(1, -1);
}

/** Gives each distinct string a number. */
export class StringTable {
  readonly #indices = new Map<string, number>();

  indexOf(value: string): number {
    return this.#indices.get(value) ?? this.#indices.set(value, this.#indices.size).size - 1;
  }

  values(): string[] {
    return [...this.#indices.keys()];
  }
}
