import type { Media } from "../book/media.js";
import { INVENTORY, printInventory } from "../redirects/inventory.js";
import type { Address } from "../tree/nodes.js";
import { asXml } from "../write/html/xml.js";
import type { Entries } from "./entries/index.js";
import type { Layout, Page } from "./layout/model.js";
import type { Look, SiteFile, SitePlan } from "./look.js";

/** Every file of a site. Pages without options come first, since other threads may still be at work on those. */
export async function* siteFiles(
  plan: SitePlan,
  look: Look,
  media: Media,
  collectEntries: () => Promise<Entries>,
): AsyncGenerator<SiteFile> {
  const { layouts, targets, forwarding, settings, inputs } = plan;
  const dressing = look.dress(plan);
  const pages = layouts.flatMap((layout) => layout.pages.map((page) => ({ page, layout })));
  const hasOptions = ({ page }: { page: Page }): boolean => page.pieces.some(({ type }) => type === "options");
  const pageFile = ({ page, layout }: { page: Page; layout: Layout }, entries: Entries): SiteFile => ({
    path: page.name,
    render() {
      const bytes = dressing.page(page, layout, entries);
      return /\.xhtml$/i.test(page.name) ? asXml(bytes.toString()) : bytes;
    },
  });
  for (const page of pages) if (!hasOptions(page)) yield pageFile(page, new Map());
  const entries = await collectEntries();
  for (const page of pages) if (hasOptions(page)) yield pageFile(page, entries);

  const published = new Map<string, Address | undefined>([
    ...pages.map(({ page }) => [page.name, page.start] as const),
    ...forwarding.formerPages,
  ]);
  const others: SiteFile[] = [
    { path: INVENTORY, render: () => printInventory(targets, published, settings) },
    ...[...media.files].map(([path, bytes]) => ({ path, render: () => bytes })),
    ...dressing.files(entries),
  ];
  const taken = new Set(pages.map(({ page }) => page.name.toLowerCase()));
  for (const file of others) {
    if (!taken.has(file.path.toLowerCase())) yield file;
    else if (file.yields !== "quietly") {
      const message = `the site would have two files called ${file.path}, so the later one is left out`;
      const code = file.yields ? "kept-own-file" : "invalid-page-name";
      inputs.diagnostics.report(
        code,
        message,
        { file: settings.static ?? settings.source },
        "rename or remove your own file of that name",
      );
    }
    taken.add(file.path.toLowerCase());
  }
}
