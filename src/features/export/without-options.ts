import { pageUrl } from "../../core/common/url.js";
import type { Address } from "../../core/model/address.js";
import type { Manual } from "../../core/model/manual.js";
import type { Notes } from "../../core/model/resolution.js";

/** A manual without its lists of options. Links into those lead to the site at `baseUrl`, or else become text. */
export function withoutOptions(manual: Manual, baseUrl: string | undefined): Manual {
  const { targets, resolution } = manual;
  const isLeftOut = (address: Address): boolean => targets.at(address)?.list !== undefined;
  const urlOf = ({ page, id }: Address): string | undefined => baseUrl && baseUrl + pageUrl(page, id);
  const notes: Required<Pick<Notes, "links" | "codeLinks">> = { links: new Map(), codeLinks: new Map() };
  for (const [node, { address, ...rest }] of resolution.links)
    if (address && isLeftOut(address)) notes.links.set(node, { ...rest, url: urlOf(address), isDead: !baseUrl });
  for (const [code, links] of resolution.codeLinks) {
    const kept = links.flatMap((link) => {
      const to = typeof link.to === "object" && isLeftOut(link.to) ? urlOf(link.to) : link.to;
      return to ? { ...link, to } : [];
    });
    notes.codeLinks.set(code, kept);
  }
  return { ...manual, lists: [], resolution: resolution.with(notes) };
}
