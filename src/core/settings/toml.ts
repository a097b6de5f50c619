// Another tool's configuration in TOML.

import { isRecord, isStringList } from "../common/collections.js";
import { type Diagnostics, FatalError, type Fault } from "../diagnostics/collector.js";
import type { Range } from "../diagnostics/lines.js";
import type { FileOrigin } from "../diagnostics/origin.js";
import { CORE_SETTINGS } from "./catalogue.js";
import type { Setting } from "./setting.js";

export async function parseToml(origin: FileOrigin): Promise<Record<string, unknown>> {
  const { parse, TomlError } = await import("smol-toml");
  try {
    return parse(origin.text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.replace(/^Invalid TOML document: |\n.*/gs, "");
    const place = origin.locate({ offset: origin.lines.startOf(error.line - 1) + error.column - 1, length: 1 });
    throw new FatalError("invalid-config", `this is not TOML: ${reason}`, place, 'write lines such as title = "Text"');
  }
}

const isText = (value: unknown): value is string => typeof value === "string";

/** Reads a file's values by dotted key, and tracks the keys that were read so as to warn of the rest. */
export class TomlReader {
  readonly faults: Fault[] = [];
  readonly #asked = new Set<string>();

  constructor(
    readonly origin: FileOrigin,
    private readonly table: Record<string, unknown>,
    private readonly diagnostics: Diagnostics,
  ) {}

  text(key: string): string | undefined {
    return this.#value(key, isText, "a text in quotes");
  }

  switch(key: string): boolean | undefined {
    return this.#value(key, (value) => typeof value === "boolean", "true or false");
  }

  list(key: string): string[] | undefined {
    return this.#value(key, isStringList, 'a list such as ["a", "b"]');
  }

  pairs(key: string): [string, string][] {
    const isTable = (value: unknown): value is Record<string, string> =>
      isRecord(value) && Object.values(value).every(isText);
    return Object.entries(this.#value(key, isTable, 'a table of lines such as "a" = "b"') ?? {});
  }

  /** Reads a string for one of docbuild's settings, and warns if that setting refuses it. */
  setting(key: string, name: keyof typeof CORE_SETTINGS, adapt = (text: string): string => text): string | undefined {
    const written = this.text(key);
    if (!written) return undefined;
    const { refuse }: Setting = CORE_SETTINGS[name];
    const refusal = refuse?.(adapt(written));
    if (!refusal) return adapt(written);
    this.warn(key.split("."), `${key} has no effect, since ${refusal}`, "correct it, or remove it");
    return undefined;
  }

  /** The keys that were not asked for. It looks inside the tables that `opened` matches. */
  unread(opened: RegExp, table: Record<string, unknown> = this.table, above: string[] = []): string[][] {
    return Object.entries(table).flatMap(([name, value]) => {
      const path = [...above, name];
      if (this.#asked.has(path.join("."))) return [];
      return opened.test(path.join(".")) && isRecord(value) ? this.unread(opened, value, path) : [path];
    });
  }

  /**
   * Finds a key's position. The TOML library keeps none, so each part of the key is searched for after the one before.
   */
  rangeOf(path: string[]): Range | undefined {
    const text = this.origin.text.replace(/^[ \t]*#.*/gm, (comment) => " ".repeat(comment.length));
    let range: Range = { offset: 0, length: 0 };
    for (const name of path) {
      const pattern = new RegExp(`(?<![\\w/-])${name.replace(/\W/g, "\\$&")}(?=["']?[ \\t]*[=.\\]])`, "g");
      pattern.lastIndex = range.offset + range.length;
      const found = pattern.exec(text);
      if (!found) return undefined;
      range = { offset: found.index, length: name.length };
    }
    return range;
  }

  warn(
    path: string[],
    message = `docbuild cannot honour ${path.join(".")}, so it has no effect`,
    hint = "remove it, or check its spelling",
  ): void {
    this.faults.push({ code: "unsupported-setting", message, at: this.rangeOf(path), hint });
  }

  #value<T>(key: string, isValid: (value: unknown) => value is T, shape: string): T | undefined {
    this.#asked.add(key);
    const path = key.split(".");
    const value = path.reduce<unknown>((table, name) => (isRecord(table) ? table[name] : undefined), this.table);
    if (value === undefined || isValid(value)) return value;
    const place = this.origin.locate(this.rangeOf(path));
    this.diagnostics.report("invalid-config", `${key} has a value of the wrong kind`, place, `write ${shape}`);
    return undefined;
  }
}
