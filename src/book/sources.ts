import type { Settings } from "../config/settings.js";
import { displayPath, type FileOrigin, type Origin } from "../diagnostics/origin.js";
import { inMiB, LIMITS } from "../limits.js";
import { loadOnDemand } from "../package-files.js";
import type { Inputs, Request } from "../read/inputs.js";
import { isRecord } from "../read/json.js";
import { type Markdown, readMarkdown } from "../read/markdown/index.js";
import type { RawHtml } from "../read/markdown/raw-html.js";
import { fillPlaceholders } from "../read/placeholders.js";
import type { Block } from "../tree/nodes.js";
import { copyNodes } from "../tree/walk.js";

export interface MarkdownFile {
  origin: Origin;
  /** The caller's own copy. */
  blocks: Block[];
  /** From its front matter. */
  title?: string;
}

/** The texts that a book is made of, within the limits on their number and size. */
export class Sources {
  readonly #values = new Map<string, string>();
  /** Changes whenever a placeholder's value does. */
  readonly #fingerprint: string;
  #count = 0;
  #size = 0;
  #isExhausted = false;

  constructor(
    private readonly inputs: Inputs,
    { define = {}, defineFile = {} }: Settings,
    private readonly dialect: { isGithub: boolean; rawHtml?: RawHtml },
  ) {
    for (const [name, value] of Object.entries(define)) this.#values.set(name, value);
    for (const [name, file] of Object.entries(defineFile)) {
      this.#values.set(name, inputs.text(file)?.text.replace(/\n$/, "") ?? "");
    }
    this.#fingerprint = JSON.stringify([...this.#values]);
  }

  get isExhausted(): boolean {
    return this.#isExhausted;
  }

  /** A placeholder's value. */
  definedAs(name: string): string | undefined {
    return this.#values.get(name);
  }

  fill(origin: FileOrigin): Origin & { text: string } {
    return fillPlaceholders(origin, this.#values);
  }

  /** Counts one more included file, with its size. Once a limit is passed, nothing more is admitted. */
  admit(file: string, size: number, request?: Request): boolean {
    if (this.#isExhausted) return false;
    this.#size += size;
    const limit =
      ++this.#count > LIMITS.includedFiles
        ? `${LIMITS.includedFiles} included files`
        : this.#size > LIMITS.bookTextBytes && `${inMiB(LIMITS.bookTextBytes)} of text`;
    if (!limit) return true;
    this.#isExhausted = true;
    const message = `with ${displayPath(file)}, the book has more than ${limit}`;
    const hint = "look for files that are included over and over, or split the book";
    this.inputs.diagnostics.report("limit-exceeded", message, request?.() ?? { file }, hint);
    return false;
  }

  markdown(file: string, request?: Request): MarkdownFile | undefined {
    const { inputs } = this;
    const { isGithub, rawHtml } = this.dialect;
    const written = this.#isExhausted ? undefined : inputs.text(file, request);
    const origin = written && inputs.recall(`filled ${file}`, [written, this.#fingerprint], () => this.fill(written));
    if (!this.admit(file, origin?.text.length ?? 0, request) || !origin) return undefined;
    const { blocks, faults, title } = inputs.recall(`markdown ${file}`, [origin, isGithub, rawHtml], () => {
      const markdown = readMarkdown(origin.text, { isFile: true, isGithub }, rawHtml);
      return { ...markdown, title: titleIn(markdown) };
    });
    inputs.diagnostics.reportFaults(faults, origin);
    return { origin, title, blocks: this.own(blocks) };
  }

  /** Later stages change the tree, so a remembered one is copied first. */
  own(blocks: Block[]): Block[] {
    return this.inputs.memory ? copyNodes(blocks) : blocks;
  }
}

function titleIn({ frontMatter, faults }: Markdown): string | undefined {
  if (!frontMatter) return undefined;
  try {
    const data = loadOnDemand("yaml").parse(frontMatter.text, { logLevel: "error" });
    return isRecord(data) && /string|number/.test(typeof data.title) ? String(data.title) : undefined;
  } catch (error) {
    const message = `the front matter is not valid YAML: ${(error as Error).message.split(/ at line |\n/)[0]}`;
    const at = { ...frontMatter.at, offset: frontMatter.at.offset + ((error as { pos?: number[] }).pos?.[0] ?? 0) };
    faults.push({ code: "invalid-front-matter", message, at, hint: "put quotes around a value that has a colon" });
    return undefined;
  }
}
