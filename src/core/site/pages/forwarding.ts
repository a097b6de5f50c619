import { impossibleStubs } from "../../addresses/former-pages.js";
import { fingerprintOf, type Route, type Shard, shardName, shardOf } from "../../addresses/protocol.js";
import { filled, inGaps, plural } from "../../common/strings.js";
import { encodeUrlPart, isHtmlName, isSitePath, pageUrl, topFrom } from "../../common/url.js";
import type { Diagnostics } from "../../diagnostics/collector.js";
import { html, type Markup } from "../../html/markup.js";
import type { Address } from "../../model/address.js";
import type { Target } from "../../model/target.js";
import type { Targets } from "../../model/targets.js";
import type { Words } from "../../model/words.js";
import { ENGLISH } from "../../model/words.js";
import type { OutputFile } from "../output.js";
import { NO_INDEX, stubPage } from "../stub.js";
import { dataFile, themeFile } from "./assets.js";
import type { Layout, Page } from "./layout.js";

const IDS_PER_SHARD = 400;
const MOST_FINGERPRINTS = 500;
const SCRIPT = "docbuild-forward.js";

/** The index of a folder is also asked for by the folder's name. */
const pathsOf = (page: string): string[] =>
  page.endsWith("/index.html") ? [page, page.replace(/index\.html$/, "")] : [page];

/** The stub for a page that redirects out of the book. Its script keeps the URL's anchor. */
const departureStub = (url: string): string =>
  stubPage({
    language: "en",
    title: ENGLISH.hasMoved,
    head: html`${NO_INDEX}\n<meta http-equiv="refresh" content="0; url=${url}"/>`,
    body: html`<h1>${ENGLISH.hasMoved}</h1><p>${inGaps(ENGLISH.nowAt, html`<a href="${url}">${url}</a>`)}</p><script>if (location.hash) location.replace(document.links[0].href.split("#")[0] + location.hash)</script>`,
  });

const MOST_RULES = 2000;

/** Warns if docbuild's own `_redirects` among `files` has more rules than Cloudflare Pages reads. */
export function checkRuleCount(files: readonly OutputFile[], diagnostics: Diagnostics): void {
  const count = files.find(({ path }) => path === "_redirects")?.ruleCount ?? 0;
  if (count <= MOST_RULES) return;
  const message = `_redirects has ${plural(count, "rule")}, and Cloudflare Pages takes only ${plural(MOST_RULES, "rule")}`;
  const hint =
    "there, give a shorter one with --static, since the stubs forward readers too; elsewhere, --ignore too-many-redirects";
  diagnostics.report("too-many-redirects", message, undefined, hint);
}

/** A `Shard` whose routes are still targets or option ids. That saves memory, as all shards are held at once. */
interface ShardPlan {
  routes: (Target | Route)[];
  options: (string | Route)[];
}

/** All that makes an address lead to its content: the look-up tables, the stubs, and `_redirects`. */
export class Forwarding {
  /** The pages that were published and are gone, each with what a link to the page alone should show. */
  readonly formerPages = new Map<string, Address | undefined>();
  /** The former pages that lead out of the site, each with its URL. */
  readonly #departed = new Map<string, string>();
  /** The former pages whose names differ from live ones only in letter case. Not every file system can hold both. */
  readonly #respelled = new Map<string, string>();
  readonly #layout: Layout;
  readonly #shardCount: number;
  #shards?: ShardPlan[];

