import type { Media } from "../book/media.js";
import { INVENTORY, printInventory } from "../redirects/inventory.js";
import type { Address } from "../tree/nodes.js";
import { asXml } from "../write/html/xml.js";
import type { Entries } from "./entries/index.js";
import type { Layout, Page } from "./layout/model.js";
import type { Look, SiteFile, SitePlan } from "./look.js";

/** Every file of a site. Those that need options come last, since other threads may still be at work on them. */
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
  const taken = new Set(pages.map(({ page }) => page.name.toLowerCase()));
  const isFree = ({ path, yields }: SiteFile): boolean => {
    if (!taken.has(path.toLowerCase())) return Boolean(taken.add(path.toLowerCase()));
    const message = `the site would have two files called ${path}, so the later one is left out`;
    const place = { file: settings.static ?? settings.source };
    const code = yields ? "kept-own-file" : "invalid-page-name";
    if (yields !== "quietly")
      inputs.diagnostics.report(code, message, place, "rename or remove your own file of that name");
    return false;
  };
  const published = new Map<string, Address | undefined>([
    ...pages.map(({ page }) => [page.name, page.start] as const),
    ...forwarding.formerPages,
  ]);

  for (const page of pages) if (!hasOptions(page)) yield pageFile(page, new Map());
  yield* [{ path: INVENTORY, render: () => printInventory(targets, published, settings) }, ...dressing.files()].filter(
    isFree,
  );
  const entries = await collectEntries();
  for (const page of pages) if (hasOptions(page)) yield pageFile(page, entries);
  const images = [...media.files].map(([path, bytes]) => ({ path, render: () => bytes }));
  yield* [...images, ...dressing.lateFiles(entries)].filter(isFree);
}
