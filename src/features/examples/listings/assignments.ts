import type { Range } from "../../../core/diagnostics/lines.js";
import { editDistance } from "../../../core/diagnostics/suggest.js";
import { joinName } from "../../../core/model/name-tree.js";
import type { Option } from "../../../core/model/option.js";
import type { UnknownName } from "../usage.js";
import type { Assignment, Part, Value } from "./fragment.js";
import { isOption, type Named, type Names } from "./option-sets.js";
import { intendedKey, similarName, spelledLike } from "./similar-names.js";

export interface Use extends Range {
  named: Named;
}

/** The keys of a module that are not option values. */
const MODULE_KEYS = /^(options|imports|disabledModules|freeformType|key|_file|_class|_module)$/;

/** Submodule types, which accept no attributes but their listed options. */
const CLOSED = /^(null or |\(|lazy |non-empty |(attribute set|list) of )*submodule\)*$/;

/** Types that hold a whole configuration, as `home-manager.users.<name>` does. */
const EMBEDDING = /\b(module|config(uration)?)\)*$/i;

/** Placeholder names, such as `foo` or `myService`, which are never reported as unknown. */
const PLACEHOLDER_NAME = /^((foo|bar|baz|example|some|your)([A-Z_-]|$)|my|name$)/;

const isRealName = ({ name }: Part, value: Value): boolean =>
  name !== undefined && !PLACEHOLDER_NAME.test(name) && value.type !== "declaration";

/**
 * A book with fewer modules than this under a name such as `services` is taken to list only its own, and not all of
 * NixOS.
 */
const MANY_MODULES = 50;

const HOST_GROUP = /^(programs|services)$/;

/**
 * For a name that is missing under a top-level node, and so is a whole module: whether the book has many such modules.
 */
function moduleIn({ depth, names, all }: Names): UnknownName["module"] {
  if (depth !== 1) return undefined;
  const holdsModules = HOST_GROUP.test(all[0]?.loc[0] ?? "") || all.every(({ loc }) => loc.length > 2);
  return names.length < MANY_MODULES && holdsModules ? "among few" : "among many";
}

/**
 * Whether `node` seems to add to a module of the host system. A program or a service of the book's own has an `enable`,
 * and one that the book only extends gets that from the host.
 */
function extendsHost(root: Names, node: Names): boolean {
  const [group = ""] = node.all[0]?.loc ?? [];
  const siblings = HOST_GROUP.test(group) ? root.exactly(group) : undefined;
  if (!siblings || node.depth !== 2 || node.item || node.exactly("enable")) return false;
  return siblings.names.length < MANY_MODULES;
}

/**
 * The child for one part of a name. A list's `*` may be left out, and a placeholder at the root is ignored, since it
 * would match everything.
 */
function stepFrom(node: Names, { name }: Part): Names | undefined {
  const named = name === undefined ? undefined : (node.exactly(name) ?? node.anyItem?.exactly(name));
  return named ?? (node.depth > 0 ? node.anyName : undefined);
}

type Remedy = ReturnType<UnknownName["remedy"]>;

interface Cursor {
  node: Names;
  /** The parts of the name that led to `node`. */
  way: string[];
  /** Whether an unlisted name under `node` is an error. */
  isClosed: boolean;
}

/** Matches the assignments of a listing against one option set. */
export class AssignmentMatcher {
  readonly uses: Use[] = [];
  readonly unknown: UnknownName[] = [];
  readonly given: { option: Option; value: Value }[] = [];
  /** Nested configurations, such as a Home Manager one inside NixOS's. */
  readonly embedded: Value[] = [];
  /** The offsets of the parts of names that the set has. */
  readonly reached = new Set<number>();
  /** The bindings whose first part the set lacks. */
  readonly #unknownRoots: Assignment[] = [];

  /** `root` is the set's tree, or one of its inner roots. Finding typos is slow, and links do not need it. */
  constructor(
    private readonly root: Names,
    private readonly ownsMeta = false,
    private readonly findsTypos = true,
  ) {}

  ofModule(value: Value): this {
    this.#value({ node: this.root, way: [], isClosed: false }, value);
    for (const assignment of this.findsTypos ? this.#unknownRoots : [])
      if (this.#isMisspelt(assignment)) this.#notFound({ node: this.root, way: [], isClosed: true }, assignment.path);
    return this;
  }

  /**
   * Whether a first part that the set lacks is a typo. The name must be whole once it is corrected, and one
   * of a single part must stand among others that the set has.
   */
  #isMisspelt({ path: [first, ...rest], value }: Assignment): boolean {
    const written = first?.name ?? "";
    const name =
      isRealName(first as Part, value) && !MODULE_KEYS.test(written) ? spelledLike(written, this.root) : undefined;
    // `user` and `users`, or `system` and `systemd`, are both real names somewhere.
    if (
      !name ||
      name.startsWith(written) ||
      written.startsWith(name) ||
      editDistance(written, name, 2) > (name.length > 8 ? 2 : 1)
    )
      return false;
    const corrected = new AssignmentMatcher(this.root);
    corrected.#path({ node: this.root, way: [], isClosed: false }, [{ ...(first as Part), name }, ...rest], value);
    return corrected.uses.some(({ named }) => named.loc.length > this.root.depth + 1 || this.uses.length > 0);
  }

  #value(cursor: Cursor, value: Value): void {
    const { item, anyItem } = cursor.node;
    if (value.type === "several") for (const one of value.values) this.#value(cursor, one);
    else if (value.type === "set")
      for (const assignment of value.settings) this.#path(cursor, assignment.path, assignment.value);
    if (value.type !== "several" && isOption(item)) this.given.push({ option: item, value });
    if (value.type === "list" && anyItem)
      for (const one of value.items ?? []) this.#value({ ...cursor, node: anyItem, way: [...cursor.way, "*"] }, one);
  }

