import fc from "fast-check";

export const textOfPieces = (pieces, maxLength = 30) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((chosen) => chosen.join(""));

const STARTS = [
  "",
  "",
  "",
  "",
  "> ",
  "- ",
  "1. ",
  "  ",
  "    ",
  "\t",
  ": ",
  "# ",
  "## ",
  "[^n]: ",
  "- [x] ",
  "> [!NOTE] ",
];
const LINES = [
  "",
  "",
  "",
  ":::",
  "::::",
  "::: {.note}",
  ":::: {.example #e}",
  "::: {.title}",
  ":::{dropdown} WORD",
  ":::{glossary}",
  ":::{code-block}",
  "```",
  "````",
  "```{tip} WORD",
  "```{glossary}",
  "~~~",
  "(label)=",
  "***",
  "===",
  "| WORD | b |\n| - | - |",
  "<details>",
  "</details>",
  "<div>",
  "<table><tr><td>",
  "<!-- c -->",
];
const INLINES = [
  "WORD",
  "WORD",
  " ",
  " ",
  "*",
  "**",
  "_",
  "a~~",
  "`",
  "[ ",
  " ]",
  "[WORD](#a)",
  "[](https://a.org/?a&b)",
  "![WORD](a.png)",
  "[WORD]{#s}",
  "{#h}",
  "{file}`WORD`",
  "{x}",
  "[^n] ",
  ":::",
  "\\",
  "&amp;",
  '"',
  "<b>",
  "</b>",
  "<script>",
  "<img src=a onerror=b>",
  "[a](javascript:b)",
  "ü",
  "~",
  "https://a.org/b--c",
];

const soupOf = (lines, inlines) =>
  fc
    .array(fc.tuple(textOfPieces(STARTS, 2), fc.oneof(fc.constantFrom(...lines), textOfPieces(inlines, 6))), {
      maxLength: 14,
      size: "max",
    })
    .map((chosen) => chosen.map((parts) => `${parts.join("")}\n`).join(""));

/** Lines of every kind of markup, in any order. Each WORD stands for a word that must be shown. */
export const markdownSoup = soupOf(LINES, INLINES);

/** With more of the places where a word is easily lost. Each WORD must be shown, or else reported. */
export const treacherousSoup = soupOf(
  [
    ...LINES,
    "| a |\n| - |\n| WORD | WORD |",
    ":::{note}\n:caption: WORD",
    ":::{figure} a.png\n:alt: WORD\n\nWORD",
    "```{code-block}\n:caption: |\n  WORD\n  WORD",
    '```{card} WORD\n---\ntitle: "WORD"\n---',
    "```{math} WORD",
    ":::{unknown} WORD\n:key: WORD",
    '!!! note "WORD"',
    "<?x WORD ?>",
    "<![CDATA[ WORD ]]>",
    "<!DOCTYPE WORD>",
    "<picture>",
    "<textarea>WORD",
  ],
  [
    ...INLINES,
    "<source WORD>",
    "<label WORD>",
    "<name WORD>",
    "[^gone] ",
    "www.a.org/",
    "<project:#a>",
    "{ref}`WORD <a>`",
    "|",
  ],
);

/** Those of w0w, w1w and so on that a text lacks. One `expect` for all of them costs far less than one for each. */
export const missingWords = (text, count) =>
  Array.from({ length: count }, (_, index) => `w${index}w`).filter((word) => !text.includes(word));

export const NIX_PIECES = [
  ...'{}[]();:=.,@?"$\\/# \n',
  "''",
  "'''",
  "${",
  "/*",
  "*/",
  "/** d */",
  "//",
  "...",
  "a",
  "b.c",
  "1.5",
  "./p",
  "<n>",
  "u:v",
  "let ",
  " in ",
  "rec ",
  "with ",
  "inherit ",
  "if ",
  " then ",
  " else ",
  " or ",
  "a = b;",
  "😀",
  "\r",
];
