import { join, posix } from "node:path";
import { mapAt } from "../common/collections.js";
import { memoize } from "../common/memoize.js";
import { isMarkdownName } from "../common/names.js";
import { decodeUrlPart, folderOf, fragmentOf, isAbsoluteUrl, seenFrom, splitUrl } from "../common/url.js";
import type { Origin, Request } from "../diagnostics/origin.js";
import { nearest, Suggester } from "../diagnostics/suggest.js";
import { isInside, resolveFrom, statOf, wayTo } from "../host/paths.js";
import { allFiles } from "../host/publication.js";
import type { Address } from "../model/address.js";
import type { Section } from "../model/book.js";
import type { ExternalTarget, LinkPlace, NamedBook } from "../model/manual.js";
import type { Inline, Link } from "../model/nodes.js";
import type { OptionIndex } from "../model/option-targets.js";
import type { Target } from "../model/target.js";
import { termKey } from "../model/targets.js";
import type { Project } from "../settings/project.js";
import { linkToSource, rootFor } from "../settings/source-links.js";
import { scopeOf } from "./ids.js";
import type { ManpageUrls } from "./manpages.js";
import type { Media } from "./media.js";
import { githubSlugOf, optionIdMeantBy } from "./slugs.js";

/** Where a link leads. `isBare` asks for a title in place of a label. */
export type LinkDestination =
  | { target: Target; isBare?: boolean }
  | { page: Address }
  | { url: string; label?: Inline[] }
  | { missing: "id" | "link"; message: string; hint: string; nearestPage?: Address };

export interface LinkContext {
  book: NamedBook;
  externals: ReadonlyMap<string, ExternalTarget>;
  manpageUrls: ManpageUrls;
  media: Media;
  /** The files of the site that are no pages. */
  sitePaths: ReadonlySet<string>;
  project: Project;
}

const UNCOPIED = {
  folder: "a folder",
  hidden: "a hidden file",
  outside: "a file outside the manual's folder",
  markdown: "a Markdown file that is no page",
};

/** A removal notice keeps outside links working, but the book's own links to it must be reported. */
const isLinkable = (target: Target | undefined): target is Target => target !== undefined && target.kind !== "removed";

/** By the dead id. A search among all options is slow, and a dead link outlasts many edits. */
const nearestOptionIds = memoize((_: OptionIndex) => new Map<string, string | undefined>());

/** Works out where a link leads. */
export class LinkFinder {
  readonly #suggester = new Suggester();
  #slugs?: Map<Origin | Section, Map<string, Target>>;
  #labels?: Map<string, string>;
  #staticFiles?: ReadonlySet<string>;

  constructor(private readonly context: LinkContext) {}

