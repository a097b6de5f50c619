import { join } from "node:path";
import { inMiB, LIMITS } from "../common/limits.js";
import { decodeUrlPart, fragmentOf, isAbsoluteUrl, isScriptUrl, seenFrom, splitUrl } from "../common/url.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { rangeOf } from "../diagnostics/lines.js";
import { displayPath, type Origin, type Place } from "../diagnostics/origin.js";
import { resolveFrom } from "../host/paths.js";
import { typeset } from "../html/tex.js";
import { blocksOf, type OptionList, type Section } from "../model/book.js";
import type { LinkPlace, Manual } from "../model/manual.js";
import { type Formula, type HtmlElement, type Image, type Link, type Node, type Role, text } from "../model/nodes.js";
import { notableIn, notableInBlock, notableProseIn } from "../model/notable.js";
import { idFromName } from "../model/option-id.js";
import type { Resolution, ResolvedLink } from "../model/resolution.js";
import type { Target } from "../model/target.js";
import { walk } from "../model/walk.js";
import { rootFor } from "../settings/source-links.js";
import { labelOf, labelSourceOf } from "./labels.js";
import { type LinkContext, LinkFinder } from "./link-finder.js";
import { hasLocalIds, settleProse } from "./local-ids.js";

interface Unlabelled {
  target: Target;
  isBare?: boolean;
  origin: Origin;
}

/** Finds where links, roles and images lead, and gives empty links their labels. */
export class LinkResolver {
  readonly #finder: LinkFinder;
  readonly #code: Manual["code"][number][] = [];
  readonly #diagnostics: Diagnostics;
  readonly #resolution: Resolution;
  /** The id prefixes of the lists of options in or under each section. */
  readonly #optionPrefixes = new Map<Section, Set<string>>();
  readonly #prefixes = new Map<OptionList | Section, string[]>();
  readonly #unlabelled = new Map<Link, Unlabelled>();
  #addressLength = 0;

  constructor(private readonly context: LinkContext) {
    this.#finder = new LinkFinder(context);

    this.#diagnostics = context.project.diagnostics;
    this.#resolution = context.book.resolution;
    for (const { list, section } of context.book.lists) {
      for (let above: Section | undefined = section; above; above = above.parent)
        this.#optionPrefixes.set(above, (this.#optionPrefixes.get(above) ?? new Set<string>()).add(list.idPrefix));
    }
  }

  /** Resolves every link, and returns the code nodes found on the way, for `Manual.code`. */
  resolveAll(): Manual["code"] {
    const { sections, lists, root, footer } = this.context.book;

    for (const section of sections) {
      if (section.isGenerated) {
        walk(blocksOf(section), (node) => {
          if (node.type === "link" && node.address) this.#resolution.links.set(node, { address: node.address });
        });
        continue;
      }
      const { origin, title, subtitle = [] } = section;
      const place = { section, origin };
      this.#point(notableIn([...title, ...subtitle]), place);
      for (const block of blocksOf(section)) this.#point(notableInBlock(block), place);
    }
    for (const { list, section } of lists) {
      for (const { option, field, prose, nodes } of notableProseIn(list.options)) {
        if (prose.read().faults.length > 0 || nodes.some(hasLocalIds))
          settleProse(prose, option, field, this.#resolution, this.#diagnostics);
        this.#point(nodes, { section, origin: prose, list, option, field });
      }
    }
    if (footer) this.#point(notableIn(footer.blocks), { section: root, origin: footer.origin });
    for (const link of this.#unlabelled.keys()) this.#label(link, []);
    return this.#code;
  }

  #point(notable: readonly Node[], place: LinkPlace): void {
    for (const node of notable) {
      if (node.type === "code" || node.type === "inlineCode" || (node.type === "role" && node.name === "option"))
        this.#code.push({ node, place });
      else if (node.type === "math" || node.type === "inlineMath") this.#checkFormula(node, place);
      if (node.type !== "link" && node.type !== "image" && node.type !== "role" && node.type !== "htmlElement")
        continue;
      const resolved = this.#resolution.links.has(node) ? undefined : this.#resolveNode(node, place);
      if (resolved) this.#resolution.links.set(node, this.#admitted(resolved, node, place));
    }
  }

  #checkFormula(formula: Formula, { origin }: LinkPlace): void {
    const { fault } = typeset(formula);
    if (fault === undefined) return;
    const message = `this formula is shown as it is written: ${fault}`;
    const hint = "correct its TeX, or put it in backticks if it is no formula";
    this.#diagnostics.report("invalid-formula", message, origin.locate(rangeOf(formula)), hint);
  }

