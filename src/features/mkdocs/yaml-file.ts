import { type Document, isNode, isScalar, isSeq, parseDocument, Scalar, visit } from "yaml";
import { isRecord } from "../../core/common/collections.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import type { Range } from "../../core/diagnostics/lines.js";
import type { FileOrigin, Place } from "../../core/diagnostics/origin.js";

export type YamlPath = readonly (string | number)[];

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
      const message = `this is not YAML: ${error.message.split(/ at line |\n/)[0]}`;
      const place = origin.locate({ offset: error.pos[0], length: 1 });
      throw new FatalError(
        "invalid-config",
        message,
        place,
        "check the indentation, and put quotes around a value that has a colon",
      );
    }
    visit(this.#document, { Node: (_, node) => (node.tag === "!ENV" ? fromEnvironment(node, env) : undefined) });
    const value: unknown = this.#document.toJS();
    this.value = isRecord(value) ? value : {};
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
function fromEnvironment(node: { range?: Scalar["range"] }, env: NodeJS.ProcessEnv): Scalar {
  const items = (isSeq(node) ? node.items : [node]).map((item) => (isScalar(item) ? item.value : undefined));
  const fallback = items.length > 1 ? items.pop() : null;
  const value = items.map((name) => env[String(name)]).find((found) => found !== undefined) ?? fallback;
  return Object.assign(new Scalar(value), { range: node.range });
}

export const textIn = (value: unknown): string | undefined =>
  /string|number/.test(typeof value) ? String(value) : undefined;

export const recordIn = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});