  find({ url, reference }: Link, place: LinkPlace, request: Request): LinkDestination {
    const { targets } = this.context.book;
    const { settings, files } = this.context.project;
    const { conventions } = place.section;
    if (reference === "term") {
      const target = targets.terms.get(termKey(url));
      return target
        ? { target }
        : { missing: "id", message: `no glossary has the term "${url}"`, hint: "add it to a {glossary}" };
    }
    if (reference === "ref") return { ...this.#byId(this.#label(url) ?? url.toLowerCase(), place), isBare: true };
    if (!reference && url.length > 1 && url.startsWith("#")) return this.#byId(decodeUrlPart(url.slice(1)), place);
    if (url.startsWith("path:") && !place.list) return this.#byPath(url.slice("path:".length), place, request);
    if (url.startsWith("project:"))
      return this.find({ type: "link", url: url.slice("project:".length), children: [] }, place, request);
    const { path, query, anchor } = reference ? { path: url, query: "", anchor: "" } : splitUrl(url);
    const startsAtFolder = (conventions.isFolderTheRoot || reference === "doc") && /^\/[^/]/.test(url);
    if ((isAbsoluteUrl(url) && !startsAtFolder) || !path) return { url };
    const page = posix.join(folderOf(place.section.page), path);
    // A folder's address stands for its index.
    const index = posix.join(page, "index.html");
    const onPage = this.#onPage(url, conventions.hasFolderUrls && this.#isPage(index) ? index : page, anchor, query);
    if (onPage) return onPage;
    const file = startsAtFolder
      ? join(rootFor(place.origin.file, settings), path)
      : resolveFrom(place.origin.file, path);
    const found = place.list
      ? this.#fromDescription(url, place.section)
      : (this.#inMarkdown(url, file, anchor) ??
        this.#localFile(url, file, place, request) ??
        (startsAtFolder ? this.#fromTopFolder(url, place.origin.file) : undefined));
    if (found) return found;
    // MyST accepts a label in place of a path. In other dialects, a path that is an id suggests a forgotten #.
    const meant = anchor ? undefined : (targets.ids.get(path) ?? targets.ids.get(`opt-${path}`));
    if (meant?.id === path && conventions.hasBareLabels) return { target: meant, isBare: true };
    if (startsAtFolder && !reference) return { url };
    const hint = place.list
      ? "write a whole URL, or #id for a place in this manual"
      : files.hintForMissing(file, startsAtFolder ? undefined : place.origin.file);
    const message = `the link to ${decodeUrlPart(url)} leads nowhere`;
    const guess = meant ? `#${meant.id}` : /^[\w.-]+\.(com|org|net|io|dev)\//.test(url) && `https://${url}`;
    return { missing: "link", message, hint: guess ? `did you mean ${guess}?` : hint };
  }

  /** The id that one of MyST's labels names. Their letter case does not matter. */
  #label(written: string): string | undefined {
    const { ids } = this.context.book.targets;
    if (ids.has(written)) return written;
    this.#labels ??= new Map(ids.keys().map((id) => [id.toLowerCase(), id]));
    return ids.has(written.toLowerCase()) ? written.toLowerCase() : this.#labels.get(written.toLowerCase());
  }

  /** MyST's `path:` names a file to download, even one of Markdown. */
  #byPath(url: string, place: LinkPlace, request: Request): LinkDestination {
    const { settings, files } = this.context.project;
    const { path } = splitUrl(url);
    const file = path.startsWith("/") ? join(settings.folder, path) : resolveFrom(place.origin.file, path);
    const found = this.#localFile(url, file, place, request, true);
    if (found) return found;
    return { missing: "link", message: `the link to ${path} leads nowhere`, hint: files.hintForMissing(file) };
  }

  #byId(id: string, { section, list }: LinkPlace): LinkDestination {
    const { book, externals } = this.context;
    const { targets } = book;
    const { isStandalone, topAnchors } = section.conventions;
    const scope = list ? undefined : scopeOf(section);
    const target =
      (scope && targets.local.get(scope)?.get(id)) ??
      (book.optionSlugs && targets.optionOnceAt({ page: section.page, id })) ??
      targets.ids.get(id) ??
      (scope && this.#inFile(scope, id)) ??
      (isStandalone ? targets.at({ page: section.page, id }) : targets.named(id));
    if (isLinkable(target)) return { target };
    const external = externals.get(id);
    if (external) return external;
    if (topAnchors.includes(id)) return { url: "#" };
    // Editors differ in whether they save accents composed (NFC) or decomposed (NFD).
    const respelled = targets.named(id.normalize("NFC")) ?? targets.named(id.normalize("NFD"));
    if (isLinkable(respelled) && respelled.id !== id) return { target: respelled };
    const labelled = section.conventions.hasBareLabels ? targets.named(this.#label(id)) : undefined;
    if (isLinkable(labelled)) return { target: labelled };
    const successor = targets.renamedOption(id) ?? (list && isStandalone && targets.named(optionIdMeantBy(id, list)));
    if (successor) return { target: successor };
    const renamed = targets.forwardsOf(id).find(({ kind }) => kind === "recorded")?.target?.id;
    const hint = renamed ? `it is called "${renamed}" now` : this.#suggest(id, scope);
    return { missing: "id", message: `nothing has the id "${id}"`, hint };
  }

  /** Looks up an anchor in one file, ignoring letter case as GitHub does. */
  #inFile(scope: Origin | Section, id: string): Target | undefined {
    const own = this.context.book.targets.local.get(scope);
    return (
      own?.get(id) ??
      this.#unusedSlugs().get(scope)?.get(id) ??
      own?.get(id.toLowerCase().replace(/^user-content-/, ""))
    );
  }

  /** GitHub's slugs for headings that have explicit ids. Built lazily, since few books link to them. */
  #unusedSlugs(): Map<Origin | Section, Map<string, Target>> {
    if (this.#slugs) return this.#slugs;
    const { sections, targets } = this.context.book;
    this.#slugs = new Map();
    for (const section of sections.toReversed()) {
      const target = targets.of(section);
      if (target.naming === "authored") mapAt(this.#slugs, section.origin).set(githubSlugOf(section), target);
    }
    return this.#slugs;
  }

  #suggest(id: string, scope?: Origin | Section): string {
    const { local } = this.context.book.targets;
    const own = scope && local.get(scope);
    const similar = (own && this.#suggester.nearest(id, own)) ?? this.#nearestInBook(id);
    if (similar) return `did you mean "${similar}"?`;
    if (this.context.book.files.size > 0) return "link to an id that exists, or remove the link";
    return "if it is in another manual, give --external INVENTORY=URL; until then, the link's text is shown";
  }

  #nearestInBook(id: string): string | undefined {
    const { besideOptions, options } = this.context.book.targets.ids;
    const known = nearestOptionIds(options.index);
    if (!known.has(id)) known.set(id, this.#suggester.nearest(id, options.index.numbers));
    return nearest(id, [this.#suggester.nearest(id, besideOptions) ?? [], known.get(id) ?? []].flat());
  }

  /** A hand-written link to a declared or a former page, or to another file of the site. */
  #onPage(url: string, page: string, id: string, query: string): LinkDestination | undefined {
    const { pages, targets } = this.context.book;
    if (targets.forwardAt({ page, id: "" })?.url) return { url };
    if (!pages.has(page) && !targets.formerPages.has(page)) {
      return this.#isStatic(page) || this.context.sitePaths.has(page) ? { url } : undefined;
    }
    const target = targets.follow({ page, id });
    if (query && (target || !id)) return { url };
    if (!id && pages.has(page)) return { page: { page, id } };
    return isLinkable(target)
      ? { target }
      : {
          missing: "link",
          message: `the link to ${url} leads nowhere: nothing has the id "${id}"`,
          hint: this.#suggest(id),
        };
  }

  #isPage(page: string): boolean {
    return this.context.book.pages.has(page) || this.context.book.targets.formerPages.has(page);
  }

  #isStatic(path: string): boolean {
    const { settings, publication } = this.context.project;
    if (!settings.static) return false;
    this.#staticFiles ??= new Set(allFiles(publication.find(settings.static, { use: "static" })));
    return this.#staticFiles.has(join(settings.static, path));
  }

  /** In another tool's site, descriptions were pasted into their page's file, so their links start there. */
  #fromDescription(url: string, { page }: Section): LinkDestination | undefined {
    const { files, optionSlugs } = this.context.book;
    const [file] = (optionSlugs && [...files].find(([, section]) => section.page === page)) ?? [];
    const { path, anchor } = splitUrl(url);
    return file === undefined ? undefined : this.#inMarkdown(url, resolveFrom(file, path), anchor);
  }

