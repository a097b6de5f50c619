import type { DeclaredOption } from "./declared-option.js";

interface Renames {
  /** The former names of each option, by its current name. */
  formerNames: Map<string, string[]>;
  /** The options that are gone without a listed successor, each with Markdown that says what to do. */
  retired: Map<DeclaredOption, string>;
}

const parentOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf(".")));

/** Follows each rename to the options that are listed today. */
export function renamesIn(all: ReadonlyMap<string, DeclaredOption>): Renames {
  const renames: Renames = { formerNames: new Map(), retired: new Map() };
  const gone = [...all.values()].filter(({ deprecation }) => deprecation);
  const under = gone.length > 0 ? byAncestor(all) : new Map<string, string[]>();
  const isListed = (name: string): boolean => all.has(name) && !all.get(name)?.deprecation;
  const add = (name: string, former: string): void => {
    const known = renames.formerNames.get(name) ?? [];
    if (!isListed(former) && !known.includes(former)) renames.formerNames.set(name, [...known, former]);
  };
  for (const option of gone) {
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
    if (isListed(listedSuccessor)) add(listedSuccessor, option.name);
    else if (inside.length === 0) renames.retired.set(option, `It is now called {option}\`${successor}\`.`);
    for (const name of inside) add(name, option.name + name.slice(successor.length));
  }
  return renames;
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
