import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type Node, parseDocument, Scalar, visit } from "yaml";
import { isRecord } from "../../core/common/collections.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import type { Range } from "../../core/diagnostics/lines.js";
import type { FileOrigin, Place } from "../../core/diagnostics/origin.js";

export type YamlPath = readonly (string | number)[];

/** The library's own limit of 100 is too low for an anchor that many entries share. */
const MOST_ALIASES = 10_000;

/** A file of YAML as MkDocs reads it, which knows where its values stand. */
export class YamlFile {
  readonly value: Record<string, unknown>;
  readonly #document: Document;

  /** `!ENV` takes its values from `env`. Python's tags leave their plain values. */
  constructor(
    readonly origin: FileOrigin,
    env: NodeJS.ProcessEnv = {},
  ) {
    this.#document = parseDocument(origin.text, { merge: true, uniqueKeys: false, logLevel: "error" });
    const [error] = this.#document.errors;
    if (error) {
      const [offset] = error.pos;
      if (error.code === "MULTIPLE_DOCS")
        throw this.#refusal("a second document starts here", offset, "remove this line");
      if (/^ *\t/.test(origin.text.slice(origin.text.lastIndexOf("\n", offset) + 1)))
        throw this.#refusal("this line is indented with a tab, which YAML forbids", offset, "indent it with spaces");
      const hint = "check the indentation, and put quotes around a value that has a colon";
      throw this.#refusal(`this is not YAML: ${error.message.split(/ at line |\n/)[0]}`, offset, hint);
    }
    visit(this.#document, {
      Node(_, node) {
        // A label or a version such as 1.10 must not become 1.1.
        if (isScalar(node) && typeof node.value === "number") node.value = node.source;
      },
    });
    visit(this.#document, { Node: (_, node) => (node.tag === "!ENV" ? fromEnvironment(node, env) : undefined) });
    this.#checkAliases();
    const value = this.#expanded() ?? {};
    if (!isRecord(value))
      throw this.#refusal("this file has no keys", this.rangeOf([])?.offset, 'write each setting as "key: value"');
    this.value = value;
  }

  /** The library finds these faults only when it expands the aliases, and then names no place. */
  #checkAliases(): void {
    const anchors = new Map<string, Node>();
    visit(this.#document, {
      Value: (_, node) => void (node.anchor && anchors.set(node.anchor, node)),
      Alias: (_, { source, range }, parents) => {
        const target = anchors.get(source);
        if (!target)
          throw this.#refusal(`there is no anchor &${source} above`, range?.[0], "add it, or put this value in quotes");
        if (parents.includes(target))
          throw this.#refusal(`*${source} is inside the value that it names`, range?.[0], "remove it");
      },
    });
    const resolved = (node: unknown): unknown => (isAlias(node) ? node.resolve(this.#document) : node);
    visit(this.#document, {
      Pair: (_, { key, value }) => {
        if (!isScalar(key) || key.source !== "<<" || key.type !== "PLAIN") return;
        const merged = resolved(value);
        if (!(isSeq(merged) ? merged.items : [merged]).map(resolved).every(isMap))
          throw this.#refusal("<< can merge only mappings", key.range?.[0], "name one, as in <<: *defaults");
      },
    });
  }

  #expanded(): unknown {
    try {
      return this.#document.toJS({ maxAliasCount: MOST_ALIASES });
    } catch (error) {
      if (!(error instanceof ReferenceError)) throw error;
      throw this.#refusal(`aliases repeat a value more than ${MOST_ALIASES} times`, 0, "nest fewer of them");
    }
  }

  #refusal(message: string, offset: number | undefined, hint: string): FatalError {
    return new FatalError("invalid-config", message, this.origin.locate({ offset: offset ?? 0, length: 1 }), hint);
  }

  /** The range of the value at these keys, or of the nearest above it. */
  rangeOf(keys: YamlPath): Range | undefined {
    const node = this.#document.getIn(keys, true);
    if (!isNode(node) || !node.range) return keys.length > 0 ? this.rangeOf(keys.slice(0, -1)) : undefined;
    return { offset: node.range[0], length: node.range[1] - node.range[0] };
  }

  placeOf(keys: YamlPath): Place {
    return this.origin.locate(this.rangeOf(keys));
  }
}

/** `!ENV NAME`, or `!ENV [NAME, OTHER, default]`. */
function fromEnvironment(node: Node, env: NodeJS.ProcessEnv): Scalar {
  const items = (isSeq(node) ? node.items : [node]).map((item) => (isScalar(item) ? item.value : undefined));
  const fallback = items.length > 1 ? items.pop() : null;
  const value = items.map((name) => env[String(name)]).find((found) => found !== undefined) ?? fallback;
  return Object.assign(new Scalar(value), { range: node.range, anchor: node.anchor });
}

export const textIn = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** MkDocs reads YAML 1.1, which has more words for true and false. They also come as text from `!ENV`. */
export const isOn = (value: unknown): boolean => /^(true|yes|on)$/i.test(String(value));

export const isOff = (value: unknown): boolean => /^(false|no|off)$/i.test(String(value));

export const recordIn = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});
