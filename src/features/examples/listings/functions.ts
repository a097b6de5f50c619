import { isFunction, type Section } from "../../../core/model/book.js";
import type { ExternalTarget, Manual } from "../../../core/model/manual.js";
import type { CodeLink } from "../../../core/model/resolution.js";
import { AS_WRITTEN } from "../../../core/model/resolution.js";
import { titleOf } from "../../../core/model/sections.js";
import type { Fragment, Part } from "./fragment.js";

type FunctionTarget = Pick<CodeLink, "to" | "subject">;

const MOST_PARTS = 6;

/** Drops the middle of a name, since code mostly writes `lib.strings.concat` as `lib.concat`. */
const withoutMiddle = (name: string): string => name.replace(/\..*\./, ".");

/** The functions of a book and of the manuals that it links to, by every name that code may have for them. */
export class Functions {
  readonly #byName = new Map<string, FunctionTarget>();

  constructor(
    { sections, targets }: Pick<Manual, "sections" | "targets">,
    externals: ReadonlyMap<string, ExternalTarget>,
  ) {
    const add = (name: string, target: FunctionTarget): unknown =>
      this.#byName.has(name) || this.#byName.set(name, target);
    for (const subject of sections.filter(isFunction))
      for (const name of [titleOf(subject, AS_WRITTEN), ...(subject.aliases ?? [])])
        add(name, { to: targets.of(subject), subject });
    for (const [id, { name, url }] of externals)
      if (id.startsWith("function-library-"))
        add(id.slice("function-library-".length).replace(/-prime$/, "'") || name, { to: url });
    const byShortName = new Map<string, FunctionTarget | undefined>();
    for (const [name, target] of this.#byName) {
      const isTaken = byShortName.has(withoutMiddle(name)) && byShortName.get(withoutMiddle(name))?.to !== target.to;
      byShortName.set(withoutMiddle(name), isTaken ? undefined : target);
    }
    for (const [name, target] of byShortName) if (target) add(name, target);
  }

  get isEmpty(): boolean {
    return this.#byName.size === 0;
  }

  /**
   * Links the functions that a listing references. In a doc comment, sibling functions also match by their bare names.
   */
  linksIn({ references, bound }: Fragment, section: Section): CodeLink[] {
    let owner: Section | undefined = section;
    while (owner && !isFunction(owner)) owner = owner.parent;
    const prefix = owner && titleOf(owner, AS_WRITTEN).replace(/[^.]*$/, "");
    return references.flatMap((path) => {
      const [first] = path as [Part];
      const link =
        this.#longest(first.name === "pkgs" ? path.slice(1) : path, "", 2) ??
        (prefix && !bound.has(first.name ?? "") && this.#longest(path, prefix, 1));
      return link && (!owner || link.subject !== owner) ? link : [];
    });
  }

  #longest(path: Part[], prefix: string, fewestParts: number): CodeLink | undefined {
    let name = prefix;
    let link: CodeLink | undefined;
    for (let count = 1; count <= Math.min(path.length, MOST_PARTS); count++) {
      const [first, last] = [path[0] as Part, path[count - 1] as Part];
      name += `${count > 1 ? "." : ""}${last.name ?? ""}`;
      const found = count >= fewestParts && this.#byName.get(name);
      if (found) link = { ...found, offset: first.offset, length: last.offset + last.length - first.offset };
    }
    return link;
  }
}
