// Finds where an option is declared. The module system's own record names a module's file, which a submodule inherits
// from the option that holds it, and its positions do not survive a merge.

import { isAbsolute } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { NixPosition } from "../../nix/eval/failure.js";
import { type NixFiles, perFile } from "./nix-files.js";

/** A file that declares an option. */
export interface DeclarationSite extends Partial<NixPosition> {
  file: string;
}

/** What Nix knows of an option's declarations. */
export interface Declarations {
  loc: string[];
  declarations: unknown[];
  declarationPositions: { file: string; line: number | null; column: number | null }[];
  /** The positions of the option's fields, if that of its name may be lost. */
  fieldPositions?: NixPosition[];
}

export interface Sites {
  sites: DeclarationSite[];
  /** The files of the modules that bring the option, though its code may be elsewhere. */
  modules: string[];
}

interface Call {
  path: string[];
  /** Whether its target has more than plain strings. */
  isComputed: boolean;
  position: NixPosition;
}

const BINDING_OF_OPTION = /(?:([\w'-]+)|"([^"\n]*)")\s*=\s*\(?\s*(?:[\w.]+\.)?mk\w*Option\b/g;
/** An alias, or a renamed or removed option, with the strings of its path, and its target if that is a list. */
const CALL_WITH_PATH = /\bmk\w+OptionModule\w*\s*\[((?:\s*"[^"\n]*")+)\s*\](?:\s*\[([^\]]*)\])?/g;

export class SiteFinder {
  constructor(private readonly files: NixFiles) {}

  find(option: Declarations, description: string, isInSubmodule: boolean): Sites {
    const { files } = this;
    const sites = new Map<string, DeclarationSite>();
    const modules: string[] = [];
    for (const [index, declared] of option.declarations.entries()) {
      const named = typeof declared === "string" ? declared.replace(/(, via option |#).*/s, "") : "";
      const written = option.declarationPositions[index];
      const path = /^(<.*>)?$/.test(named) ? files.entry : named;
      const module = files.moduleFileOf(path);
      // A module that was imported as a value has no file of its own.
      const isVague = isInSubmodule || !isAbsolute(named) || named !== declared || named.endsWith("/flake.nix");
      // Where a module calls a dependency's helper, the call says more than the helper's code.
      const isUseful = ({ file }: DeclarationSite): boolean =>
        files.mayDeclare(file) && (isVague || files.isOwn(file) || !files.isOwn(module));
      const position =
        written?.line && isUseful(written as NixPosition)
          ? (written as NixPosition)
          : this.#lostPosition(option, module, description, option.fieldPositions?.find(isUseful));
      const site = position ?? { file: module };
      if (!sites.has(site.file)) sites.set(site.file, site);
      modules.push(module);
    }
    return { sites: [...sites.values()], modules };
  }

  /** Where the author's code makes the option at `loc` an alias whose target is computed, if it does. */
  computedAliasAt(loc: string[]): NixPosition | undefined {
    const calls = this.files.reachedFrom(this.files.entry).flatMap(this.#callsIn);
    const call = callFor(loc, calls);
    return call?.isComputed ? call.position : undefined;
  }

  /** Looks for the binding of the option's name in the module's code. `field` is the position of one of its fields. */
  #lostPosition(
    { loc, declarations }: Declarations,
    module: string,
    description: string,
    field?: NixPosition,
  ): NixPosition | undefined {
    const { files } = this;
    const named = (file: string): NixPosition[] =>
      this.#bindingsIn(file).flatMap(({ name, position }) => (name === loc.at(-1) ? position : []));
    const lineCountOf = (position: NixPosition): number => (files.valueAt(position) ?? "").split("\n").length;
    const call = callFor(loc, this.#callsIn(module));
    if (call) return call.position;
    // The fields of several declarations are merged, so theirs tell nothing about one of them.
    if (declarations.length > 1) return only(named(module));
    if (field) {
      const before = named(field.file).findLast(({ line }) => line <= field.line);
      return before && before.line + lineCountOf(before) >= field.line ? before : field;
    }
    // Only a helper such as mkEnableOption leaves no field's position. Its string is then a part of the description.
    const reached = files.isOwn(module) ? files.reachedFrom(module) : [];
    const described = reached.flatMap(named).flatMap((position) => {
      const words = /"([^"$\\]+)/.exec(files.valueAt(position) ?? "")?.[1];
      return words && description.includes(words) ? { position, length: words.length } : [];
    });
    const longest = Math.max(...described.map(({ length }) => length));
    return only(described.filter(({ length }) => length === longest))?.position;
  }

  readonly #callsIn = perFile((file): Call[] =>
    Array.from(this.files.textOf(file)?.text.matchAll(CALL_WITH_PATH) ?? [], ({ 1: from = "", 2: to = "", index }) => ({
      path: from.split('"').filter((_, at) => at % 2 === 1),
      isComputed: !/^(\s|"[^"$]*")*$/.test(to),
      position: this.files.positionAt(file, index),
    })),
  );

  /** The places where a file binds a name to an option. */
  readonly #bindingsIn = perFile((file): { name: string; position: NixPosition }[] =>
    Array.from(
      this.files.textOf(file)?.text.matchAll(BINDING_OF_OPTION) ?? [],
      ({ 1: plain, 2: quoted = "", index }) => ({
        name: plain ?? quoted,
        position: this.files.positionAt(file, index),
      }),
    ),
  );
}

/** The call that declares an option. In a submodule it has only the end of the option's path, so the longest wins. */
function callFor(loc: string[], calls: Call[]): Call | undefined {
  const fitting = calls.filter(({ path }) => isDeepStrictEqual(loc.slice(-path.length), path));
  const longest = Math.max(...fitting.map(({ path }) => path.length));
  return only(fitting.filter(({ path }) => path.length === longest));
}

const only = <Item>(items: Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);