  /** Guides in a folder such as docs/ are often written as a site of their own, whose `/` is that folder. */
  #fromTopFolder(url: string, file: string): LinkDestination | undefined {
    const root = rootFor(file, this.context.project.settings);
    const { path, anchor } = splitUrl(url);
    return this.#inMarkdown(url, join(root, wayTo(root, file).split("/")[0] as string, path), anchor);
  }

  #inMarkdown(url: string, path: string, id: string): LinkDestination | undefined {
    const { files, targets } = this.context.book;
    const names = [path, `${path}.md`, ...["index.md", "README.md", "readme.md"].map((name) => join(path, name))];
    const section = names.map((name) => files.get(name)).find((found) => found);
    if (!section) return undefined;
    const target = id
      ? (this.#inFile(section.origin, id) ??
        targets.optionOnceAt({ page: section.page, id }) ??
        targets.ids.get(id) ??
        targets.optionOnceAt({ page: section.page, id: id.toLowerCase() }))
      : targets.of(section);
    if (target) return { target, isBare: !id };
    const message = `the link to ${url} leads nowhere: that file has no anchor "${id}"`;
    return {
      missing: "link",
      message,
      hint: this.#suggest(id, section.origin),
      nearestPage: targets.of(section),
    };
  }

  /** Resolves a link to a local file. Only the project's own, visible files are published, whatever a link names. */
  #localFile(
    url: string,
    file: string,
    { section }: LinkPlace,
    request: Request,
    isDownload = false,
  ): LinkDestination | undefined {
    const { project, media } = this.context;
    const { settings, files, publication } = project;
    const isFile = files.isFile(file);
    if (!isFile && !statOf(file)) return undefined;
    if (files.confinement?.isStrict && !files.permits(file, request)) return { url };
    if (publication.isExcluded(file)) {
      const hint = 'remove the link, or narrow the pattern of "exclude"';
      return { missing: "link", message: `the link to ${url} names a file that is excluded`, hint };
    }
    const fragment = fragmentOf(url);
    // A file that lies among the pages of another tool's site is published with them.
    const { attachmentFolder } = this.context.book;
    const isAttached = isFile && attachmentFolder && isInside(attachmentFolder, file) && !isMarkdownName(file);
    const shownAt = isAttached ? undefined : linkToSource(file, settings.sourceUrl, project).url;
    if (shownAt) return { url: shownAt + fragment };
    const refusal = isFile ? publication.refuseLink(file, isDownload) : "folder";
    if (!refusal) {
      const copy = media.addDownload(file, request);
      return { url: copy ? seenFrom(section.page, copy) + fragment : url };
    }
    const { files: sections, targets } = this.context.book;
    const firstPage = isFile ? undefined : [...sections].find(([path]) => isInside(file, path))?.[1];
    if (firstPage) return { target: targets.of(firstPage), isBare: true };
    const remedy = `link to the repository with ${settings.sourceUrl ? "--source-root" : "--source-url"}`;
    return {
      missing: "link",
      message: `the link to ${url} names ${UNCOPIED[refusal]}, which is not copied`,
      hint: refusal === "markdown" ? `add it to the outline, or ${remedy}` : remedy,
    };
  }
}
