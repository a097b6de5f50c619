// Finds where an option is declared. The module system's own record names a module's file, which a submodule inherits
// from the option that holds it, and its positions do not survive a merge.

import { isAbsolute, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { statOf } from "../../core/host/paths.js";
import type { NixPosition } from "../../nix/eval/failure.js";
import type { NixFiles } from "./nix-files.js";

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

const BINDING_OF_OPTION = /(?:([\w'-]+)|"([^"\n]*)")\s*=\s*\(?\s*(?:[\w.]+\.)?mk\w*Option\b/g;
/** An alias, or a renamed or removed option, with the strings of its path. */
const CALL_WITH_PATH = /\bmk\w+OptionModule\w*\s*\[((?:\s*"[^"\n]*")+)\s*\]/g;

export class SiteFinder {
  /** For each file, the places where it binds a name to an option. */
  readonly #bindings = new Map<string, { name: string; position: NixPosition }[]>();

  constructor(private readonly files: NixFiles) {}

  find(option: Declarations, description: string, isInSubmodule: boolean): Sites {
    const { files } = this;
    const sites = new Map<string, DeclarationSite>();
    const modules: string[] = [];
    for (const [index, declared] of option.declarations.entries()) {
      const named = typeof declared === "string" ? declared.replace(/(, via option |#).*/s, "") : "";
      const written = option.declarationPositions[index];
      const path = /^(<.*>)?$/.test(named) ? files.entry : named;
      const module = path !== written?.file && statOf(path)?.isDirectory() ? join(path, "default.nix") : path;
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
    const call = only(this.#callsIn(module).filter(({ path }) => isDeepStrictEqual(loc.slice(-path.length), path)));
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

  #callsIn(file: string): { path: string[]; position: NixPosition }[] {
    const calls = this.files.textOf(file)?.text.matchAll(CALL_WITH_PATH) ?? [];
    return Array.from(calls, ({ 1: strings = "", index }) => ({
      path: strings.split('"').filter((_, at) => at % 2 === 1),
      position: this.files.positionAt(file, index),
    }));
  }

  #bindingsIn(file: string): { name: string; position: NixPosition }[] {
    let bindings = this.#bindings.get(file);
    if (!bindings) {
      const origin = this.files.textOf(file);
      bindings = Array.from(origin?.text.matchAll(BINDING_OF_OPTION) ?? [], ({ 1: plain, 2: quoted = "", index }) => ({
        name: plain ?? quoted,
        position: this.files.positionAt(file, index),
      }));
      this.#bindings.set(file, bindings);
    }
    return bindings;
  }
}

const only = <Item>(items: Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);
