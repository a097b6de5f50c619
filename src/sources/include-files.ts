import { isHtmlName, isPageName } from "../common/url.js";
import { rangeOf } from "../diagnostics/lines.js";
import type { Place, Request } from "../diagnostics/origin.js";
import { chooseFrom } from "../diagnostics/suggest.js";
import { resolveFrom } from "../host/paths.js";
import type { SectionKind } from "../model/book.js";
import type { Include } from "../model/nodes.js";
import { type FileDialect, GITHUB, NIXPKGS } from "../syntax/markdown/dialects.js";
import type { Assembler, IncludeLoader } from "./assembler.js";

const INTO_FILE = "html:into-file";
const ID_PREFIX = "auto-id-prefix";
const DIALECT = "dialect";

const DIALECTS = new Map<string, FileDialect>([
  ["github", GITHUB],
  ["nixpkgs", NIXPKGS],
]);

interface Arguments {
  page?: string;
  prefix?: string;
  dialect?: FileDialect;
}

/** The include whose lines are Markdown files, each of which becomes a section of this kind. */
export function includeFiles(kind: SectionKind): IncludeLoader {
  return async (block, section, assembler) => {
    const { origin } = section;
    const { page, prefix, dialect } = readArguments(block, () => origin.locate(rangeOf(block)), assembler);
    for (const line of block.lines) {
      const idPrefix = prefix && `${prefix}-${(line.position?.start.line ?? 1) - 1}`;
      const request = (): Place => origin.locate(rangeOf(line));
      await assembler.addFile(resolveFrom(origin.file, line.text), section, { kind, page, idPrefix, dialect, request });
    }
  };
}

function readArguments({ words }: Include, request: Request, assembler: Assembler): Arguments {
  let dialect: FileDialect | undefined;
  let page: string | undefined;
  let prefix: string | undefined;
  for (const word of words.slice(1)) {
    const [, name = word, value = ""] = /^([^=]*)=(.*)$/.exec(word) ?? [];
    if (name === INTO_FILE) page = declarePage(value, request, assembler);
    else if (name === ID_PREFIX && value) prefix = value;
    else if (name === DIALECT && DIALECTS.has(value)) dialect = DIALECTS.get(value);
    // A prefix other than html: is for another writer.
    else if (!/^(?!html:)\w+:/.test(name)) {
      const hint = hintFor(name, value);
      assembler.diagnostics.report("invalid-include", `an include cannot take "${word}"`, request(), hint);
    }
  }
  return { page, prefix, dialect };
}

function hintFor(name: string, value: string): string {
  if (name === ID_PREFIX) return `write ${ID_PREFIX}=PREFIX`;
  return name === DIALECT ? chooseFrom(value, [...DIALECTS.keys()]) : chooseFrom(name, [INTO_FILE, ID_PREFIX, DIALECT]);
}

function declarePage(value: string, request: Request, { diagnostics, pageNames }: Assembler): string | undefined {
  const name = value.slice(2);
  const refuse = (message: string, hint: string): undefined => {
    diagnostics.report("invalid-page-name", message, request(), hint);
  };
  if (!value.startsWith("//") || !isPageName(name) || !isHtmlName(name)) {
    return refuse(`"${value}" cannot be a page`, `write ${INTO_FILE}=//name.html, with no folder in the name`);
  }
  if (pageNames.has(name.toLowerCase())) return refuse(`there is a page ${name} already`, "choose another name");
  pageNames.add(name.toLowerCase());
  return name;
}
