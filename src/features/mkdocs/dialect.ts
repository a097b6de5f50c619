import { resolve } from "node:path";
import type { Preprocessor, SourceDialect } from "../../core/book/texts.js";
import { statOf } from "../../core/host/paths.js";
import { ANY_BLOCK, betweenPasses, block, GITHUB, IN_FILES, urlsAsLinks } from "../../core/markdown/dialects.js";
import type { Rule } from "../../core/markdown/reading.js";
import { githubMaths } from "../../core/markdown/rules/maths.js";
import { type AnyNode, walk } from "../../core/model/walk.js";
import { addSlugs, fromFile, slugIn } from "./addresses.js";
import { admonition, blockAttributes, otherForms, tabs, tagAroundMarkdown } from "./blocks.js";
import { keys, shortcodes, withInlineAttributes } from "./inlines.js";
import type { MkdocsYml } from "./mkdocs-yml.js";
import { spacedUrls, strictLists, tightHeading } from "./python-markdown.js";
import { type SnippetOptions, snippetsIn } from "./snippets.js";
import { variablesIn } from "./variables.js";
import { isOff, isOn } from "./yaml-file.js";

/** Extensions that a shared theme seldom has, and whose syntax is common in ordinary text. */
const UNUSUAL = ["pymdownx.arithmatex", "pymdownx.saneheaders"];

/** The dialect for an mkdocs.yml. Callers cache it, since the preview's parse cache compares dialects by identity. */
export function dialectOf(config: MkdocsYml): SourceDialect {
  const { extensions, isPartial, home } = config;
  const has = (...names: string[]): boolean =>
    names.some((name) => extensions.has(name) || (isPartial && !UNUSUAL.includes(name)));
  const hasAttributes = has("attr_list", "extra", "pymdownx.extra");
  const when = (condition: boolean, ...rules: Rule[]): Rule[] => (condition ? rules : []);
  const {
    base_path = ".",
    restrict_base_path,
    dedent_subsections,
  } = extensions.get("pymdownx.snippets")?.options ?? {};
  const snippets: SnippetOptions = {
    // `!relative $config_dir/…` keeps its text.
    folders: [base_path]
      .flat()
      .map((path) => resolve(home, String(path).replace("$config_dir", home).replace("$docs_dir", config.docs))),
    isRestricted: !isOff(restrict_base_path),
    dedentsParts: isOn(dedent_subsections),
  };
  const preprocessor: Preprocessor = {
    insertionsIn(text, read, project) {
      const included = has("pymdownx.snippets") ? snippetsIn(text, read, snippets, project) : [];
      const filled = isPartial || config.plugins.has("macros") ? variablesIn(text, config) : [];
      // A variable in a snippet's own line is not filled.
      let end = 0;
      return [...included, ...filled]
        .sort((a, b) => a.at.offset - b.at.offset)
        .filter(({ at }) => {
          if (at.offset < end) return false;
          end = at.offset + at.length;
          return true;
        });
    },
    adjust(blocks, { file, text }) {
      walk(blocks, (node) => {
        const parent = node as AnyNode;
        if (parent.children && hasAttributes) parent.children = withInlineAttributes(parent.children, text);
        if (node.type === "inlineCode" && has("pymdownx.inlinehilite"))
          node.value = node.value.replace(/^(#!|:::)[\w+#.-]+ +/, "");
        if (node.type !== "link" && node.type !== "image") return;
        const isRaw = !"[!".includes(text[node.position?.start.offset ?? 0] ?? "[");
        node.url = fromFile(node.url, file, isRaw, config, (path) => statOf(path)?.isFile() ?? false);
      });
      addSlugs(blocks, slugIn(config));
    },
  };
  const rules = [
    betweenPasses("other_forms", otherForms),
    ...when(hasAttributes, betweenPasses("block_attributes", blockAttributes)),
    ...IN_FILES,
    block("admonition", admonition, ANY_BLOCK),
    block("tabs", tabs, ANY_BLOCK),
    block("tag_around_markdown", tagAroundMarkdown, ANY_BLOCK),
    ...when(!has("pymdownx.saneheaders"), block("tight_heading", tightHeading)),
    ...when(hasAttributes, (md) => void md.inline.ruler.disable("stray_markup")),
    ...when(has("pymdownx.emoji"), (md) => md.core.ruler.push("shortcodes", shortcodes)),
    ...when(has("pymdownx.keys"), (md) => md.core.ruler.push("keys", keys)),
    ...when(has("pymdownx.arithmatex"), githubMaths),
    strictLists,
    spacedUrls,
    urlsAsLinks,
  ];
  return {
    rules,
    preprocessor,
    linkRoles: GITHUB.linkRoles,
    prefersRawHtml: true,
    adviceOnElement: (name) =>
      /^(script|style)$/.test(name)
        ? `move it into a file, and name that as extra_${name === "style" ? "css" : "javascript"} in mkdocs.yml`
        : "show it as an image, or link to it",
    conventions: { isStandalone: true, toleratesRepeatedIds: true, hasFolderUrls: true, topAnchors: ["top"] },
  };
}
