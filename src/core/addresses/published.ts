import { join } from "node:path";
import { plural } from "../common/strings.js";
import { isHtmlName } from "../common/url.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { realPath, statOf } from "../host/paths.js";
import type { Inventory, PublishedSite } from "../model/address.js";
import { addressText } from "../model/address.js";
import type { Book } from "../model/book.js";
import type { Targets } from "../model/targets.js";
import type { Project } from "../settings/project.js";
import type { Settings } from "../settings/settings.js";
import { INVENTORY, isGeneratedId, readInventory } from "./inventory.js";

/** An earlier release: its inventory, or else the ids in its HTML, as with a site that nixos-render-docs built. */
export async function readPublished(path: string, book: Book, project: Project): Promise<Inventory | undefined> {
  const { settings, files, diagnostics } = project;
  if (!statOf(path)?.isDirectory() || files.isFile(join(path, INVENTORY))) return readInventory(path, project);
  const inventory: Inventory = { pages: [], anchors: [] };
  const toFront = book.forwards.filter(
    ({ kind, from, to, place }) => kind === "declared" && !place && !from.id && to?.page === book.root.page,
  );
  const repeats = new Set(toFront.map(({ from }) => from.page).filter((page) => page !== book.root.page));
  const { anchorsInHtml } = await import("./html-anchors.js");
  for (const page of pagesIn(path, project)) {
    // A page that the source forwards to the front, such as a version for print, only repeats the others.
    const found = repeats.has(page) ? [] : await anchorsInHtml(files.text(join(path, page))?.text ?? "");
    const anchors = found.filter(({ id }) => !book.themeIds?.test(id));
    inventory.pages.push({ name: page, start: anchors[0] && { page, id: anchors[0].id } });
    for (const { id, title } of anchors)
      inventory.anchors.push({
        page,
        id,
        title,
        kind: "anchor",
        isForeign: true,
        generated: isGeneratedId(id, book, settings),
      });
  }
  if (inventory.pages.length > 0) return inventory;
  const message = `${displayPath(path)} has neither ${INVENTORY} nor HTML pages`;
  diagnostics.report("invalid-inventory", message, { file: path }, "name the folder that holds the site's front page");
  return undefined;
}

/** Lists a site's HTML pages recursively. It skips 404.html, and folders with an inventory, which are other sites. */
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

const MOST_LISTED = 100;

/** Reports each address of an earlier release that no longer leads anywhere. */
export function checkPublished(
  { path, inventory }: PublishedSite,
  targets: Targets,
  settings: Settings,
  diagnostics: Diagnostics,
): void {
  const lost = inventory.anchors.filter(
    (anchor) => !targets.follow(anchor) && !targets.forwardAt({ page: anchor.page, id: "" })?.url,
  );
  const place = { file: path };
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
