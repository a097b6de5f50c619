import { chooseFrom } from "../../diagnostics/suggest.js";
import { resolveFrom } from "../../read/paths.js";
import { type Include, isOneOf, type Toctree } from "../../tree/nodes.js";
import { isHtmlName, isPageName } from "../../tree/url.js";
import type { Assembler } from "../assembler.js";
import type { Section } from "../model.js";
import { includeFunctions } from "./functions.js";
import { includeNixdoc } from "./nixdoc.js";
import { includeOptions } from "./options.js";
import { expandToctree } from "./toctree.js";

const FILE_KINDS = ["preface", "part", "chapter", "section", "appendix"] as const;
const KINDS = ["preface", "parts", "chapters", "sections", "appendix", "options", "functions", "nixdoc"];
const INTO_FILE = "html:into-file";
const ID_PREFIX = "auto-id-prefix";

/** Adds what an include block names to the section that it stands in. */
export function expand(block: Include | Toctree, section: Section, assembler: Assembler): void {
  const { origin } = section;
  if (block.type === "toctree") {
    expandToctree(block, section, assembler);
    return;
  }
  const [word = ""] = block.words;
  const kind = word.replace(/s$/, "");
  if (isOneOf(FILE_KINDS, kind)) includeFiles(kind, block, section, assembler);
  else if (word === "options") includeOptions(block, section, assembler);
  else if (word === "functions") includeFunctions(block, section, assembler);
  else if (word === "nixdoc") {
    for (const { text, at } of block.lines)
      includeNixdoc(resolveFrom(origin.file, text), section, assembler, () => origin.locate(at));
  } else {
    const message = word ? `there is no kind of include "${word}"` : "this include does not say its kind";
    assembler.diagnostics.report("invalid-include", message, origin.locate(block.at), chooseFrom(word, KINDS));
    section.content.push({ type: "code", value: block.lines.map(({ text }) => text).join("\n") });
  }
}

/** The Markdown files that a block includes. */
export function includedFiles({ words: [word = ""], lines }: Include, file: string): string[] {
  return isOneOf(FILE_KINDS, word.replace(/s$/, "")) ? lines.map(({ text }) => resolveFrom(file, text)) : [];
}

function includeFiles(kind: Section["kind"], block: Include, section: Section, assembler: Assembler): void {
  const { origin } = section;
  let page: string | undefined;
  let prefix: string | undefined;
  for (const word of block.words.slice(1)) {
    const [, name = word, value = ""] = /^([^=]*)=(.*)$/.exec(word) ?? [];
    if (name === INTO_FILE) page = declarePage(value, block, section, assembler);
    else if (name === ID_PREFIX && value) prefix = value;
    // A prefix other than html: is for another writer.
    else if (!/^(?!html:)\w+:/.test(name)) {
      const hint = name === ID_PREFIX ? `write ${ID_PREFIX}=PREFIX` : chooseFrom(name, [INTO_FILE, ID_PREFIX]);
      assembler.diagnostics.report(
        "invalid-include",
        `an include cannot take "${word}"`,
        origin.locate(block.at),
        hint,
      );
    }
  }
  for (const { text, line, at } of block.lines) {
    const placement = { kind, page, idPrefix: prefix && `${prefix}-${line}`, request: () => origin.locate(at) };
    assembler.addFile(resolveFrom(origin.file, text), section, placement);
  }
}

function declarePage(
  value: string,
  block: Include,
  { origin }: Section,
  { diagnostics, pageNames }: Assembler,
): string | undefined {
  const name = value.slice(2);
  const refuse = (message: string, hint: string): undefined => {
    diagnostics.report("invalid-page-name", message, origin.locate(block.at), hint);
  };
  if (!value.startsWith("//") || !isPageName(name) || !isHtmlName(name)) {
    return refuse(`"${value}" cannot be a page`, `write ${INTO_FILE}=//name.html, with no folder in the name`);
  }
  if (pageNames.has(name.toLowerCase())) return refuse(`there is a page ${name} already`, "choose another name");
  pageNames.add(name.toLowerCase());
  return name;
}
