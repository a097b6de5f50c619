import { join } from "node:path";
import type { ExternalTarget } from "../book/link-finder.js";
import type { Book } from "../book/model.js";
import type { Targets } from "../book/targets.js";
import type { Settings } from "../config/settings.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import type { Inputs } from "../read/inputs.js";
import { statOf } from "../read/paths.js";
import { type Inline, inlineCode, text } from "../tree/nodes.js";
import { plural } from "../tree/text.js";
import { isHtmlName, pageUrl } from "../tree/url.js";
import { addressText } from "./file.js";
import { INVENTORY, type Inventory, isExempt, readInventory } from "./inventory.js";

/** An earlier release: its inventory, or else the ids in its HTML, as with a site that nixos-render-docs built. */
export function readPublished(path: string, book: Book, settings: Settings, inputs: Inputs): Inventory | undefined {
  if (!statOf(path)?.isDirectory() || inputs.isFile(join(path, INVENTORY))) return readInventory(path, inputs);
  const prefixes = book.lists.map(({ list }) => list.file.source.request.idPrefix).filter(Boolean);
  const isGenerated = (id: string): boolean =>
    isExempt(id, settings) || prefixes.some((prefix) => id.startsWith(prefix));
  const inventory: Inventory = { pages: [], anchors: [] };
  for (const page of inputs.list(path).filter(isHtmlName)) {
    const ids = idsInHtml(inputs.text(join(path, page))?.text ?? "");
    inventory.pages.push({ name: page, start: ids[0] === undefined ? undefined : { page, id: ids[0] } });
    for (const id of ids) inventory.anchors.push({ page, id, kind: "anchor", generated: isGenerated(id) });
  }
  if (inventory.pages.length > 0) return inventory;
  const message = `${displayPath(path)} has neither ${INVENTORY} nor HTML pages`;
  inputs.diagnostics.report(
    "invalid-inventory",
    message,
    { file: path },
    "name the folder that holds the site's front page",
  );
  return undefined;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function idsInHtml(html: string): string[] {
  const decode = (entity: string, name?: string, number = ""): string =>
    name ? (ENTITIES[name] ?? entity) : String.fromCodePoint(Math.min(Number(`0${number}`), 0x10ffff));
  const found = html.matchAll(/<[a-z][a-z\d]*\s(?:[^<>]*?\s)?id=(?:"([^"]+)"|'([^']+)')/gi);
  return Array.from(found, ([, double, single]) =>
    (double ?? single ?? "").replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-f]+|\d+));/g, decode),
  );
}

const MOST_LISTED = 100;

/** Reports each address of an earlier release that no longer leads anywhere. */
export function checkPublished(
  published: Inventory,
  targets: Targets,
  settings: Settings,
  diagnostics: Diagnostics,
): void {
  const lost = published.anchors.filter((anchor) => !targets.follow(anchor));
  const place = { file: settings.against as string };
  const redirects = displayPath(settings.redirects ?? join(settings.folder, "redirects.json"));
  for (const anchor of lost.filter(({ generated }) => !generated)) {
    const message = `${addressText(anchor)}${anchor.title ? ` (“${anchor.title}”)` : ""} was published, and leads nowhere now`;
    const create = settings.redirects ? "" : ' ("docbuild redirects sync" creates it)';
    const hint = `bring the id back, or add "${addressText(anchor)}" to the list of its successor in ${redirects}${create}`;
    diagnostics.report("lost-address", message, place, hint);
  }
  const generated = lost.filter(({ generated }) => generated).map(({ id }) => id);
  if (generated.length === 0) return;
  const more = generated.length > MOST_LISTED ? `, and ${generated.length - MOST_LISTED} more` : "";
  const message = `gone since it was published: ${plural(generated.length, "generated id")}, such as those of options and functions: ${generated.slice(0, MOST_LISTED).join(", ")}${more}`;
  diagnostics.report(
    "lost-generated-address",
    message,
    place,
    `to keep one alive, add its address to its successor's list in ${redirects}`,
  );
}

/** The ids of other manuals. Links go to their declared addresses, which are the ones that never die. */
export function readExternals({ external = {} }: Settings, inputs: Inputs): Map<string, ExternalTarget> {
  const externals = new Map<string, ExternalTarget>();
  for (const [path, base] of Object.entries(external)) {
    const folder = base.replace(/[?#].*/s, "").replace(/\/[^/]*\.x?html?$|\/?$/, "/");
    for (const { page, id, kind, label = id } of readInventory(path, inputs)?.anchors ?? []) {
      if (externals.has(id)) continue;
      const isOption = kind === "option";
      const shown: Inline = isOption
        ? { type: "role", name: "option", value: label }
        : kind === "function"
          ? inlineCode(label)
          : text(label);
      externals.set(id, { url: folder + pageUrl(page, id), label: [shown], isOption });
    }
  }
  return externals;
}
