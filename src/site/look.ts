import type { Book } from "../book/model.js";
import type { Targets } from "../book/targets.js";
import type { Settings } from "../config/settings.js";
import type { Inputs } from "../read/inputs.js";
import type { HtmlStyle } from "../write/html/context.js";
import type { Entries } from "./entries/index.js";
import type { Forwarding } from "./forwarding.js";
import type { Layout, Page } from "./layout/model.js";

/** One file of a site. It is rendered only when it is wanted, which in a preview may be never. */
export interface SiteFile {
  path: string;
  render(): string | Buffer;
  /** A side file, such as `404.html`, gives way to the user's own. With `loudly` there is a warning, since links need it. */
  yields?: "quietly" | "loudly";
}

/** A book that is cut into pages. */
export interface SitePlan {
  settings: Settings;
  inputs: Inputs;
  book: Book;
  targets: Targets;
  /** The one that addresses are forwarded to comes first. */
  layouts: [Layout, ...Layout[]];
  forwarding: Forwarding;
}

/** A kind of site: docbuild's own theme, or the plain shell of `docbuild-nrd`. */
export interface Look {
  style: HtmlStyle;
  /** Where images go, if not into `media`. */
  mediaFolder?: string;
  dress(plan: SitePlan): Dressing;
}

export interface Dressing {
  page(page: Page, layout: Layout, entries: Entries): Buffer;
  /** Stylesheets, scripts and whatever else the pages need. */
  files(): SiteFile[];
  /** Those that need the options' texts. */
  lateFiles(entries: Entries): SiteFile[];
}
