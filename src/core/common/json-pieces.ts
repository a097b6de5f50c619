// A file that grows with the whole book is printed in pieces, so that it need not be whole in memory.

/** Without its closing brace, so that more members can follow. */
export const openObject = (members: object): string => JSON.stringify(members).slice(0, -1);

/** What stands between the brackets of a list. */
export function* rowsInPieces(rows: Iterable<unknown>, separator = ","): Iterable<string> {
  let before = "";
  for (const row of rows) {
    yield before + JSON.stringify(row);
    before = separator;
  }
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
