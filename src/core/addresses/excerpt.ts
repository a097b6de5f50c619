import { decodeUrlPart, isScriptUrl } from "../common/url.js";
import { Diagnostics } from "../diagnostics/collector.js";
import { type Book, optionsOf } from "../model/book.js";
import type { Manual } from "../model/manual.js";
import { type Node, text } from "../model/nodes.js";
import { forEachProse } from "../model/option.js";
import { walk } from "../model/walk.js";
import type { Project } from "../settings/project.js";
import { nameTargets } from "./ids.js";
import { settleProse } from "./local-ids.js";
import type { ManpageUrls } from "./manpages.js";

/** Resolves options without their manual. Links cannot be checked, so they stay as written; empty ones get a text. */
export function resolveExcerpt(book: Book, manpageUrls: ManpageUrls, project: Project): Manual {
  const { diagnostics } = project;
  const { targets, resolution } = nameTargets(book, { ...project, diagnostics: new Diagnostics() });
  const point = (node: Node): void => {
    if (node.type === "role" && node.name === "manpage")
      resolution.links.set(node, { url: manpageUrls.get(node.value) });
    if (node.type !== "link" || resolution.links.has(node)) return;
    // In a man page or in Markdown, a bare URL reads best as it was written.
    const isDead = node.isBare || isScriptUrl(node.url);
    if (!isDead && node.children.length > 0) return;
    const id = decodeUrlPart(node.url.replace(/^#/, ""));
    const target = targets.ids.get(id);
    resolution.links.set(node, { isDead, label: [text((target?.kind === "option" && target.option?.name) || id)] });
  };
  for (const option of optionsOf(book))
    forEachProse(option, (prose, field) => walk(settleProse(prose, option, field, resolution, diagnostics), point));
  return { ...book, targets, resolution, media: new Map(), externals: new Map(), code: [] };
}
