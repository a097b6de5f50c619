import { join } from "node:path";
import type { Diagnostics } from "../diagnostics/collector.js";
import { displayPath, type Place } from "../diagnostics/origin.js";
import { LIMITS } from "../limits.js";
import { resolveFrom } from "../read/paths.js";
import { type Image, type Link, type Node, type Range, type Role, text } from "../tree/nodes.js";
import { idFromName } from "../tree/option-id.js";
import { decodeUrlPart, isAbsoluteUrl, isScriptUrl, splitUrl } from "../tree/url.js";
import { walk } from "../tree/walk.js";
import { labelOf, labelSourceOf } from "./labels.js";
import { LinkFinder, type LinkPlace, type LinkWorld } from "./link-finder.js";
import { linkManpage, type ManpageUrls } from "./manpages.js";
import { blocksOf } from "./model.js";
import type { Target } from "./targets.js";

export interface TextPlace extends LinkPlace {
  locate(at?: Range): Place;
  /** Of the list that it stands in, whose options an `{option}` role means first. */
  idPrefix?: string;
}

interface Unlabelled {
  target: Target;
  isBare?: boolean;
  place: TextPlace;
}

/** Whether only the whole book can tell what becomes of a node. */
export function needsBook(node: Node): boolean {
  if (node.type === "link")
    return !node.address && !(isAbsoluteUrl(node.url) && node.children.length > 0 && !isScriptUrl(node.url));
  return node.type === "image" || (node.type === "role" && node.name === "option");
}

/** Points links, roles and images at their targets, and gives empty links their labels. */
export class LinkResolver {
  readonly #finder: LinkFinder;
  readonly #diagnostics: Diagnostics;
  readonly #optionPrefixes: string[];
  readonly #unlabelled = new Map<Link, Unlabelled>();

  constructor(
    private readonly world: LinkWorld,
    private readonly manpageUrls: ManpageUrls,
  ) {
    this.#finder = new LinkFinder(world);
    this.#diagnostics = world.inputs.diagnostics;
    this.#optionPrefixes = [
      ...new Set([...world.book.lists.map(({ list }) => list.file.source.request.idPrefix), "opt-"]),
    ];
  }

  resolveBook(): void {
    for (const section of this.world.book.sections) {
      const { origin, title, subtitle = [] } = section;
      const place: TextPlace = { section, file: origin.file, isInOption: false, locate: (at) => origin.locate(at) };
      this.#point([...title, ...subtitle, ...blocksOf(section)], place);
    }
    this.#labelAll();
  }

  /** For texts outside the outline. The book comes first, since its titles are their labels. */
  resolve(nodes: readonly Node[], place: TextPlace): void {
    this.#point(nodes, place);
    this.#labelAll();
  }

  #point(nodes: readonly Node[], place: TextPlace): void {
    walk(nodes, (node) => {
      if (node.type === "link" && !node.address) this.#pointLink(node, place);
      else if (node.type === "image") this.#pointImage(node, place);
      else if (node.type === "role" && node.name === "manpage") linkManpage(node, this.manpageUrls);
      else if (node.type === "role" && node.name === "option") this.#pointOption(node, place);
    });
  }

  #pointLink(link: Link, place: TextPlace): void {
    const locate = (): Place => place.locate(link.at);
    const isEmpty = link.children.length === 0;
    const found = this.#finder.find(link, place, locate);
    if ("target" in found) {
      link.address = { page: found.target.page, id: found.target.id };
      if (isEmpty) this.#unlabelled.set(link, { ...found, place });
      return;
    }
    if (isEmpty) link.children = ("label" in found && found.label) || [text(decodeUrlPart(link.url))];
    if ("page" in found) link.address = found.page;
    else if ("url" in found) {
      link.url = found.url;
      link.isLabelled = isEmpty && found.label !== undefined;
      link.isDead = isScriptUrl(link.url);
      if (link.isDead)
        this.#diagnostics.report(
          "unsafe-url",
          "this URL could run code, so it is no link",
          locate(),
          "use an https: URL",
        );
    } else {
      link.address = found.nearestPage;
      link.isDead = found.missing === "id" || link.reference !== undefined;
      const isError = found.missing === "id" && !this.world.book.isPlain;
      this.#diagnostics.report(isError ? "unknown-id" : "dead-link", found.message, locate(), found.hint);
    }
  }

  #pointImage(image: Image, place: TextPlace): void {
    const { book, settings, inputs, media } = this.world;
    const startsAtFolder = book.isPlain && /^\/[^/]/.test(image.url);
    if (isAbsoluteUrl(image.url) && !startsAtFolder) return;
    const { path } = splitUrl(image.url);
    const file = startsAtFolder ? join(settings.folder, path) : resolveFrom(place.file, path);
    const locate = (): Place => place.locate(image.at);
    if (!inputs.permits(file, locate)) return;
    if (inputs.isFile(file)) image.url = media.addImage(file, locate) ?? image.url;
    else {
      const report = book.isPlain ? "warn" : "report";
      this.#diagnostics[report](
        "missing-image",
        `there is no image ${displayPath(file)}`,
        locate(),
        inputs.hintForMissing(file),
      );
    }
  }

  #pointOption(role: Role, { idPrefix }: TextPlace): void {
    const { targets, externals } = this.world;
    const ids = (idPrefix ? [idPrefix, ...this.#optionPrefixes] : this.#optionPrefixes).map((prefix) =>
      idFromName(prefix + role.value),
    );
    const target = ids.map((id) => targets.ids.get(id)).find((found) => found?.kind === "option");
    if (target) role.address = { page: target.page, id: target.id };
    else role.url = ids.map((id) => externals.get(id)).find((found) => found?.isOption)?.url;
  }

  #labelAll(): void {
    for (const link of this.#unlabelled.keys()) this.#label(link, []);
  }

  /** `waiting` are the links whose labels need this one. */
  #label(link: Link, waiting: Link[]): void {
    const unlabelled = this.#unlabelled.get(link);
    if (!unlabelled) return;
    const { target, isBare, place } = unlabelled;
    if (waiting.includes(link) || waiting.length > LIMITS.nesting) {
      const message = `the label of "${target.id}" needs this link's own label`;
      this.#diagnostics.report(
        "label-cycle",
        message,
        place.locate(link.at),
        "write a text between the brackets of this link",
      );
      link.children = [text(target.id)];
    } else {
      walk(labelSourceOf(target), (node) => {
        if (node.type === "link") this.#label(node, [...waiting, link]);
      });
      if (this.#unlabelled.has(link)) link.children = labelOf(target, isBare);
    }
    link.isLabelled = true;
    this.#unlabelled.delete(link);
  }
}
