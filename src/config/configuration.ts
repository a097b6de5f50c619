/** A unified plugin's path or package name, alone or with its options. */
export type PluginChoice = string | [name: string, options: unknown];

/** What `docbuild.json` and the command line's flags can say. The manual describes each key. */
export interface Configuration {
  output?: string;
  sourceKind?: "book" | "folder" | "mdbook" | "ndg";
  title?: string;
  index?: string;
  layout?: "split" | "single" | "both";
  revision?: string;
  sourceUrl?: string;
  sourceRoot?: string | string[];
  editUrl?: string;
  baseUrl?: string;
  nixpkgs?: string;
  manpageUrls?: string;
  nav?: string;
  define?: Record<string, string>;
  defineFile?: Record<string, string>;
  rawHtml?: boolean;
  keepPaths?: boolean;
  exclude?: string | string[];
  redirects?: string;
  redirectExempt?: string | string[];
  untested?: string | string[];
  against?: string;
  release?: string;
  changes?: boolean;
  alias?: string | string[];
  external?: Record<string, string>;
  search?: boolean;
  llms?: boolean;
  stylesheet?: string | string[];
  script?: string | string[];
  static?: string;
  logo?: string;
  favicon?: string;
  link?: Record<string, string>;
  footer?: string;
  head?: string;
  language?: string;
  word?: Record<string, string>;
  remarkPlugin?: string | PluginChoice[];
  rehypePlugin?: string | PluginChoice[];
  strict?: boolean;
  lenient?: boolean;
  ignore?: string | string[];
  confine?: string;
  jobs?: number;
  quiet?: boolean;
}
