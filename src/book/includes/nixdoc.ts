import type { JSONPath } from "jsonc-parser";
import * as v from "valibot";
import { FileOrigin, type Origin } from "../../diagnostics/origin.js";
import type { Request } from "../../read/inputs.js";
import { jsonLocator, parseJson } from "../../read/json.js";
import { readMarkdown } from "../../read/markdown/index.js";
import { NIXPKGS_URL } from "../../read/source-links.js";
import { type Block, text } from "../../tree/nodes.js";
import { lineOf } from "../../tree/text.js";
import type { Assembler } from "../assembler.js";
import { addSection, type Section } from "../model.js";
import { addFunction, functionId, libraryId } from "./function-sections.js";

const Prose = v.nullish(v.string(), "");
const Export = v.object({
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

/** A section for each group in nixdoc's JSON export. */
export function includeNixdoc(path: string, parent: Section, assembler: Assembler, request: Request): void {
  const { inputs, sources, settings } = assembler.assembly;
  const { diagnostics } = inputs;
  const file = inputs.text(path, request);
  const json = file && sources.admit(path, file.text.length, request) ? parseJson(file, diagnostics) : undefined;
  if (!file || json === undefined) return;
  const locate = jsonLocator(file);
  const parsed = v.safeParse(Export, json, { abortEarly: true });
  if (!parsed.success) {
    const [issue] = parsed.issues;
    const keys = (issue.path ?? []).map(({ key }) => key) as JSONPath;
    const message = `this is no nixdoc export of version 1: ${keys.join(".") || "the file"} should be ${issue.expected}`;
    diagnostics.report("invalid-nixdoc", message, locate(keys), "generate it again with nixdoc");
    return;
  }
  const read = (markdown: string, keys: JSONPath, subject: string): { blocks: Block[]; origin: Origin } => {
    const inner = new FileOrigin(path, markdown);
    const origin: Origin = {
      file: path,
      locate: (at) => ({ ...locate(keys), excerpt: inner.locate(at).excerpt, subject }),
    };
    const { blocks, faults } = inputs.recall(`nixdoc ${path} ${keys}`, [markdown], () => readMarkdown(markdown));
    diagnostics.reportFaults(faults, origin);
    return { blocks: [...sources.own(blocks)], origin };
  };

  const groups = new Map<string, Section>();
  const addGroup = (id: string, description = "", keys: JSONPath = []): Section => {
    const { blocks, origin } = read(description, keys, `the group ${id}`);
    const [first] = blocks;
    const title = first?.type === "heading" && !first.id ? first.children : [text(id)];
    const content = first?.type === "heading" && !first.id ? blocks.slice(1) : blocks;
    const section = addSection(parent, {
      kind: "section",
      id: libraryId(id),
      title,
      label: lineOf(title),
      origin,
      content,
    });
    groups.set(id, section);
    return section;
  };
  for (const [index, { id, description }] of parsed.output.groups.entries())
    addGroup(id, description, ["groups", index, "description"]);
  for (const [index, { id, attrPath: name, groups: names, description, source }] of parsed.output.entries.entries()) {
    const group = names.find((name) => groups.has(name)) ?? names[0] ?? UNGROUPED;
    const { blocks, origin } = read(description, ["entries", index, "description"], `the function ${name}`);
    const definition = source && {
      path: source.file,
      line: source.line ?? undefined,
      urlTemplate: settings.sourceUrl ?? NIXPKGS_URL,
    };
    const entry = { id: functionId(id), name, description: blocks, definition: definition ?? undefined };
    addFunction(groups.get(group) ?? addGroup(group), entry, settings).origin = origin;
  }
}
