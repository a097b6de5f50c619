import { join } from "node:path";
import { LIMITS } from "../common/limits.js";
import { decodeUrlPart, isAbsoluteUrl, isScriptUrl, splitUrl } from "../common/url.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { rangeOf } from "../diagnostics/lines.js";
import { displayPath, type Origin, type Place } from "../diagnostics/origin.js";
import { resolveFrom } from "../host/paths.js";
import { blocksOf } from "../model/book.js";
import { type Image, type Link, type Node, type Role, text } from "../model/nodes.js";
import { forEachProse } from "../model/option.js";
import { idFromName } from "../model/option-id.js";
import type { Lead, Resolution } from "../model/resolution.js";
import type { Target } from "../model/targets.js";
import { walk } from "../model/walk.js";
import { labelOf, labelSourceOf } from "./labels.js";
import { LinkFinder, type LinkPlace, type LinkWorld } from "./link-finder.js";
import { settleProse } from "./local-ids.js";

interface Unlabelled {
  target: Target;
  isBare?: boolean;
  origin: Origin;
}

/** Finds where links, roles and images lead, and gives empty links their labels. */
export class LinkResolver {
  readonly #finder: LinkFinder;
  readonly #diagnostics: Diagnostics;
  readonly #resolution: Resolution;
  readonly #optionPrefixes: string[];
  readonly #unlabelled = new Map<Link, Unlabelled>();

  constructor(private readonly world: LinkWorld) {
    this.#finder = new LinkFinder(world);
    this.#diagnostics = world.project.diagnostics;
    this.#resolution = world.book.resolution;
    this.#optionPrefixes = [...new Set([...world.book.lists.map(({ list }) => list.idPrefix), "opt-"])];
  }

  resolveAll(): void {
    const { sections, lists } = this.world.book;
    for (const section of sections) {
      const { origin, title, subtitle = [] } = section;
      this.#point([...title, ...subtitle, ...blocksOf(section)], { section, origin });
    }
    for (const { list, section } of lists) {
      for (const option of list.options) {
        forEachProse(option, (origin, field) => {
          this.#point(settleProse(origin, option, field, this.#resolution, this.#diagnostics), {
            section,
            origin,
            list,
          });
        });
      }
    }
    for (const link of this.#unlabelled.keys()) this.#label(link, []);
  }

  #point(nodes: readonly Node[], place: LinkPlace): void {
    walk(nodes, (node) => {
      if (node.type !== "link" && node.type !== "image" && node.type !== "role") return;
      const lead = this.#resolution.leads.has(node) ? undefined : this.#leadOf(node, place);
      if (lead) this.#resolution.leads.set(node, lead);
    });
  }

  /** Undefined if it stays as it is written. */
  #leadOf(node: Link | Image | Role, place: LinkPlace): Lead | undefined {
    if (node.type === "link") return this.#leadOfLink(node, place);
    if (node.type === "image") return this.#leadOfImage(node, place);
    if (node.name === "manpage") return { url: this.world.manpageUrls.get(node.value) };
    return node.name === "option" ? this.#leadOfOption(node, place) : undefined;
  }

  #leadOfLink(link: Link, place: LinkPlace): Lead | undefined {
    const isEmpty = link.children.length === 0;
    if (!isEmpty && !link.reference && link.url.startsWith("https://")) return undefined;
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
    const code = found.missing === "id" ? place.section.conventions.unknownId : "dead-link";
    this.#diagnostics.report(code, found.message, locate(), found.hint);
    return { address: found.nearestPage, label, isDead: found.missing === "id" || link.reference !== undefined };
  }

  #leadOfImage(image: Image, { section: { conventions }, origin }: LinkPlace): Lead | undefined {
    const { settings, files } = this.world.project;
    const startsAtFolder = conventions.isFolderTheRoot && /^\/[^/]/.test(image.url);
    if (isAbsoluteUrl(image.url) && !startsAtFolder) return undefined;
    const { path } = splitUrl(image.url);
    const file = startsAtFolder ? join(settings.folder, path) : resolveFrom(origin.file, path);
    const locate = (): Place => origin.locate(rangeOf(image));
    if (!files.permits(file, locate)) return undefined;
    if (files.isFile(file)) return { url: this.world.media.addImage(file, locate) };
    const report = conventions.missingImage === "error" ? "report" : "warn";
    this.#diagnostics[report](
      "missing-image",
      `there is no image ${displayPath(file)}`,
      locate(),
      files.hintForMissing(file),
    );
    return undefined;
  }

  /** In an option's text, the options of its own list come first. */
  #leadOfOption(role: Role, { list }: LinkPlace): Lead {
    const { book, externals } = this.world;
    const prefixes = list?.idPrefix ? [list.idPrefix, ...this.#optionPrefixes] : this.#optionPrefixes;
    const ids = prefixes.map((prefix) => idFromName(prefix + role.value));
    const address = ids.map((id) => book.targets.ids.get(id)).find((found) => found?.kind === "option");
    return address ? { address } : { url: ids.map((id) => externals.get(id)).find((found) => found?.isOption)?.url };
  }

  /** `waiting` are the links whose labels need this one. */
  #label(link: Link, waiting: Link[]): void {
    const unlabelled = this.#unlabelled.get(link);
    if (!unlabelled) return;
    const { target, isBare, origin } = unlabelled;
    const lead = this.#resolution.leadOf(link);
    if (waiting.includes(link) || waiting.length > LIMITS.nesting) {
      const message = `the label of "${target.id}" needs this link's own label`;
      const hint = "write a text between the brackets of this link";
      this.#diagnostics.report("label-cycle", message, origin.locate(rangeOf(link)), hint);
      lead.label = [text(target.id)];
    } else {
      walk(labelSourceOf(target), (node) => {
        if (node.type === "link") this.#label(node, [...waiting, link]);
      });
      lead.label ??= labelOf(target, this.#resolution, isBare);
    }
    this.#unlabelled.delete(link);
  }
}
