import { join } from "node:path";
import { plural } from "../../common/strings.js";
import { isHtmlName, pageUrl } from "../../common/url.js";
import type { Project } from "../../config/project.js";
import type { Settings } from "../../config/settings.js";
import type { Diagnostics } from "../../diagnostics/collector.js";
import { displayPath } from "../../diagnostics/origin.js";
import { realPath, statOf } from "../../host/paths.js";
import type { Book } from "../../model/book.js";
import type { Inventory } from "../../model/manual.js";
import { type Inline, inlineCode, text } from "../../model/nodes.js";
import type { Targets } from "../../model/targets.js";
import type { ExternalTarget } from "../link-finder.js";
import { addressText } from "./file.js";
import { INVENTORY, isGenerated, readInventory } from "./inventory.js";

/** An earlier release: its inventory, or else the ids in its HTML, as with a site that nixos-render-docs built. */
export function readPublished(path: string, book: Book, project: Project): Inventory | undefined {
  const { settings, files, diagnostics } = project;
  if (!statOf(path)?.isDirectory() || files.isFile(join(path, INVENTORY))) return readInventory(path, project);
  const inventory: Inventory = { pages: [], anchors: [] };
  for (const page of pagesIn(path, project)) {
    const ids = idsInHtml(contentOf(page, files.text(join(path, page))?.text ?? ""));
    inventory.pages.push({ name: page, start: ids[0] === undefined ? undefined : { page, id: ids[0] } });
    for (const id of ids)
      inventory.anchors.push({ page, id, kind: "anchor", generated: isGenerated(id, book, settings) });
  }
  if (inventory.pages.length > 0) return inventory;
  const message = `${displayPath(path)} has neither ${INVENTORY} nor HTML pages`;
  diagnostics.report("invalid-inventory", message, { file: path }, "name the folder that holds the site's front page");
  return undefined;
}

/** At any depth. A folder with an inventory is another site, and the page for errors is no address. */
function pagesIn(site: string, { files }: Project): string[] {
  const pages: string[] = [];
  const seen = new Set<string>();
  const visit = (prefix: string): void => {
    const folder = join(site, prefix);
    const real = realPath(folder);
    if (seen.has(real) || files.isFile(join(folder, INVENTORY))) return;
    seen.add(real);
    for (const name of files.list(folder).filter((name) => !name.startsWith("."))) {
      if (files.isFolder(join(folder, name))) visit(`${prefix}${name}/`);
      else if (isHtmlName(name) && prefix + name !== "404.html") pages.push(prefix + name);
    }
  };
  visit("");
  return pages;
}

/** The ids of mdBook's theme are no addresses, and its print.html only repeats the chapters. */
function contentOf(page: string, html: string): string {
  if (!/generated using mdBook|\sid="mdbook-/.test(html)) return html;
  return page === "print.html" ? "" : (/<main[\s>].*<\/main>/s.exec(html)?.[0] ?? "");
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function idsInHtml(html: string): string[] {
  const decode = (entity: string, name?: string, number = ""): string =>
    name ? (ENTITIES[name] ?? entity) : String.fromCodePoint(Math.min(Number(`0${number}`), 0x10ffff));
  const found = html.matchAll(/<[a-z][a-z\d]*\s(?:[^<>]*?\s)?id=(?:"([^"]+)"|'([^']+)'|([^\s"'<>]+))/gi);
  return Array.from(found, ([, double, single, bare]) =>
    (double ?? single ?? bare ?? "").replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-f]+|\d+));/g, decode),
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
  const lost = published.anchors.filter((anchor) => !targets.follow(anchor) && !targets.departedPages.has(anchor.page));
  const place = { file: settings.against as string };
  const redirects = displayPath(settings.redirects ?? join(settings.folder, "redirects.json"));
  const create = settings.redirects ? "" : ' ("docbuild redirects sync" creates it)';
  for (const anchor of lost.filter(({ generated }) => !generated)) {
    const message = `${addressText(anchor)}${anchor.title ? ` (“${anchor.title}”)` : ""} was published, and leads nowhere now`;
    const hint = `bring the id back, or add "${addressText(anchor)}" to the list of its successor in ${redirects}${create}`;
    diagnostics.report("lost-address", message, place, hint);
  }
  const generated = [...new Set(lost.filter(({ generated }) => generated).map(({ id }) => id))];
  if (generated.length === 0) return;
  const more = generated.length > MOST_LISTED ? `, and ${generated.length - MOST_LISTED} more` : "";
  const message = `gone since it was published: ${plural(generated.length, "generated id")}, such as those of options, functions and headings: ${generated.slice(0, MOST_LISTED).join(", ")}${more}`;
  diagnostics.report(
    "lost-generated-address",
    message,
    place,
    `to keep one alive, add its address to its successor's list in ${redirects}${create}`,
  );
}

/** The ids of other manuals. Links go to their declared addresses, which are the ones that never die. */
export function readExternals(project: Project): ReadonlyMap<string, ExternalTarget> {
  const manuals = Object.entries(project.settings.external ?? {}).map(
    ([path, base]) => [readInventory(path, project), base] as const,
  );
  return project.memory.recall("externals", manuals.flat(), () => externalsIn(manuals));
}

function externalsIn(manuals: (readonly [Inventory | undefined, base: string])[]): Map<string, ExternalTarget> {
  const externals = new Map<string, ExternalTarget>();
  for (const [inventory, base] of manuals) {
    const folder = base.replace(/[?#].*/s, "").replace(/\/[^/]*\.x?html?$|\/?$/, "/");
    for (const { page, id, kind, label = id } of inventory?.anchors ?? []) {
      if (externals.has(id)) continue;
      const isOption = kind === "option";
      const shown: Inline = isOption
        ? { type: "role", name: "option", value: label }
        : kind === "function"
          ? inlineCode(label)
          : text(label);
      externals.set(id, { url: folder + pageUrl(page, id), name: label, label: [shown], isOption });
    }
  }
  return externals;
}