  constructor(
    private readonly targets: Targets,
    layouts: readonly [Layout, ...Layout[]],
    private readonly locale: { words: Words; language: string },
  ) {
    [this.#layout] = layouts;
    this.#shardCount =
      2 ** Math.max(0, Math.ceil(Math.log2((targets.ids.size + targets.generated.size) / IDS_PER_SHARD)));
    const live = new Map(layouts.flatMap(({ pages }) => pages.map(({ name }) => [name.toLowerCase(), name])));
    for (const { from, target, url } of targets.forwards) {
      if (from.id || !isSitePath(from.page)) continue;
      const twin = live.get(from.page.toLowerCase());
      if (twin === undefined && url) this.#departed.set(from.page, url);
      else if (twin === undefined) this.formerPages.set(from.page, target);
      else if (twin !== from.page) this.#respelled.set(from.page, twin);
    }
  }

  /** The forwarding script's tag. It blocks rendering, so that a page that redirects is never shown. */
  script(page?: Page): Markup {
    const own = page && this.#fingerprintsOn(page);
    return html`<script src="${topFrom(page?.name ?? "")}assets/${SCRIPT}" data-shards="${this.#shardCount}" data-page="${page?.name ?? ""}" data-declared="${page?.declared ?? ""}"${own && html` data-own="${own.join(" ")}"`}></script>`;
  }

  /**
   * Hashes of a page's own ids, which spare the script a lookup. Only declared pages, where old links arrive, get them.
   */
  #fingerprintsOn(page: Page): string[] | undefined {
    if (this.#layout.kind !== "split" || page.name !== page.declared) return undefined;
    const own: string[] = [];
    for (const { id, container } of this.targets.on(page.declared))
      if (this.#layout.homes.get(container) === page) own.push(id);
    return own.length > MOST_FINGERPRINTS ? undefined : own.map(fingerprintOf);
  }

  /** `root` is the site's path on its host. Without one, `_redirects` has nixos-render-docs's relative paths. */
  files(root = ""): OutputFile[] {
    const shards = Array.from({ length: this.#shardCount }, (_, shard) =>
      dataFile(shardName(shard), () => this.#shard(shard)),
    );
    const former = [...this.formerPages].map(([name, start]) => ({
      name,
      page: (start && this.#layout.pageOf(start)) ?? (this.#layout.pages[0] as Page),
      start,
    }));
    const impossible = impossibleStubs(this.targets);
    const stubs = former
      .filter(({ name }) => isHtmlName(name) && !impossible.has(name))
      .map(
        ({ name, page, start }): OutputFile => ({
          path: name,
          yields: "loudly",
          render: () => this.#stub(name, page, start),
        }),
      );
    const lines = former.flatMap(({ name, page }) =>
      pathsOf(name).map((path) => `${root}${encodeUrlPart(path)} ${root}${pageUrl(page.name)} 301\n`),
    );
    for (const [name, page] of this.#respelled)
      lines.push(`${root}${encodeUrlPart(name)} ${root}${pageUrl(page)} 301\n`);
    for (const [name, url] of this.#departed) {
      if (isHtmlName(name)) stubs.push({ path: name, yields: "loudly", render: () => departureStub(url) });
      if (/^https?:\/\/\S+$/.test(url))
        lines.push(...pathsOf(name).map((path) => `${root}${encodeUrlPart(path)} ${url} 301\n`));
    }
    const rules: OutputFile[] =
      lines.length > 0
        ? [{ path: "_redirects", yields: "loudly", ruleCount: lines.length, render: () => lines.join("") }]
        : [];
    return [themeFile(SCRIPT), ...shards, ...stubs, ...rules];
  }

  #stub(name: string, page: Page, start: Address | undefined): string {
    const root = topFrom(name);
    const href = root + pageUrl(page.name, start && start.id !== page.start.id ? start.id : "");
    const { words, language } = this.locale;
    return stubPage({
      language,
      title: filled(words.movedTo, page.title),
      head: html`${NO_INDEX}\n<script src="${root}assets/${SCRIPT}" data-shards="${this.#shardCount}" data-page="${name}" data-declared="${start?.page ?? name}" data-otherwise="${href}"></script>`,
      href,
      body: html`<h1>${words.hasMoved}</h1><p>${inGaps(words.nowAt, html`<a href="${href}">${page.title}</a>`)}</p>`,
    });
  }

  #pageNameOf(target: Target): string {
    return this.#layout.homes.get(target.container)?.name ?? target.page;
  }

  #shard(index: number): Shard {
    const routeOf = (entry: Target | Route): Route => {
      if (Array.isArray(entry)) return entry;
      const { id, page, kind } = entry;
      const isRemoved = kind === "removed" || (kind === "option" && entry.list?.isRetired);
      return isRemoved ? [id, page, this.#pageNameOf(entry), id, 1] : [id, page, this.#pageNameOf(entry)];
    };
    const { ids } = this.targets;
    const { routes, options } = this.#plans()[index] as ShardPlan;
    return {
      routes: routes.map(routeOf),
      options: options.map((entry) => routeOf(typeof entry === "string" ? (ids.options.get(entry) as Target) : entry)),
    };
  }

  #plans(): ShardPlan[] {
    if (this.#shards) return this.#shards;
    const shards: ShardPlan[] = Array.from({ length: this.#shardCount }, () => ({ routes: [], options: [] }));
    const planOf = (id: string): ShardPlan => shards[shardOf(id, this.#shardCount)] as ShardPlan;
    const { ids, generated, forwards } = this.targets;
    for (const target of [...ids.besideOptions.values(), ...[...generated.values()].flat()])
      planOf(target.id).routes.push(target);
    const prefixes = new Set<string>();
    for (const target of ids.options.all()) {
      const { id } = target;
      planOf(id).options.push(id);
      for (let end = id.lastIndexOf("."); end > 0; end = id.lastIndexOf(".", end - 1)) {
        const prefix = id.slice(0, end);
        if (prefixes.has(prefix)) break;
        prefixes.add(prefix);
        if (ids.has(prefix)) continue;
        const group = this.#layout.optionGroups.get(prefix);
        planOf(prefix).options.push(
          group?.page ? [prefix, "", group.page.name, group.id ?? ""] : [prefix, "", this.#pageNameOf(target), id],
        );
      }
    }
    for (const {
      from: { page, id },
      target,
    } of forwards)
      if (id && target) planOf(id).routes.push([id, page, this.#pageNameOf(target), target.id]);
    this.#shards = shards;
    return shards;
  }
}
