import type * as mdast from "mdast";
import type { Point, Position } from "unist";
import { Lines, type Range } from "../../core/diagnostics/lines.js";
import type { TextOrigin } from "../../core/diagnostics/origin.js";
import type { Host } from "../../core/host/files.js";
import { blocksIn, type Div, type Node, type Parsed, type Role } from "../../core/model/nodes.js";
import type { RemarkStep } from "../../core/model/plugins.js";
import { walk } from "../../core/model/walk.js";
import { adopt } from "./adopt.js";
import { Chain } from "./chain.js";
import type { PluginRequest } from "./request.js";

const steps = new WeakMap<Chain, RemarkStep>();

/**
 * Returns the remark step. It is the same function for the same chain, since the preview's parse cache is keyed on it.
 */
export async function remarkStep(requests: readonly PluginRequest[], host: Host): Promise<RemarkStep> {
  const chain = await Chain.of({ name: "remark" }, requests, host);
  const step = steps.get(chain) ?? ((parsed, origin) => transform(chain, parsed, origin));
  steps.set(chain, step);
  return step;
}

async function transform(chain: Chain, parsed: Parsed, origin: TextOrigin): Promise<Parsed> {
  const kinds = new Map(parsed.faults.map(({ node }) => [node, node && kindOf(node)]));
  const { tree: result, messages } = await chain.run<mdast.Root>(parsed.tree, origin, origin.text);
  const { tree, faults } = adopt(result);
  const untaken = new Set<Node | undefined>([undefined]);
  walk(blocksIn(tree), (node) => {
    if (kinds.get(node) === kindOf(node)) untaken.add(node);
  });
  const said = messages.map(({ place, ...remark }) => ({ ...remark, at: place && rangeAt(place, origin.text) }));
  return { tree, faults: [...parsed.faults.filter(({ node }) => untaken.has(node)), ...faults, ...said] };
}

/**
 * A fingerprint of an unknown role or div. If a plugin changes it or removes the node, the "unknown" warning is
 * dropped.
 */
function kindOf(node: Node): string {
  const { type, name, classes, data } = node as Partial<Role> & Pick<Div, "classes">;
  return type === "role" || classes ? JSON.stringify([type, name, classes, Object.keys(data ?? {})]) : String(type);
}

/** Converts a plugin's position to a range. The position may have only lines and columns. */
function rangeAt(place: Point | Position, text: string): Range {
  const offsetOf = ({ line, column = 1, offset }: Point): number =>
    Math.max(0, Math.min(offset ?? new Lines(text).startOf(line - 1) + column - 1, text.length));
  const [start, end] = "start" in place ? [place.start, place.end] : [place, place];
  return { offset: offsetOf(start), length: Math.max(0, offsetOf(end ?? start) - offsetOf(start)) };
}
