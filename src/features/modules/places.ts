import { FileOrigin, type Place } from "../../core/diagnostics/origin.js";
import { textOfField } from "../../core/model/option.js";
import type { FaultSite, OptionPlaces } from "../../core/options/places.js";
import type { NixPosition } from "../../nix/eval/failure.js";
import { type DeclaredOption, placeOfOption } from "./declared-option.js";
import type { NixFiles } from "./nix-files.js";

/**
 * Locates faults in an option's texts within its module. Nix gives no positions inside strings, so the text is searched
 * for.
 */
export class ModulePlaces implements OptionPlaces {
  constructor(
    private readonly options: ReadonlyMap<string, DeclaredOption>,
    /** The fields that were read, by the options' names. */
    private readonly fields: Record<string, Record<string, unknown>>,
    private readonly files: NixFiles,
  ) {}

  fileOf(key: string): string {
    return this.options.get(key)?.sites[0]?.file ?? this.files.entry;
  }

  isForeign(key: string): boolean {
    return !this.options.get(key)?.sites.some(({ file }) => this.files.isOwn(file));
  }

  locate({ key = "", field = "", at }: FaultSite): Place {
    const option = this.options.get(key);
    if (!option) return { file: this.files.entry };
    const subject = `the option ${option.name}`;
    const text = textOfField(this.fields[key]?.[field]);
    const example = field === "example" ? this.#exampleOf(option) : undefined;
    if (!at || !text) return { ...placeOfOption(option, this.files), subject };
    const own = new FileOrigin("", text);
    const { line, excerpt } = own.locate(at);
    const lineStart = own.lines.startOf(line - 1);
    const wholeLine = text.slice(lineStart, own.lines.endOf(line - 1));
    const length = Math.min(at.length, lineStart + wholeLine.length - at.offset);
    // Search for the whole line, and then for just the faulty text, since an interpolation or an escape may have
    // changed the line.
    const pieces = [
      { piece: wholeLine.trim(), start: lineStart + wholeLine.search(/\S/) },
      { piece: text.slice(at.offset, at.offset + length), start: at.offset },
    ];
    if (example) {
      const { origin, offset, code } = example;
      const found = pieces.find(({ piece }) => code.includes(piece));
      const into = found && code.indexOf(found.piece) + at.offset - found.start;
      const range = into === undefined ? { offset, length: field.length } : { offset: offset + into, length };
      return { ...origin.locate(range), subject };
    }
    for (const { piece, start } of pieces.filter(({ piece }) => piece.length > 2)) {
      for (const site of option.sites) {
        const origin = this.files.textOf(site.file);
        const from = site.line ? this.files.offsetOf(site as NixPosition) : 0;
        const found = origin
          ? occurrenceOf(piece, text.slice(0, start).split(piece).length - 1, origin.text, from)
          : -1;
        if (origin && found >= 0) return { ...origin.locate({ offset: found + at.offset - start, length }), subject };
      }
    }
    return { ...placeOfOption(option, this.files), excerpt, subject };
  }

  /** The code from `example =` to the end of the option's declaration. */
  #exampleOf({ sites }: DeclaredOption): { origin: FileOrigin; offset: number; code: string } | undefined {
    for (const site of sites.filter(({ line }) => line) as NixPosition[]) {
      const origin = this.files.textOf(site.file);
      const declaration = this.files.valueAt(site) ?? "";
      const into = declaration.search(/\bexample\s*=/);
      const start = origin?.text.indexOf(declaration, this.files.offsetOf(site)) ?? -1;
      if (origin && into >= 0 && start >= 0) return { origin, offset: start + into, code: declaration.slice(into) };
    }
    return undefined;
  }
}

/**
 * Finds `piece` after `from`, skipping `earlier` occurrences. Failing that it looks before `from`, where a `let` may
 * bind the text.
 */
function occurrenceOf(piece: string, earlier: number, source: string, from: number): number {
  let found = source.indexOf(piece, from);
  for (let left = earlier; left > 0 && found >= 0; left--) found = source.indexOf(piece, found + piece.length);
  return found >= 0 ? found : source.lastIndexOf(piece, from);
}
