// Comments that were written for readers of the code, and not as Markdown.

export interface CommentLine {
  text: string;
  offset: number;
}

interface Piece {
  kind: "prose" | "code" | "signature";
  lines: CommentLine[];
}

const NOTE = /^(TODO|FIXME|XXX|HACK)\b/;
const SIGNATURE = /^([\w.'-]+ )?:: |^: .*->/;
const INDENTED = /^( {2}|\t)/;
const LIST_ITEM = /^\s*([-*+]|\d+[.)])\s/;
const CODE = /[={}[\]]|::|->/;

export const isFence = ({ text }: CommentLine): boolean => /^\s*(`{3,}[^`]*$|~~~)/.test(text);

/** Leaves out each note to the maintainers, up to the end of its paragraph. */
export function withoutNotes(lines: CommentLine[]): CommentLine[] {
  let isInNote = false;
  return lines.filter(({ text }) => {
    isInNote = text !== "" && (isInNote || NOTE.test(text));
    return !isInNote;
  });
}

/** Tells prose from signatures and from indented code, whose lines Markdown would run together. */
export function piecesOf(lines: CommentLine[]): Piece[] {
  if (lines.some(isFence)) return [{ kind: "prose", lines }];
  const pieces: Piece[] = [];
  let previous = "";
  let isInList = false;
  for (const line of lines) {
    const last = pieces.at(-1);
    const isIndented = INDENTED.test(line.text);
    let kind: Piece["kind"] = SIGNATURE.test(line.text) ? "signature" : "prose";
    if (last && (line.text === "" || (isIndented && last.kind !== "prose"))) kind = last.kind;
    else if (isIndented && !isInList && !LIST_ITEM.test(line.text) && /^$|:$/.test(previous)) kind = "code";
    if (kind === "prose" && line.text) isInList = LIST_ITEM.test(line.text) || (isInList && isIndented);
    if (kind === last?.kind) last.lines.push(line);
    else pieces.push({ kind, lines: [line] });
    previous = line.text.trimEnd();
  }
  return pieces.map((piece) =>
    piece.kind === "code" && !piece.lines.some(({ text }) => CODE.test(text)) ? asProse(piece) : piece,
  );
}

const asProse = ({ lines }: Piece): Piece => ({
  kind: "prose",
  lines: lines.map(({ text, offset }) => ({ text: text.trimStart(), offset: offset + Math.max(0, text.search(/\S/)) })),
});
