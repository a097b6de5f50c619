import { basename, dirname, extname, join } from "node:path";
import ignore from "ignore";
import type { Assembler, ExtendedOutline, Loaded, OutlineEntry, SourceReader } from "../../core/book/assembler.js";
import { attachmentsIn } from "../../core/book/attachments.js";
import { markdownIn } from "../../core/book/folder-scan.js";
import { append } from "../../core/common/collections.js";
import { isMarkdownName } from "../../core/common/names.js";
import { isPageName } from "../../core/common/url.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { isInside, resolveFrom, statOf, wayTo } from "../../core/host/paths.js";
import { allFiles, type Folder } from "../../core/host/publication.js";
import { addSection, type Section } from "../../core/model/book.js";
import { type ListItem, paragraph, text } from "../../core/model/nodes.js";
import { walk } from "../../core/model/walk.js";
import type { Project } from "../../core/settings/project.js";
import { indexFilesIn, isIndexName, optionSlugsIn, pageOf, redirectsOf } from "./addresses.js";
import { dialectOf } from "./dialect.js";
import type { MkdocsYml } from "./mkdocs-yml.js";
import { labelsAreTitles, type NavEntry, NavReader, titleOfName } from "./nav.js";
import { reportUnsupported } from "./unsupported.js";
import { recordIn, textIn } from "./yaml-file.js";

/** Such a site often has all its options on one page, whose anchors must work without a script. */
const LARGEST_WHOLE_PAGE = 4_000_000;

/** Material's controls, tabs and line numbers, the marks of footnotes, and the controls of MkDocs' own themes. */
const THEME_IDS =
  /^(__|fn(ref\d*)?:|mkdocs[-_](search|keyboard)|(navbar|toc)-collapse$|(search|keyboard)ModalLabel$|rtd-search-form$)/;

function configOf({ settings }: Project): MkdocsYml {
  if (settings.mkdocsYml) return settings.mkdocsYml;
  throw new FatalError(
    "no-source",
    `${displayPath(settings.folder)} has no mkdocs.yml`,
    undefined,
    "name the folder that has it",
  );
}

export function readerOf(project: Project): SourceReader {
  const config = configOf(project);
  const dialect = project.cache.get("dialect of mkdocs.yml", [JSON.stringify(config.value), config.home], () =>
    dialectOf(config),
  );
  return { dialect, pageOfStem: (stem) => pageOf(`${stem}.md`, config), load: (assembler) => load(config, assembler) };
}

async function load(config: MkdocsYml, assembler: Assembler): Promise<Loaded | undefined> {
  const { project, diagnostics } = assembler;
  const { docs, value, file } = config;
  reportUnsupported(config, diagnostics);
  if (!project.files.isFolder(docs))
    throw new FatalError(
      "no-source",
      `there is no folder ${displayPath(docs)}`,
      file.placeOf(["docs_dir"]),
      "name the folder of the pages as docs_dir",
    );
  const isLeftOut = exclusionsOf(config);
  const found = without(isLeftOut, markdownIn(docs, project, { followsLinks: true }));
  const markdown = new Set(allFiles(found));
  const pages = new Pages(config, markdown, isLeftOut, assembler);
  const front = indexFilesIn(docs).find((path) => markdown.has(path));
  const root = (front && (await assembler.addRoot(front))) || assembler.untitledRoot("documentation");
  if (!root.position && !root.label) root.title = [text(project.settings.title ?? "Home")];
  root.description ??= textIn(value.site_description);
  await pages.addAll(new NavReader(config, found, project.files).entries(), root);
  // MkDocs publishes the pages that its outline does not list too.
  await pages.addAll(
    Array.from(markdown, (file) => ({ file, children: [] })),
    root,
  );
  if (pages.links.length > 0)
    root.content.splice(lastBlockIn(root), 0, { type: "list", ordered: false, spread: false, children: pages.links });
  append(assembler.forwards, redirectsOf(config, diagnostics));
  const attachments = attachmentsIn(
    docs,
    assembler.pageNames,
    (path) => isLeftOut(path) || assembler.files.has(path),
    project,
    { followsLinks: true },
  );
  return {
    root,
    attachments,
    attachmentFolder: docs,
    optionSlugs: optionSlugsIn(config),
    largestWholePage: LARGEST_WHOLE_PAGE,
    themeIds: THEME_IDS,
  };
}

function lastBlockIn({ content }: Section): number {
  const index = content.findIndex(({ type }) => type === "section");
  return index < 0 ? content.length : index;
}

/** What MkDocs does not publish: `exclude_docs`, drafts, templates, and its own output. */
function exclusionsOf({ value, docs, file }: MkdocsYml): (path: string) => boolean {
  const patterns = ["/templates/", value.exclude_docs, value.draft_docs]
    .flat()
    .flatMap((lines) => textIn(lines)?.split("\n") ?? [])
    // A stray tab or space must not publish what a pattern names.
    .map((line) => line.trim());
  const rules = ignore({ ignorecase: false }).add(patterns);
  const output = resolveFrom(file.origin.file, textIn(value.site_dir) ?? "site");
  const theme = textIn(recordIn(value.theme).custom_dir);
  const templates = theme && resolveFrom(file.origin.file, theme);
  return (path) => {
    if (path === docs || !isInside(docs, path)) return false;
    return (
      path === output ||
      path === templates ||
      rules.ignores(wayTo(docs, path) + (statOf(path)?.isDirectory() ? "/" : ""))
    );
  };
}

