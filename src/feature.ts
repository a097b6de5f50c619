// What a feature can add to docbuild. The interface is internal, and has only the members that today's features need.

import type { Command } from "commander";
import type { BookExtension } from "./core/book/assembler.js";
import { sourceKindsOf } from "./core/book/load.js";
import type { Severity } from "./core/diagnostics/codes.js";
import type { Files, Host } from "./core/host/files.js";
import type { Book } from "./core/model/book.js";
import type { Manual } from "./core/model/manual.js";
import type { Plugins } from "./core/model/plugins.js";
import type { Notes } from "./core/model/resolution.js";
import type { Destination } from "./core/publish/destinations.js";
import { CORE_SETTINGS } from "./core/settings/catalogue.js";
import type { Project } from "./core/settings/project.js";
import type { Catalogue } from "./core/settings/setting.js";
import type { Settings } from "./core/settings/settings.js";
import type { SiteExtension } from "./core/site/files.js";

export const COMMAND_GROUPS = ["Write and preview", "Check", "Release", "Convert and query"] as const;

export type AddCommand = (program: Command, features: readonly Feature[]) => void;

export interface CommandEntry {
  group: (typeof COMMAND_GROUPS)[number];
  /** A command's code is loaded only when it runs, or for the help. */
  load(): Promise<AddCommand>;
}

/** The members are in the order of the pipeline. Those for reading a source are in `BookExtension`. */
export interface Feature extends BookExtension, SiteExtension {
  settings?: Catalogue;
  codes?: Readonly<Record<string, Severity>>;
  commands?: Readonly<Record<string, CommandEntry>>;
  /** Completes the settings with what the source, or the output folder, says. */
  configure?(settings: Settings, files: Files, host: Host, features: readonly Feature[]): Promise<Settings>;
  /** The steps that every text and every page pass through. */
  plugins?(settings: Settings, host: Host): Promise<Plugins>;
  /** Adds a chapter, or forwards, before ids are given out. */
  prepare?(book: Book, project: Project): Promise<Book>;
  /** Adds to what is shown with the nodes and options of a resolved manual. */
  annotate?(manual: Manual, project: Project): Promise<Notes>;
  /** Takes over putting a site into the output folder, or refuses that folder by throwing. */
  destination?(settings: Settings): Promise<Destination>;
  /** Runs a build, and again whenever something that it read has changed. */
  watch?(build: (host: Host) => Promise<void>): Promise<void>;
}

/** A project, with the features that work on it. */
export interface Context extends Project {
  features: readonly Feature[];
}

/** The settings of the core and of these features. */
export function catalogueOf(features: readonly Feature[]): Catalogue {
  const sourceKind = { ...CORE_SETTINGS.sourceKind, choices: sourceKindsOf(features) };
  return Object.assign({ ...CORE_SETTINGS, sourceKind }, ...features.map(({ settings }) => settings));
}
