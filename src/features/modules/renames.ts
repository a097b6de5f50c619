import { nearest } from "../../core/diagnostics/suggest.js";
import { joinName, NameTree, splitName } from "../../core/model/name-tree.js";
import { textOfField } from "../../core/model/option.js";
import { alternativesIn, type OptionType, parseType } from "../../core/options/types.js";
import type { DeclaredOption } from "./declared-option.js";

interface Renames {
  /** The former names of each option, by its current name. */
  formerNames: Map<string, string[]>;
  /** For each free-form option, the whole new names of those former names that lead inside it. */
  movedInside: Map<string, Record<string, string>>;
  misspelt: Misspelling[];
  /** The options that are gone without a listed successor, each with Markdown that says what to do. */
  retired: Map<DeclaredOption, string>;
}

/** A rename whose target surely does not exist. */
interface Misspelling {
  option: DeclaredOption;
  target: string;
  /** The first part of the target that does not exist. */
  part: string;
  similar?: string;
}

type Names = NameTree<{ loc: string[] }>;

/** The first parts under which the modules of many projects declare options. */
const SHARED =
  /^(boot|environment|hardware|home|networking|nix|nixpkgs|programs|security|services|system|systemd|users|virtualisation|xdg)$/;

const parentOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf(".")));

/** Follows each rename to the options that are listed today. `settable` also has the hidden ones. */
export function renamesIn(all: ReadonlyMap<string, DeclaredOption>, settable: string[][]): Renames {
  const renames: Renames = { formerNames: new Map(), movedInside: new Map(), misspelt: [], retired: new Map() };
  const names: Names = new NameTree(settable.map((loc) => ({ loc })));
  const gone = [...all.values()].filter(({ deprecation }) => deprecation);
  const under = gone.length > 0 ? byAncestor(all) : new Map<string, string[]>();
  const isListed = (name: string): boolean => all.has(name) && !all.get(name)?.deprecation;
  const add = (name: string, former: string): void => {
    const known = renames.formerNames.get(name) ?? [];
    if (!isListed(former) && !known.includes(former)) renames.formerNames.set(name, [...known, former]);
  };
  for (const option of gone) {
    const misspelling = misspellingIn(option, names, all);
    if (misspelling) renames.misspelt.push(misspelling);
    const { successor, advice } = finalDeprecationOf(option, all);
    if (successor === undefined) {
      // Removal advice is written for a terminal, so turn its `quotes' into code spans.
      renames.retired.set(option, (advice ?? "").replace(/`([^`'\n]+)'(?![^`\n]*`(?:\s|$|[.,]))/g, "`$1`"));
      continue;
    }
    const inside = under.get(successor) ?? [];
    // The new name may be a setting inside a free-form option, so look for a listed ancestor.
    let listedSuccessor = successor;
    while (listedSuccessor && inside.length === 0 && !isListed(listedSuccessor))
      listedSuccessor = parentOf(listedSuccessor);
    if (misspelling) renames.retired.set(option, "");
    else if (isListed(listedSuccessor)) {
      add(listedSuccessor, option.name);
      const { movedInside } = renames;
      if (listedSuccessor !== successor)
        movedInside.set(listedSuccessor, { ...movedInside.get(listedSuccessor), [option.name]: successor });
    } else if (inside.length === 0) renames.retired.set(option, `It is now called \`${successor}\`.`);
    for (const name of inside) add(name, option.name + name.slice(successor.length));
  }
  return renames;
}

/** Whether a type has no attributes but its declared sub-options. */
const isClosed = (type: OptionType): boolean =>
  alternativesIn(type).every((one) =>
    "element" in one ? isClosed(one.element) : one.kind !== "unknown" && !one.text.startsWith("open "),
  );

function misspellingIn(
  option: DeclaredOption,
  names: Names,
  all: ReadonlyMap<string, DeclaredOption>,
): Misspelling | undefined {
  const target = option.deprecation?.successor;
  if (target === undefined || all.has(target)) return undefined;
  const path = splitName(target);
  let node = names;
  let ancestor: string[] | undefined;
  for (const part of path) {
    const next = node.at(part);
    if (!next) break;
    node = next;
    ancestor = node.item?.loc ?? ancestor;
  }
  const [known, [part, ...rest]] = [path.slice(0, node.depth), path.slice(node.depth)];
  if (part === undefined || node.depth === 0) return undefined;
  const spelled = nearest(part, node.names);
  const corrected = spelled && [spelled, ...rest].reduce<Names | undefined>((at, name) => at?.at(name), node);
  const similar = corrected ? joinName([...known, spelled, ...rest]) : undefined;
  if (ancestor) {
    const type = parseType(textOfField(all.get(joinName(ancestor))?.fields.type));
    return isClosed(type) && (type.kind !== "set" || !node.item) ? { option, target, part, similar } : undefined;
  }
  // A module may add a few options to those of another, so the old name must have been in the same place.
  const isOwn = known.every((name, at) => option.fields.loc[at] === name);
  const isShared = node.depth === 1 && SHARED.test(known[0] as string);
  const isModule = node.names.some((name) => node.exactly(name)?.item);
  return !isShared && (similar || (isOwn && isModule)) ? { option, target, part, similar } : undefined;
}

function finalDeprecationOf(
  option: DeclaredOption,
  all: ReadonlyMap<string, DeclaredOption>,
): NonNullable<DeclaredOption["deprecation"]> {
  const seen = new Set<DeclaredOption>();
  let deprecation = option.deprecation ?? {};
  for (
    let next = all.get(deprecation.successor ?? "");
    next?.deprecation && !seen.has(next);
    next = all.get(deprecation.successor ?? "")
  ) {
    seen.add(next);
    deprecation = next.deprecation;
  }
  return deprecation;
}

/** The names of the current options under each prefix, since a rename may move a whole module. */
function byAncestor(all: ReadonlyMap<string, DeclaredOption>): Map<string, string[]> {
  const under = new Map<string, string[]>();
  for (const { name, deprecation } of all.values()) {
    for (let above = deprecation ? "" : parentOf(name); above; above = parentOf(above)) {
      if (!under.has(above)) under.set(above, []);
      under.get(above)?.push(name);
    }
  }
  return under;
}
