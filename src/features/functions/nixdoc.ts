import type { JSONPath } from "jsonc-parser";
import * as v from "valibot";
import type { Assembler } from "../../core/book/assembler.js";
import { jsonLocator, parseJson, repeatedKeys } from "../../core/common/json.js";
import { rangeOf } from "../../core/diagnostics/lines.js";
import { FileOrigin, type Origin, type Request, type TextOrigin } from "../../core/diagnostics/origin.js";
import { resolveFrom } from "../../core/host/paths.js";
import { addSection, type Section } from "../../core/model/book.js";
import { type Block, blocksIn, type Include, text } from "../../core/model/nodes.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { lineOf } from "../../core/model/text.js";
import { fillUrl, NIXPKGS_URL } from "../../core/settings/source-links.js";
import { addFunction, functionId, libraryId } from "./sections.js";

const Prose = v.nullish(v.string(), "");
const NixdocExport = v.object({
  schemaVersion: v.literal(1),
  groups: v.optional(v.array(v.object({ id: v.string(), description: Prose })), []),
  entries: v.array(
    v.object({
      id: v.string(),
      attrPath: v.string(),
      groups: v.optional(v.array(v.string()), []),
      description: Prose,
      source: v.nullish(v.object({ file: v.string(), line: v.nullish(v.number()) })),
    }),
  ),
});

const UNGROUPED = "other";

export async function includeNixdoc({ lines }: Include, section: Section, assembler: Assembler): Promise<void> {
  const { origin } = section;
  for (const line of lines)
    await addNixdoc(resolveFrom(origin.file, line.text), section, assembler, () => origin.locate(rangeOf(line)));
}

/** A section for each group in nixdoc's JSON export. */
export async function addNixdoc(path: string, parent: Section, assembler: Assembler, request: Request): Promise<void> {
  const { texts } = assembler;
  const { files, settings, diagnostics } = assembler.project;
  const file = files.text(path, request);
  const json = file && texts.admit(path, file.text.length, request) ? parseJson(file, diagnostics) : undefined;
  if (!file || json === undefined) return;
  diagnostics.reportFaults(repeatedKeys(file.text), file);
  const locate = jsonLocator(file);
  const parsed = v.safeParse(NixdocExport, json, { abortEarly: true });
  if (!parsed.success) {
    const [issue] = parsed.issues;
    const keys = (issue.path ?? []).map(({ key }) => key) as JSONPath;
    const message = `this is no nixdoc export of version 1: ${keys.join(".") || "the file"} should be ${issue.expected}`;
    diagnostics.report("invalid-nixdoc", message, locate(keys), "generate it again with nixdoc");
    return;
  }
  const read = async (
    markdown: string,
    keys: JSONPath,
    subject: string,
  ): Promise<{ blocks: Block[]; origin: Origin }> => {
    const inner = new FileOrigin(path, markdown);
    const origin: TextOrigin = {
      file: path,
      text: markdown,
      locate: (at) => ({ ...locate(keys), excerpt: inner.locate(at).excerpt, subject }),
    };
    const { tree, faults } = await texts.cached(`nixdoc ${path} ${keys}`, [markdown], () => texts.fragment(origin));
    diagnostics.reportFaults(faults, origin);
    return { blocks: [...blocksIn(tree)], origin };
  };

  const groups = new Map<string, Section>();
  const addGroup = async (id: string, description = "", keys: JSONPath = []): Promise<Section> => {
    const { blocks, origin } = await read(description, keys, `the group ${id}`);
    const [first] = blocks;
    const title = first?.type === "heading" && !first.id ? first.children : [text(id)];
    const content = first?.type === "heading" && !first.id ? blocks.slice(1) : blocks;
    const section = addSection(parent, {
      kind: "section",
      id: libraryId(id),
      title,
      label: lineOf(title, AS_WRITTEN),
      origin,
      content,
    });
    groups.set(id, section);
    return section;
  };
  for (const [index, { id, description }] of parsed.output.groups.entries())
    await addGroup(id, description, ["groups", index, "description"]);
  for (const [index, { id, attrPath: name, groups: names, description, source }] of parsed.output.entries.entries()) {
    const group = names.find((name) => groups.has(name)) ?? names[0] ?? UNGROUPED;
    const { blocks, origin } = await read(description, ["entries", index, "description"], `the function ${name}`);
    const definition = source && {
      path: source.file,
      line: source.line ?? undefined,
      url: fillUrl(settings.sourceUrl ?? NIXPKGS_URL, source.file, settings),
    };
    const documented = { id: functionId(id), name, description: blocks, definition: definition ?? undefined, origin };
    addFunction(groups.get(group) ?? (await addGroup(group)), documented);
  }
}
