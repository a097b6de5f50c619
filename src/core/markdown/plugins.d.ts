declare module "markdown-it-deflist" {
  export default function plugin(md: import("markdown-it").MarkdownIt): void;
}

declare module "markdown-it-footnote" {
  export default function plugin(md: import("markdown-it").MarkdownIt): void;
}

declare module "markdown-it-attrs/utils.js" {
  export function getAttrs(
    text: string,
    start: number,
    options: {
      leftDelimiter: string;
      rightDelimiter: string;
      allowedAttributes: string[];
      allowedAttributeValues: string[];
    },
  ): [string, string][];
}