  /** Limits the total length of linked ids, since many short links to one long id would blow up the output. */
  #admitted(resolved: ResolvedLink, node: Node, { origin }: LinkPlace): ResolvedLink {
    const wasWithin = this.#addressLength <= LIMITS.bookTextBytes;
    this.#addressLength += resolved.address?.id.length ?? 0;
    if (!resolved.address || this.#addressLength <= LIMITS.bookTextBytes) return resolved;
    if (wasWithin) {
      const message = `the ids that links lead to add up to more than ${inMiB(LIMITS.bookTextBytes)}, so from here links are text`;
      this.#diagnostics.report("limit-exceeded", message, origin.locate(rangeOf(node)), "give the target a shorter id");
    }
    return { isDead: true };
  }

  /** Returns undefined for a node that stays as written. */
  #resolveNode(node: Link | Image | Role | HtmlElement, place: LinkPlace): ResolvedLink | undefined {
    if (node.type === "link") return this.#resolveLink(node, place);
    if (node.type === "image") return this.#resolveImage(node.url, node, place);
    if (node.type === "htmlElement") return node.tagName === "source" ? this.#resolveSource(node, place) : undefined;
    if (node.name === "manpage") return { url: this.context.manpageUrls.get(node.value) };
    return node.name === "option" ? this.#resolveOption(node, place) : undefined;
  }

  #resolveLink(link: Link, place: LinkPlace): ResolvedLink {
    const isEmpty = link.children.length === 0;

    const locate = (): Place => place.origin.locate(rangeOf(link));
    const found = this.#finder.find(link, place, locate);
    if ("target" in found) {
      if (isEmpty) this.#unlabelled.set(link, { ...found, origin: place.origin });
      return { address: found.target, isLabelled: isEmpty };
    }
    const label = isEmpty ? ("label" in found && found.label) || [text(decodeUrlPart(link.url))] : undefined;
    if ("page" in found) return { address: found.page, label };
    if ("url" in found) {
      const isDead = isScriptUrl(found.url);
      if (isDead)
        this.#diagnostics.report(
          "unsafe-url",
          "this URL could run code, so it is no link",
          locate(),
          "use an https: URL",
        );
      return { url: found.url, label, isLabelled: isEmpty && found.label !== undefined, isDead };
    }
    if (found.missing === "id" && this.context.book.isPart) {
      this.#diagnostics.warn("unknown-id", found.message, locate(), found.hint);
      return { label: label && [text(decodeUrlPart(link.url).replace(/^#(opt-)?/, ""))], isDead: true };
    }
    const code = found.missing === "id" && !place.section.conventions.isStandalone ? "unknown-id" : "dead-link";
    this.#diagnostics.report(code, found.message, locate(), found.hint);
    return { address: found.nearestPage, label, isDead: found.missing === "id" || link.reference !== undefined };
  }

  /** Resolves a picture's `<source>`. If one of its files is missing it is dropped, and the `<img>` is used. */
  #resolveSource(source: HtmlElement, place: LinkPlace): ResolvedLink {
    const written = [source.properties.srcSet ?? ""].flat().join(", ");
    let isDead = false;
    const url = written.replace(/([^\s,]\S*?)(,\s|\s[^,]*|,?$)/g, (_, file: string, size: string) => {
      const resolved = this.#resolveImage(file, source, place);
      isDead ||= resolved !== undefined && resolved.url === undefined;
      return (resolved?.url ?? file) + size;
    });
    return { url, isDead };
  }

  /** Returns undefined for a remote image, and a result without a URL if there is no file to publish. */
  #resolveImage(
    url: string,
    image: Node,
    { section: { conventions, page }, origin }: LinkPlace,
  ): ResolvedLink | undefined {
    const { project, media } = this.context;
    const { settings, files, publication } = project;
    const startsAtFolder = conventions.isFolderTheRoot && /^\/[^/]/.test(url);
    if (isAbsoluteUrl(url) && !startsAtFolder) return undefined;
    const { path } = splitUrl(url);
    const file = startsAtFolder ? join(rootFor(origin.file, settings), path) : resolveFrom(origin.file, path);
    const locate = (): Place => origin.locate(rangeOf(image));
    if (!files.permits(file, locate)) return {};
    if (files.isFile(file)) {
      const refusal = publication.refuseImage(file);
      if (!refusal) {
        const copy = media.addImage(file, locate);
        // An anchor may pick one view of an SVG file.
        return { url: copy && seenFrom(page, copy) + fragmentOf(url) };
      }
      const message = `${displayPath(file)} is ${refusal}, so it is not published`;
      const hint =
        refusal === "hidden"
          ? "move it to a path in which no name starts with a dot"
          : "name an image such as a PNG, JPEG or SVG file, or remove the ! to link to this one";
      this.#diagnostics.report("not-an-image", message, locate(), hint);
      return {};
    }
    const report = conventions.isStandalone ? "warn" : "report";
    this.#diagnostics[report](
      "missing-image",
      `there is no image ${displayPath(file)}`,
      locate(),
      files.hintForMissing(file, startsAtFolder ? undefined : origin.file),
    );
    return {};
  }

  /** The id prefixes to try for an `{option}` role, nearest first: its own list's, then those of enclosing sections. */
  #prefixesAt({ list, section }: LinkPlace): string[] {
    const known = this.#prefixes.get(list ?? section);
    if (known) return known;
    const prefixes = new Set(list ? [list.idPrefix] : []);
    for (let above: Section | undefined = section; above; above = above.parent)
      for (const prefix of this.#optionPrefixes.get(above) ?? []) prefixes.add(prefix);
    const nearestFirst = [...prefixes.add("opt-")];
    this.#prefixes.set(list ?? section, nearestFirst);
    return nearestFirst;
  }

  #resolveOption(role: Role, place: LinkPlace): ResolvedLink {
    const { book, externals } = this.context;
    const ids = this.#prefixesAt(place).map((prefix) => idFromName(prefix + role.value));
    const address = ids
      .map((id) => book.targets.ids.get(id) ?? book.targets.renamedOption(id))
      .find((found) => found?.kind === "option");
    return address ? { address } : { url: ids.map((id) => externals.get(id)).find((found) => found?.isOption)?.url };
  }

  /** Computes an empty link's label. `waiting` holds the links whose labels depend on it, to detect cycles. */
  #label(link: Link, waiting: Link[]): void {
    const unlabelled = this.#unlabelled.get(link);
    if (!unlabelled) return;
    const { target, isBare, origin } = unlabelled;
    const resolved = this.#resolution.resolvedLinkOf(link);
    if (waiting.includes(link) || waiting.length > LIMITS.nesting) {
      const message = `the label of "${target.id}" needs this link's own label`;
      const hint = "write a text between the brackets of this link";
      this.#diagnostics.report("label-cycle", message, origin.locate(rangeOf(link)), hint);
      resolved.label = [text(target.id)];
    } else {
      walk(labelSourceOf(target), (node) => {
        if (node.type === "link") this.#label(node, [...waiting, link]);
      });
      resolved.label ??= labelOf(target, this.#resolution, isBare);
    }
    this.#unlabelled.delete(link);
  }
}
