// What mkdocs.yml asks for and docbuild does not do.
import type { Diagnostics } from "../../core/diagnostics/collector.js";
import type { Place } from "../../core/diagnostics/origin.js";
import type { MkdocsYml } from "./mkdocs-yml.js";
import { recordIn } from "./yaml-file.js";

/** Keys that are read, or that only tune MkDocs' own checks, server and deployment. */
const KNOWN_KEYS =
  /^(INHERIT|site_(name|url|description|author|dir)|repo_(url|name)|edit_uri(_template)?|copyright|docs_dir|use_directory_urls|nav|(exclude|draft)_docs|not_in_nav|theme|extra(_css|_javascript)?|markdown_extensions|plugins|hooks|strict|validation|watch|dev_addr|remote_(branch|name))$/;

/** Plugins whose work docbuild does by itself, or that change no content. */
const KNOWN_PLUGINS =
  /^(search|mike|redirects|awesome-(pages|nav)|section-index|offline|minify|optimize|info|htmlproofer|open-in-new-tab)$/;

/** Extensions that docbuild reads, or that only change how the same text looks. */
const KNOWN_EXTENSIONS =
  /^(admonition|attr_list|codehilite|def_list|extra|fenced_code|footnotes|md_in_html|meta|sane_lists|smarty|tables|toc|mdx_truly_sane_lists|(github-)?callouts|pymdownx\.(arithmatex|betterem|details|emoji|escapeall|extra|highlight|inlinehilite|keys|magiclink|saneheaders|smartsymbols|snippets|superfences|tabbed|tasklist|tilde))$/;

const PROGRAM = "what it adds is missing; make that before the build, or with a remark plugin";

const ADVICE = new Map([
  ["llmstxt", "give --llms instead"],
  ["macros", "only the values of extra and config are filled in, as in {{ name }}"],
]);

export function reportUnsupported(
  { file, value, plugins, extensions, isPartial }: MkdocsYml,
  diagnostics: Diagnostics,
): void {
  const add = (message: string, place: Place, hint: string): void =>
    diagnostics.report("unsupported-setting", message, place, hint);
  if (isPartial)
    add(
      "the file that INHERIT names is missing, so Material's usual extensions are taken as on",
      file.placeOf(["INHERIT"]),
      "set its variable, or correct the path",
    );
  for (const key of Object.keys(value).filter((key) => !KNOWN_KEYS.test(key)))
    add(`docbuild does not use "${key}"`, file.placeOf([key]), "remove it, or correct its name");
  for (const [name, { place }] of plugins)
    if (!KNOWN_PLUGINS.test(name)) add(`docbuild does not run the plugin ${name}`, place, ADVICE.get(name) ?? PROGRAM);
  for (const [index, hook] of [value.hooks ?? []].flat().entries())
    add(`docbuild does not run the hook ${hook}`, file.placeOf(["hooks", index]), PROGRAM);
  for (const [name, { place, options }] of extensions) {
    if (!KNOWN_EXTENSIONS.test(name))
      add(
        `docbuild does not have the extension ${name}`,
        place,
        "its syntax is shown as it is written; rewrite that, or use a remark plugin",
      );
    if (options.auto_append)
      add("docbuild appends no snippets to the pages", place, "include them where they are needed");
    for (const fence of [options.custom_fences ?? []].flat())
      add(
        `a ${recordIn(fence).name} block is shown as a listing`,
        place,
        "use an image, or draw it with a plugin or a script",
      );
  }
  if (recordIn(value.theme).custom_dir)
    add(
      "docbuild has a theme of its own, so it does not use the templates of custom_dir",
      file.placeOf(["theme", "custom_dir"]),
      "give styles with --stylesheet, and tags with --head",
    );
}