  #path(start: Cursor, path: Part[], value: Value): void {
    const { offset } = path[0] as Part;
    let cursor = start;
    let use: Use | undefined;
    let at = 0;
    for (; at < path.length; at++) {
      const part = path[at] as Part;
      const { node, way, isClosed } = cursor;
      const isRoot = node === this.root;
      const next = isRoot ? node.exactly(part.name ?? "") : stepFrom(node, part);
      const isModule = isRoot || node.item !== undefined || !/^[\w-]/.test(node.all[0]?.loc[node.depth - 1] ?? "");
      if (!next && isModule && part.name === "config") continue;
      const isFreeForm = !isRoot && (next ? next === node.anyName : !isClosed);
      const intended = this.findsTypos && isFreeForm && part.name ? intendedKey(part.name, node) : undefined;
      if (intended) {
        const remedy = { parent: joinName(way), similar: joinName([...way, intended]) };
        this.unknown.push({ ...part, name: joinName([...way, part.name as string]), isFreeForm, remedy: () => remedy });
      }
      if (!next) {
        if (isRoot && part.name === "imports" && value.type === "list")
          for (const module of value.items ?? []) this.#value(cursor, module);
        if (isRoot) this.#unknownRoots.push({ path: path.slice(at), value });
        if (isClosed && isRealName(part, value) && !(isModule && MODULE_KEYS.test(part.name ?? "")))
          this.#notFound(cursor, path.slice(at));
        const inside: Value = { type: "set", at: part, settings: [{ path: path.slice(at), value }] };
        if (at > 0 && isOption(node.item) && value.type !== "other")
          this.given.push({ option: node.item, value: inside });
        break;
      }
      this.reached.add(part.offset);
      const { item } = next;
      const isStillClosed = isOption(item)
        ? CLOSED.test(item.type ?? "") && !next.isLeaf
        : isClosed || (isRoot && (part.name !== "meta" || this.ownsMeta) && part.name !== "_module");
      cursor = { node: next, way: [...way, part.name ?? "<name>"], isClosed: isStillClosed };
      if (item && !isOption(item)) cursor.isClosed = false;
      if (item && (isOption(item) || item.url || item.successor || item.retired))
        use = { named: item, offset, length: part.offset + part.length - offset };
      if (item && !isOption(item) && (item.successor || item.retired))
        this.unknown.push({ ...part, name: joinName(cursor.way), remedy: () => ({ ...item, parent: joinName(way) }) });
      if (next.isLeaf && isOption(item) && EMBEDDING.test(item.type ?? ""))
        this.#embed(path.slice(at + 1), value, item.type?.match(/attribute set of/g)?.length ?? 0);
    }
    if (use) this.uses.push(use);
    if (at === path.length) this.#value(cursor, value);
  }

  /** Records an embedded configuration, after skipping `levels` attribute names such as the user's. */
  #embed(path: Part[], value: Value, levels: number): void {
    if (path.length > levels) this.embedded.push({ type: "set", settings: [{ path: path.slice(levels), value }] });
    else if (path.length === levels) this.embedded.push(value);
    else if (value.type === "set")
      for (const inner of value.settings) this.#embed(inner.path, inner.value, levels - path.length);
  }

  #notFound({ node, way }: Cursor, rest: Part[]): void {
    const [part, ...after] = rest.map(({ name = "<name>" }) => name) as [string, ...string[]];
    // The suggestion is cached, since the preview asks for it after each edit.
    let found: Remedy | undefined;
    const remedy = (): Remedy => {
      found ??= { parent: joinName(way), similar: similarName(this.root, node, way, part, after) };
      return found;
    };
    this.unknown.push({
      ...(rest[0] as Part),
      name: joinName([...way, part, ...after]),
      module: moduleIn(node),
      mayBeOfHost: extendsHost(this.root, node),
      before: way.length,
      remedy,
    });
  }
}

/** The option names that a listing declares under `options`. */
export function declaredIn(value: Value, way: string[] = []): string[] {
  if (value.type === "several") return value.values.flatMap((one) => declaredIn(one, way));
  if (value.type !== "set") return way.length > 1 ? [way.slice(1).join(".")] : [];
  return value.settings.flatMap(({ path, value: inner }) => {
    const further = [...way, ...path.map(({ name = "<name>" }) => name)];
    return further[0] === "options" ? declaredIn(inner, further) : [];
  });
}

/** The deepest option that a reference such as `config.a.b.c` passes through. */
export function useInReference(root: Names, path: Part[]): Use | undefined {
  let node: Names | undefined = root;
  let use: Use | undefined;
  const { offset } = path[0] as Part;
  for (const part of path.slice(1)) {
    node = stepFrom(node, part);
    if (!node) break;
    if (node.item) use = { named: node.item, offset, length: part.offset + part.length - offset };
  }
  return use;
}
