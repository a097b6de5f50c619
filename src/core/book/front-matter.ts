import { parse } from "yaml";
import { isRecord } from "../common/collections.js";
import type { Fault } from "../diagnostics/collector.js";

export interface FrontMatter {
  title?: string;
  description?: string;
}

const asText = (value: unknown): string | undefined => (/string|number/.test(typeof value) ? String(value) : undefined);

/** Parses front matter for its title and description. `offset` is where the YAML starts in its file. */
export function readFrontMatter(yaml: string, offset: number, faults: Fault[]): FrontMatter {
  try {
    const data = parse(`${yaml}\n`, { logLevel: "error" });
    return isRecord(data) ? { title: asText(data.title), description: asText(data.description) } : {};
  } catch (error) {
    const message = `the front matter is not valid YAML: ${(error as Error).message.split(/ at line |\n/)[0]}`;
    const at = { offset: offset + ((error as { pos?: number[] }).pos?.[0] ?? 0), length: yaml.length };
    faults.push({ code: "invalid-front-matter", message, at, hint: "put quotes around a value that has a colon" });
    return {};
  }
}
