import { fileURLToPath } from "node:url";
import { errorCode, FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { packageFile } from "../../core/host/package-files.js";
import { isInside } from "../../core/host/paths.js";
import type { PluginRequest } from "./request.js";

type PluginIdentity = Pick<PluginRequest, "name" | "place">;

export function pluginFailure(plugin: PluginIdentity, what: string, error: unknown): FatalError {
  const [reason] = (error instanceof Error ? error.message : String(error)).split("\n");
  return new FatalError("plugin-failed", `the plugin ${plugin.name} ${what}: ${reason}`, plugin.place, hintFor(error));
}

function hintFor(error: unknown): string {
  if (errorCode(error)?.endsWith("MODULE_NOT_FOUND")) return "install what it imports, or correct the import";
  const stack = (error instanceof Error && error.stack) || "";
  const [, url, line] = /^ +at .*?(file:\/\/[^?\n]+?)(?:\?.*)?:(\d+):\d+\)?$/m.exec(stack) ?? [];
  const file = url && fileURLToPath(url);
  if (file && !isInside(packageFile(""), file))
    return `it was thrown at ${displayPath(file)}:${line}; mend the plugin or its options, or leave it out`;
  // Node does not tell an importer where a module's syntax is wrong.
  if (error instanceof SyntaxError) return "node --check FILE shows the line";
  return "mend the plugin or its options, or leave it out";
}

export function failingAs<T>(plugin: PluginIdentity, what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw pluginFailure(plugin, what, error);
  }
}

/**
 * Rejects if `work` can never settle. Node would otherwise exit silently, with success, once nothing else is pending.
 */
export async function unlessStalled<T>(work: Promise<T>): Promise<T> {
  let giveUp = (): void => {};
  const stall = new Promise<never>((_, reject) => {
    giveUp = () => reject("it never finished; it may not call next(), or settle its promise");
  });
  process.once("beforeExit", giveUp);
  try {
    return await Promise.race([work, stall]);
  } finally {
    process.off("beforeExit", giveUp);
  }
}
