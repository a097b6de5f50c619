import { isHtmlName, isPageName } from "../common/url.js";
import { rangeOf } from "../diagnostics/lines.js";
import type { Place, Request } from "../diagnostics/origin.js";
import { chooseFrom } from "../diagnostics/suggest.js";
import { resolveFrom } from "../host/paths.js";
import type { SectionKind } from "../model/book.js";
import type { Include } from "../model/nodes.js";
import type { Assembler, IncludeLoader } from "./assembler.js";

const INTO_FILE = "html:into-file";
const ID_PREFIX = "auto-id-prefix";

/** The include whose lines are Markdown files, each of which becomes a section of this kind. */
export function includeFiles(kind: SectionKind): IncludeLoader {
  return async (block, section, assembler) => {
    const { origin } = section;
    const { page, prefix } = readArguments(block, () => origin.locate(rangeOf(block)), assembler);
    for (const line of block.lines) {
      const idPrefix = prefix && `${prefix}-${(line.position?.start.line ?? 1) - 1}`;
      const request = (): Place => origin.locate(rangeOf(line));
      await assembler.addFile(resolveFrom(origin.file, line.text), section, { kind, page, idPrefix, request });
    }
  };
}

function readArguments({ words }: Include, request: Request, assembler: Assembler): { page?: string; prefix?: string } {
  let page: string | undefined;
  let prefix: string | undefined;
  for (const word of words.slice(1)) {
    const [, name = word, value = ""] = /^([^=]*)=(.*)$/.exec(word) ?? [];
    if (name === INTO_FILE) page = declarePage(value, request, assembler);
    else if (name === ID_PREFIX && value) prefix = value;
    // A prefix other than html: is for another writer.
    else if (!/^(?!html:)\w+:/.test(name)) {
      const hint = name === ID_PREFIX ? `write ${ID_PREFIX}=PREFIX` : chooseFrom(name, [INTO_FILE, ID_PREFIX]);
      assembler.diagnostics.report("invalid-include", `an include cannot take "${word}"`, request(), hint);
    }
  }
  return { page, prefix };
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
