import { parse } from "yaml";
import { isRecord } from "../common/collections.js";
import type { Fault } from "../diagnostics/collector.js";
import { lineStartsOf } from "../diagnostics/lines.js";

export interface FrontMatter {
  title?: string;
  description?: string;
  keywords?: string[];
  /** The values of MyST's `{{ name }}`. */
  substitutions?: Record<string, unknown>;
}

const asText = (value: unknown): string | undefined => (/string|number/.test(typeof value) ? String(value) : undefined);

function fieldsOf({ title, description, keywords, myst, substitutions }: Record<string, unknown>): FrontMatter {
  // Older releases of MyST had the key at the top.
  const values = [isRecord(myst) && myst.substitutions, substitutions].find(isRecord);
  const words = [keywords].flat().flatMap((word) => asText(word) ?? []);
  return {
    title: asText(title),
    description: asText(description),
    keywords: words.length > 0 ? words : undefined,
    substitutions: values,
  };
}

/** Parses the front matter between `+++` lines. `offset` is where the TOML starts in its file. */
export async function readTomlFrontMatter(toml: string, offset: number, faults: Fault[]): Promise<FrontMatter> {
  const { parse } = await import("smol-toml");
  try {
    const data = parse(toml, { integersAsBigInt: "asNeeded" });
    const template = /^template\b/m.exec(toml);
    if (template && data.template) {
      const message = "docbuild has a theme of its own, so this page's template is not used";
      const at = { offset: offset + template.index, length: template[0].length };
      faults.push({ code: "unsupported-setting", message, at, hint: "remove it, and give styles with --stylesheet" });
    }
    return fieldsOf(data);
  } catch (error) {
    const reason = (error as Error).message.replace(/^Invalid TOML document: |\n.*/gs, "");
    const start = lineStartsOf(toml)[((error as { line?: number }).line ?? 1) - 1] ?? 0;
    const at = { offset: offset + start, length: toml.length - start };
    const hint = 'write lines such as title = "Text"';
    faults.push({ code: "invalid-front-matter", message: `the front matter is not valid TOML: ${reason}`, at, hint });
    return {};
  }
}

/** Parses the front matter between `---` lines. `offset` is where the YAML starts in its file. */
export function readFrontMatter(yaml: string, offset: number, faults: Fault[]): FrontMatter {
  try {
    const data = parse(`${yaml}\n`, { logLevel: "error" });
    return isRecord(data) ? fieldsOf(data) : {};
  } catch (error) {
    const message = `the front matter is not valid YAML: ${(error as Error).message.split(/ at line |\n/)[0]}`;
    const at = { offset: offset + ((error as { pos?: number[] }).pos?.[0] ?? 0), length: yaml.length };
    faults.push({ code: "invalid-front-matter", message, at, hint: "put quotes around a value that has a colon" });
    return {};
  }
}
