// Expands mdBook's `{{#include}}` and related directives, as text and before the Markdown is parsed.

import { isRefusal, joined, linesOfFile, regionFinder, type Selection } from "../../core/book/excerpts/selection.js";
import type { Insertion } from "../../core/book/excerpts/splicer.js";
import type { ReadText } from "../../core/book/texts.js";
import { plural } from "../../core/common/strings.js";
import type { Diagnostics } from "../../core/diagnostics/collector.js";
import { DerivedText, displayPath, type Request, type TextOrigin } from "../../core/diagnostics/origin.js";
import { chooseFrom } from "../../core/diagnostics/suggest.js";
import { resolveFrom } from "../../core/host/paths.js";

/** An escaped directive, `\{{#…}}`, or a real one. As in mdBook, an escape extends to the last `}}` of its line. */
const DIRECTIVE = /\\\{\{#.{0,2000}\}\}|\{\{\s*#(\w+)\s([^}]{1,2000})\}\}/g;
const RANGE = /^(\d*)(?:(:)(\d*))?$/;
const regionsOf = regionFinder(/ANCHOR(_END)?:\s*([\p{L}\p{M}\p{N}_-]+)/u);

export function directivesIn(host: TextOrigin, readText: ReadText, diagnostics: Diagnostics): Insertion[] {
  return [...host.text.matchAll(DIRECTIVE)].flatMap(({ 0: written, 1: name, 2: argument = "", index }) => {
    const at = { offset: index, length: written.length };
    const [target = "", ...words] = argument.trim().split(/\s+/);
    const included = (request: Request): TextOrigin | undefined => {
      const [path = "", ...parts] = target.split(":");
      const file = readText(resolveFrom(host.file, path), request);
      if (!file) return undefined;
      const selection = select(file, parts.join(":"));
      if (!isRefusal(selection)) return joined(selection, file);
      // Only warn: mdBook builds such a book silently, so it must build here too.
      diagnostics.warn("invalid-include", selection.message, request(), selection.hint);
      return undefined;
    };
    if (name === undefined) return [{ at: { offset: index, length: 1 }, read: () => undefined }];
    if (name === "title") return [{ at, read: () => undefined }];
    // `rustdoc_include` is the same as `include` here, since the extra lines that it adds are hidden.
    if (name === "include" || name === "rustdoc_include") return [{ at, read: included, isIndented: true }];
    if (name !== "playground" && name !== "playpen") return [];
    return [{ at, read: (request: Request) => asListing(included(request), ["rust", ...words].join()) }];
  });
}

/** What the last `{{#title}}` of a chapter says. */
export const titleIn = (text: string): string | undefined =>
  [...text.matchAll(DIRECTIVE)].findLast(([, name]) => name === "title")?.[2]?.trim();

function asListing(code: TextOrigin | undefined, info: string): TextOrigin | undefined {
  if (!code) return undefined;
  const listing = new DerivedText(code);
  listing.add(`\`\`\`${info}\n`, 0, 0);
  listing.add(code.text, 0);
  listing.add("\n```\n", code.text.length, 0);
  return listing;
}

/** Selects lines by what follows an include's path: nothing, `2`, `2:10`, `2:`, `:10`, or an anchor's name. */
export function select(file: TextOrigin, selector: string): Selection {
  const lines = linesOfFile(file);
  const [isRange, from, colon, to] = RANGE.exec(selector) ?? [];
  if (isRange === undefined) return selectAnchored(file, selector.replace(/:.*/, ""));
  const start = Math.max(Number(from), 1) - 1;
  const selected = lines.slice(start, to ? Number(to) : from && !colon ? start + 1 : undefined);
  if (selected.length > 0 || selector === "") return selected;
  return {
    message: `${displayPath(file.file)} has ${plural(lines.length, "line")}, and none is in the range ${selector}`,
    hint: "write FIRST:LAST, counted from 1",
  };
}

/** Selects the lines of an `ANCHOR`. Unlike docbuild's own regions, it needs no `ANCHOR_END`. */
function selectAnchored(file: TextOrigin, name: string): Selection {
  const regions = regionsOf(file);
  const start = regions.starts.get(name);
  if (start === undefined) {
    const names = [...regions.starts.keys()];
    const howToMark = `put comments "ANCHOR: ${name}" and "ANCHOR_END: ${name}" around the lines in that file`;
    const hint = names.length > 0 ? chooseFrom(name, names) : howToMark;
    return { message: `${displayPath(file.file)} has no anchor "${name}", so nothing is included`, hint };
  }
  return regions.between(start, regions.ends.get(name));
}
