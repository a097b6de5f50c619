import type { JSONPath } from "jsonc-parser";
import { isRecord, isStringList } from "../common/collections.js";
import { jsonLocator, parseJson, repeatedKeys } from "../common/json.js";
import { LIMITS } from "../common/limits.js";
import type { Place } from "../diagnostics/origin.js";
import { chooseFrom, didYouMean } from "../diagnostics/suggest.js";
import { resolveFrom } from "../host/paths.js";
import { addSection, type Section } from "../model/book.js";
import { text } from "../model/nodes.js";
import type { Assembler } from "./assembler.js";

const ITEM_KEYS = ["file", "label", "id", "id-prefix", "children", "collection", "type"];
const SHAPES = 'an item is { "file" }, { "label", "children" } or { "collection", "type": "nixdoc" }';

interface NavPosition {
  keys: JSONPath;
  idPrefix?: string;
  /** The item came from a placeholder's value, and so cannot be a placeholder itself. */
  isFilledIn?: boolean;
}

/** Puts the items of nav.json into the root, before what the root file includes. */
export async function addNav(file: string, root: Section, assembler: Assembler): Promise<void> {
  const { files, diagnostics } = assembler.project;
  const origin = files.text(file);
  const json = origin && parseJson(origin, diagnostics);
  if (!origin || json === undefined) return;
  diagnostics.reportFaults(repeatedKeys(origin.text), origin);
  const locate = jsonLocator(origin);
  if (!isRecord(json) || !Array.isArray(json.items) || !isStringList(json.open ?? [])) {
    const hint = 'write { "items": [{ "file": "intro.md" }], "open": [] }';
    diagnostics.report("invalid-nav", 'this file needs a list "items", and "open" must list ids', locate([]), hint);
    return;
  }
  for (const key of Object.keys(json)) {
    const hint = didYouMean(key, ["items", "open"]);
    if (hint && key !== "items" && key !== "open")
      diagnostics.report("invalid-nav", `there is no key "${key}"`, locate([key]), hint);
  }
  const firstIncluded = root.content.findIndex(
    (item) => item.type === "options" || (item.type === "section" && item.origin !== root.origin),
  );
  const later = firstIncluded < 0 ? [] : root.content.splice(firstIncluded);
  await new NavReader(file, new Set(json.open as string[]), locate, assembler).addItems(json.items, root, {
    keys: ["items"],
  });
  root.content = [...root.content, ...later];
}

class NavReader {
  constructor(
    private readonly file: string,
    private readonly open: Set<string>,
    private readonly locate: (keys: JSONPath) => Place,
    private readonly assembler: Assembler,
  ) {}

  async addItems(items: unknown[], parent: Section, position: NavPosition): Promise<void> {
    for (const [index, item] of items.entries()) {
      const here = { ...position, keys: [...position.keys, index] };
      if (here.keys.length > 2 * LIMITS.nesting)
        this.#refuse(`groups nest more than ${LIMITS.nesting} deep`, here.keys, "flatten them");
      else if (typeof item === "string" && !position.isFilledIn) await this.#addPlaceholder(item, parent, here);
      else if (isRecord(item)) await this.#addItem(item, parent, here);
      else this.#refuse(`${JSON.stringify(item)} is no item`, here.keys, SHAPES);
    }
  }

  #refuse(message: string, keys: JSONPath, hint: string): void {
    this.assembler.diagnostics.report("invalid-nav", message, this.locate(keys), hint);
  }

  /** Adds the items of an `@NAME@` placeholder, whose value is JSON items or one path on each line. */
  async #addPlaceholder(item: string, parent: Section, position: NavPosition): Promise<void> {
    const name = /^@([\w.-]+)@$/.exec(item)?.[1];
    const value = name && this.assembler.texts.definedAs(name)?.trim();
    if (!name || value === undefined) {
      const hint = name
        ? `fill it with --define ${name}=TEXT or --define-file ${name}=FILE`
        : `write { "file": "${item}" }`;
      this.#refuse(name ? `nothing defines the placeholder ${item}` : `"${item}" is no item`, position.keys, hint);
      return;
    }
    let items: unknown[];
    try {
      const paths = value.split("\n").map((line) => line.trim());
      items = /^[[{]/.test(value) ? JSON.parse(`[${value}]`).flat() : paths.filter(Boolean).map((file) => ({ file }));
    } catch {
      this.#refuse(
        `the value of ${item} is not valid JSON`,
        position.keys,
        "give it items as JSON, or paths one to a line",
      );
      return;
    }
    await this.addItems(items, parent, { ...position, isFilledIn: true });
  }

  async #addItem(item: Record<string, unknown>, parent: Section, { keys, ...position }: NavPosition): Promise<void> {
    for (const [key, value] of Object.entries(item)) {
      if (!ITEM_KEYS.includes(key))
        this.#refuse(`an item has no key "${key}"`, [...keys, key], chooseFrom(key, ITEM_KEYS));
      else if (key !== "children" && typeof value !== "string")
        this.#refuse(`"${key}" must be a string`, [...keys, key], SHAPES);
    }
    const field = (key: string): string | undefined => (typeof item[key] === "string" ? item[key] : undefined);
    const [file, label, collection] = [field("file"), field("label"), field("collection")];
    const idPrefix = field("id-prefix") ?? position.idPrefix;
    const request = (): Place => this.locate(keys);
    const collections = this.assembler.extensions.flatMap(({ collections = {} }) => Object.entries(collections));
    const addCollection = new Map(collections).get(field("type") ?? "");
    let section: Section | undefined;
    if (file !== undefined && this.assembler.files.has(resolveFrom(this.file, file))) {
      this.#refuse(
        `${file} is in the book already`,
        keys,
        "list each file once, and do not list the root or what it includes",
      );
    } else if (file !== undefined) {
      const slug = file
        .replace(/\.md$/, "")
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .replace(/^-|-$/g, "");
      const placement = { kind: "page", label, idPrefix: idPrefix && `${idPrefix}-${slug}`, request } as const;
      section = await this.assembler.addFile(resolveFrom(this.file, file), parent, placement);
    } else if (collection !== undefined && addCollection) {
      const group = label ? addSection(parent, { kind: "group", title: [text(label)] }) : parent;
      await addCollection(resolveFrom(this.file, collection), group, this.assembler, request);
    } else if (label !== undefined && Array.isArray(item.children))
      section = addSection(parent, { kind: "group", title: [text(label)] });
    else this.#refuse("this item is neither a page, a group nor a collection", keys, SHAPES);
    if (section) section.isOpen = this.open.has(field("id") ?? "");
    if (Array.isArray(item.children))
      await this.addItems(item.children, section ?? parent, { ...position, keys: [...keys, "children"], idPrefix });
  }
}
