export type SegmentKind =
  | "keyword"
  | "string"
  | "comment"
  | "constant"
  | "attribute"
  | "function"
  | "special"
  | "inserted"
  | "deleted"
  | "prompt"
  | "input"
  | "output";

/** A stretch of a listing. The segments of a listing always join back into it. */
export interface Segment {
  text: string;
  kind?: SegmentKind;
}

/** Adds text, to the last segment if that is of the same kind. */
export function addSegment(segments: Segment[], text: string, kind?: SegmentKind): void {
  const last = segments.at(-1);
  if (last && last.kind === kind) last.text += text;
  else if (text) segments.push({ text, kind });
}
