import { book, fence, include, manyOptions, optionsJson, Workspace } from "./workspace.js";

const filler = "A paragraph that takes some room.\n\n".repeat(30);
const literal = (text) => ({ _type: "literalExpression", text });

const GUIDE = `# Guide {#guide}

Run {command}\`tool\` with [Enter]{.keycap}, see [](#opt-services.web.enable) and a note.[^why] 安装指南在这里.

${fence("ShellSession", "$ tool start \\", "  --now", "started", "# tool stop")}
${fence("nix", '{ pkgs, ... }: let a = 1; in { b = "x${toString a}"; c = true; } # note', `[ ${"wide ".repeat(80)}]`)}
${fence("diff", "-old", "+new")}
${["note", "tip", "important", "warning", "caution"].map((kind) => `::: {.${kind}}\nMind [this](#guide) and \`that\`.\n:::\n`).join("\n")}
::: {.example #ex-one}
# One
- [x] done
- [ ] open
:::

| Name | ${"Wide".repeat(40)} |
| --- | --: |
| a | 1 |

Term
: Its meaning.

> A quote.

${filler}
## Made {#constructor}

${filler}
## Einführung {#einführung}

${filler}
[^why]: Because.
`;

/** A manual with every kind of page. */
export const sampleManual = () =>
  new Workspace({
    ...book(
      {
        "guide.md": GUIDE,
        "lib.md": `# Library {#library}\n\n${include("functions", "source: lib.nix", "prefix: lib.demo", "aliases: default.nix")}`,
      },
      include("appendix html:into-file=//options.xhtml", "options.md"),
    ),
    "options.md": `# Options {#options}\n\n${include("options", "source: options.json")}`,
    "lib.nix":
      "{\n  /**\n    Joins strings.\n\n    # Type\n\n    ```\n    glue :: [String] -> String\n    ```\n  */\n  glue = x: x;\n}\n",
    "default.nix": "self: { paste = self.demo.glue; }",
    "options.json": optionsJson({
      // Together too many for one page. Most tests open the smaller group.
      ...manyOptions("services.web.setting", 35),
      ...manyOptions("services.mail.setting", 120),
      ...manyOptions("boot.flag", 3),
      "services.web.enable": {
        type: "boolean",
        readOnly: true,
        description: "Whether to serve <b>pages</b> ]]> quickly.\n\n## Background\n\nMore.",
        default: literal("false"),
        example: literal("{\n  a = 1;\n}"),
        declarations: ["modules/web.nix"],
      },
    }),
    "redirects.json": {
      book: ["index.html#book"],
      guide: ["index.html#guide", "old/page.html"],
      constructor: ["index.html#constructor", "index.html#toString", "old/page.html#made"],
      einführung: ["index.html#einführung", "index.html#übersicht"],
      "ex-one": ["index.html#ex-one", "index.html#options"],
      why: ["index.html#why"],
      "why.__back.0": ["index.html#why.__back.0"],
      library: ["index.html#library"],
      "sec-functions-library-demo": ["index.html#sec-functions-library-demo"],
      options: ["options.xhtml#options"],
    },
  });
