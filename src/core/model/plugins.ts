import type * as hast from "hast";
import type { Point, Position } from "unist";
import type { Diagnostics } from "../diagnostics/collector.js";
import type { Origin, TextOrigin } from "../diagnostics/origin.js";
import type { Parsed } from "./nodes.js";

/** A node of raw HTML. unified's packages support it, but hast's types do not declare it. */
interface Raw extends hast.Literal {
  type: "raw";
}

declare module "hast" {
  interface ElementContentMap {
    raw: Raw;
  }
  interface RootContentMap {
    raw: Raw;
  }
}

export type RemarkStep = (parsed: Parsed, origin: TextOrigin) => Promise<Parsed>;

/** A page's content, and where it comes from. */
export interface HtmlContent {
  tree: hast.Root;
  /** The source text that the page starts with. */
  origin: Origin;
  /** Maps a node's position, or either end of it, to its source text, since a page can combine several. */
  origins: Map<Position | Point, Origin>;
}

export type RehypeStep = (content: HtmlContent, diagnostics: Diagnostics) => Promise<hast.Root>;

/** A project's unified plugins. Each step runs all of its kind, and is absent if there are none. */
export interface Plugins {
  remark?: RemarkStep;
  rehype?: RehypeStep;
}
