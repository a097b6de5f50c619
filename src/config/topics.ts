import type { Configuration } from "./configuration.js";

/** Every setting, as `--help` and the manual group them. */
export const TOPICS: Record<string, (keyof Configuration)[]> = {
  Output: ["output", "index", "layout", "keepPaths", "baseUrl", "search", "llms"],
  Sources: [
    "sourceKind",
    "nixpkgs",
    "nav",
    "exclude",
    "define",
    "defineFile",
    "rawHtml",
    "remarkPlugin",
    "rehypePlugin",
  ],
  Links: ["sourceUrl", "sourceRoot", "revision", "editUrl", "external", "manpageUrls"],
  Releases: ["redirects", "redirectExempt", "against", "changes", "release", "alias"],
  Appearance: [
    "title",
    "logo",
    "favicon",
    "link",
    "footer",
    "head",
    "stylesheet",
    "script",
    "static",
    "language",
    "word",
  ],
  Checking: ["strict", "lenient", "ignore", "untested", "confine", "quiet", "jobs"],
};
