import type * as hast from "hast";
import { raw } from "hast-util-raw";
import { isRecord } from "../../core/common/collections.js";
import { rangeOf } from "../../core/diagnostics/lines.js";
import type { Host } from "../../core/host/files.js";
import type { RehypeStep } from "../../core/model/plugins.js";
import { Chain } from "./chain.js";
import type { PluginRequest } from "./request.js";

export async function rehypeStep(requests: readonly PluginRequest[], host: Host): Promise<RehypeStep> {
  const chain = await Chain.of({ name: "rehype", problemIn }, requests, host);
  return async ({ tree, origin, origins }, diagnostics) => {
    const result = await chain.run(hasRaw(tree) ? (raw(tree) as hast.Root) : tree, origin);
    for (const { code, message, hint, place } of result.messages) {
      const source = place && origins.get(place);
      const position = place && ("start" in place ? place : { start: place, end: place });
      diagnostics.report(code, message, source ? source.locate(rangeOf({ position })) : { file: origin.file }, hint);
    }
    return result.tree;
  };
}

function problemIn(node: unknown): string | undefined {
  const { type, tagName, value, children } = isRecord(node) ? node : ({} as Record<string, unknown>);
  if (type === "doctype") return undefined;
  if (type === "text" || type === "raw" || type === "comment")
    return typeof value === "string" ? undefined : `it left a ${type} node without a value`;
  if (type !== "root" && type !== "element") return `it left a node of the type "${type}", which is not hast`;
  if (!Array.isArray(children) || (type === "element" && typeof tagName !== "string"))
    return "it left an element without a tagName or without children";
  for (const child of children) {
    const problem = problemIn(child);
    if (problem) return problem;
  }
  return undefined;
}

/** Whether a tree has raw HTML from a remark plugin, which must be parsed so that rehype plugins see elements. */
const hasRaw = (node: hast.Nodes): boolean => node.type === "raw" || ("children" in node && node.children.some(hasRaw));