const without = (isLeftOut: (path: string) => boolean, { path, files, folders }: Folder): Folder => ({
  path,
  files: files.filter((file) => !isLeftOut(file)),
  folders: folders.filter((folder) => !isLeftOut(folder.path)).map((folder) => without(isLeftOut, folder)),
});

class Pages {
  /** The outline's links to other sites, which the front page lists, since the sidebar has only pages. */
  readonly links: ListItem[] = [];
  readonly #refused = new Set<string>();

  constructor(
    private readonly config: MkdocsYml,
    private readonly found: ReadonlySet<string>,
    private readonly isLeftOut: (path: string) => boolean,
    private readonly assembler: Assembler,
  ) {}

  async addAll(entries: NavEntry[], parent: Section): Promise<void> {
    for (const entry of entries) {
      const { label, url, file, children } = entry;
      if (url)
        this.links.push({
          type: "listItem",
          children: [paragraph({ type: "link", url, children: [text(label ?? url)] })],
        });
      else if (file) await this.#add(entry, file, parent);
      else {
        // A section that starts with an index is that page, as with Material's navigation.indexes.
        const [first] = children;
        const index =
          first?.file && isIndexName(first.file) ? await this.#add({ ...first, label }, first.file, parent) : undefined;
        const section = index ?? addSection(parent, { kind: "group", title: [text(label ?? "")] });
        await this.addAll(children, section);
        if (!index && section.content.length === 0) parent.content.pop();
      }
    }
  }

  async #add({ label, request }: NavEntry, file: string, parent: Section): Promise<Section | undefined> {
    const { assembler, config } = this;
    const { diagnostics, pageNames, project } = assembler;
    if (assembler.files.has(file) || this.#refused.has(file) || this.isLeftOut(file)) return undefined;
    const page = pageOf(wayTo(config.docs, file), config);
    // As in MkDocs, a/index.md wins over a/README.md, and both win over a.md.
    const rivals = basename(page) === "index.html" ? indexFilesIn(join(config.docs, dirname(page))) : [];
    const winner = rivals.find((rival) => this.found.has(rival)) ?? file;
    const isTaken = winner !== file || pageNames.has(page.toLowerCase());
    if (!isMarkdownName(file) || !isInside(config.docs, file) || !isPageName(page) || isTaken) {
      this.#refused.add(file);
      const message = isTaken
        ? `this is left out, since another file is published as ${page}`
        : `${displayPath(file)} cannot be a page`;
      const hint = isTaken
        ? "rename one of the two files"
        : `name a Markdown file in ${displayPath(config.docs)}, outside assets/`;
      diagnostics.report("skipped-source", message, isTaken ? { file } : (request?.() ?? { file }), hint);
      return undefined;
    }
    pageNames.add(page.toLowerCase());
    const name = titleOfName(basename(file, extname(file)));
    if (project.files.isFile(file)) {
      const markdown = await assembler.peek(file);
      let hasTitle = false;
      walk(markdown?.blocks ?? [], (node) => {
        hasTitle ||= node.type === "heading" && node.depth === 1;
      });
      const title = hasTitle ? undefined : (labelsAreTitles(config) && label) || markdown?.title || name;
      return assembler.addFile(file, parent, { kind: "page", label, title, page, request });
    }
    return assembler.addEmptyPage(file, parent, { label, page, title: [text(label ?? name)] }, request);
  }
}

/** The lines that add chapters to `nav`. Without one, the folders are the outline, and it needs none. */
export function outlineWith(chapters: readonly OutlineEntry[], project: Project): ExtendedOutline {
  const config = configOf(project);
  const { docs: folder } = config;
  const top: Folder = { path: folder, files: [], folders: [] };
  const source = [config.file, new NavReader(config, top, project.files).navFileIn(folder)].find((one) =>
    Array.isArray(one?.value.nav),
  );
  const range = source?.rangeOf(["nav"]);
  const written = range && source?.origin.text.slice(range.offset, range.offset + range.length).trimEnd();
  if (!source || !range || !written?.startsWith("-")) return { file: config.file.origin.file, folder, ending: "" };
  const linesOf = ({ title, file, children }: OutlineEntry): string[] => {
    const label = JSON.stringify(title.replace(/\\(.)/g, "$1"));
    return children.length > 0
      ? [`- ${label}:`, ...[`- ${file}`, ...children.flatMap(linesOf)].map((line) => `    ${line}`)]
      : [`- ${label}: ${file}`];
  };
  const { column } = source.origin.locate(range);
  const { line } = source.origin.locate({ offset: range.offset + written.length - 1, length: 0 });
  const ending = chapters
    .flatMap(linesOf)
    .map((entry) => `${" ".repeat(column - 1)}${entry}\n`)
    .join("");
  return { file: source.origin.file, folder, ending, line };
}
