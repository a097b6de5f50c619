import type { DeclaredOption } from "./declared.js";

export interface Renames {
  /** The former names of each option, by its current name. */
  formerNames: Map<string, string[]>;
  /** The options that are gone without a listed successor, each with Markdown that says what to do. */
  retired: Map<DeclaredOption, string>;
}

const parentOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf(".")));

/** Follows each rename to the options that are listed today. */
export function renamesIn(all: ReadonlyMap<string, DeclaredOption>): Renames {
  const renames: Renames = { formerNames: new Map(), retired: new Map() };
  const gone = [...all.values()].filter(({ fate }) => fate);
  const under = gone.length > 0 ? byAncestor(all) : new Map<string, string[]>();
  const isListed = (name: string): boolean => all.has(name) && !all.get(name)?.fate;
  const add = (name: string, former: string): void => {
    const known = renames.formerNames.get(name) ?? [];
    if (!isListed(former) && !known.includes(former)) renames.formerNames.set(name, [...known, former]);
  };
  for (const option of gone) {
    const { successor, advice } = lastFateOf(option, all);
    if (successor === undefined) {
      // Removal advice is written for a terminal, so turn its `quotes' into code spans.
      renames.retired.set(option, (advice ?? "").replace(/`([^`'\n]+)'(?![^`\n]*`(?:\s|$|[.,]))/g, "`$1`"));
      continue;
    }
    const inside = under.get(successor) ?? [];
    // The new name may be a setting inside a free-form option, so look for a listed ancestor.
    let heir = successor;
    while (heir && inside.length === 0 && !isListed(heir)) heir = parentOf(heir);
    if (isListed(heir)) add(heir, option.name);
    else if (inside.length === 0) renames.retired.set(option, `It is now called {option}\`${successor}\`.`);
    for (const name of inside) add(name, option.name + name.slice(successor.length));
  }
  return renames;
}

function lastFateOf(
  option: DeclaredOption,
  all: ReadonlyMap<string, DeclaredOption>,
): NonNullable<DeclaredOption["fate"]> {
  const seen = new Set<DeclaredOption>();
  let fate = option.fate ?? {};
  for (let next = all.get(fate.successor ?? ""); next?.fate && !seen.has(next); next = all.get(fate.successor ?? "")) {
    seen.add(next);
    fate = next.fate;
  }
  return fate;
}

/** The names of the current options under each prefix, since a rename may move a whole module. */
function byAncestor(all: ReadonlyMap<string, DeclaredOption>): Map<string, string[]> {
  const under = new Map<string, string[]>();
  for (const { name, fate } of all.values()) {
    for (let above = fate ? "" : parentOf(name); above; above = parentOf(above)) {
      if (!under.has(above)) under.set(above, []);
      under.get(above)?.push(name);
    }
  }
  return under;
}
