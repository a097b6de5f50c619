import { isHtmlName, isPageName } from "../common/url.js";
import { rangeOf } from "../diagnostics/lines.js";
import type { Place, Request } from "../diagnostics/origin.js";
import { chooseFrom } from "../diagnostics/suggest.js";
import { resolveFrom } from "../host/paths.js";
import { type FileDialect, GITHUB, NIXPKGS } from "../markdown/dialects.js";
import type { SectionKind } from "../model/book.js";
import type { Include } from "../model/nodes.js";
import type { Assembler, IncludeLoader } from "./assembler.js";

const INTO_FILE = "html:into-file";
const ID_PREFIX = "auto-id-prefix";
const DIALECT = "dialect";
const LABEL = "label";

const DIALECTS = new Map<string, FileDialect>([
  ["github", GITHUB],
  ["nixpkgs", NIXPKGS],
]);

interface Arguments {
  page?: string;
  prefix?: string;
  dialect?: FileDialect;
  label?: string;
}

/**
 * Returns the loader for an include that lists Markdown files, each of which becomes a section of `kind`.
 * `auto-id-prefix` counts lines from `firstLineOf`.
 */
export function includeFiles(kind: SectionKind, firstLineOf = (_: Include): number => 1): IncludeLoader {
  return async (block, section, assembler) => {
    const { origin } = section;
    const { prefix, ...placement } = readArguments(block, () => origin.locate(rangeOf(block)), assembler);
    const firstLine = firstLineOf(block);
    for (const line of block.lines) {
      const idPrefix = prefix && `${prefix}-${(line.position?.start.line ?? 1) - firstLine}`;
      const request = (): Place => origin.locate(rangeOf(line));
      // Resolve from the line's own file, since the block may have been spliced in from another.
      const file = resolveFrom(request().file, line.text);
      await assembler.addFile(file, section, { ...placement, kind, idPrefix, request });
    }
  };
}

function readArguments(block: Include, request: Request, assembler: Assembler): Arguments {
  const found: Arguments = {};
  const written = block.words.slice(block.words[0]?.includes("=") ? 0 : 1).join(" ");
  for (const word of written.match(/label="[^"]*"|\S+/g) ?? []) {
    const [, name = word, value = ""] = /^([^=]*)=(.*)$/.exec(word) ?? [];
    if (name === INTO_FILE) found.page = declarePage(value, request, assembler);
    else if (name === ID_PREFIX && value) found.prefix = value;
    else if (name === DIALECT && DIALECTS.has(value)) found.dialect = DIALECTS.get(value);
    else if (name === LABEL && /[^"\s]/.test(value)) found.label = value.replace(/^"(.*)"$/, "$1");
    // An argument with a prefix other than `html:` is meant for another output format, and is ignored.
    else if (!/^(?!html:)\w+:/.test(name)) {
      const hint = hintFor(name, value);
      assembler.diagnostics.report("invalid-include", `an include cannot take "${word}"`, request(), hint);
    }
  }
  return found;
}

function hintFor(name: string, value: string): string {
  if (name === ID_PREFIX) return `write ${ID_PREFIX}=PREFIX`;
  if (name === LABEL) return `write ${LABEL}="Its name in the sidebar"`;
  return name === DIALECT
    ? chooseFrom(value, [...DIALECTS.keys()])
    : chooseFrom(name, [INTO_FILE, ID_PREFIX, DIALECT, LABEL]);
}

function declarePage(
  value: string,
  request: Request,
  { diagnostics, pageNames, flatNames }: Assembler,
): string | undefined {
  const name = value.slice(2);
  const refuse = (message: string, hint: string): undefined => {
    diagnostics.report("invalid-page-name", message, request(), hint);
  };
  if (!value.startsWith("//") || !isPageName(name) || !isHtmlName(name)) {
    return refuse(
      `"${value}" cannot be a page`,
      `write ${INTO_FILE}=//name.html or //folder/name.html, outside assets/`,
    );
  }
  if (pageNames.has(name.toLowerCase())) return refuse(`there is a page ${name} already`, "choose another name");
  for (const names of [pageNames, flatNames]) names.add(name.toLowerCase());
  return name;
}
