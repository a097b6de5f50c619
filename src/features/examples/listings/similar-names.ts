import { editDistance, nearest } from "../../../core/diagnostics/suggest.js";
import { isPlaceholder, joinName } from "../../../core/model/name-tree.js";
import type { Named, Names } from "./option-sets.js";
import { isOption } from "./option-sets.js";

const normalised = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

/** The options under `node` whose remaining name parts are all placeholders or among `parts`, in any order. */
function madeOf(parts: string[], node: Names | undefined): Named[] {
  if (!node) return [];
  const names = [...node.names, "*"].filter((name) => parts.includes(normalised(name)));
  const branches = [...names.map((name) => node.exactly(name)), node.anyName];
  return [...(node.item ? [node.item] : []), ...branches.flatMap((branch) => madeOf(parts, branch))];
}

/** The name under `node` that a part is a misspelling of. */
export const spelledLike = (part: string, { names }: Names): string | undefined =>
  names.find((name) => normalised(name) === normalised(part)) ?? nearest(part, names);

/**
 * The name under `node` that a key of a free-form option is surely a typo of: two letters are swapped, or one is lost or
 * doubled inside a long name. Real keys often differ in one letter, as `rx` and `tx` do, or in their endings.
 */
export function intendedKey(part: string, { names }: Names): string | undefined {
  const letters = (word: string): string => [...word].sort().join("");
  return names.find((name) => {
    if (name.length < 4 || editDistance(part, name, 1) !== 1 || /\d/.test(part + name)) return false;
    if (part.length === name.length) return letters(part) === letters(name);
    return (
      name.length > 6 && part[0] === name[0] && part.at(-1) === name.at(-1) && normalised(part) !== normalised(name)
    );
  });
}

const wordsIn = (name: string): string[] =>
  name.toLowerCase() === name
    ? name.split(/[-_]/)
    : name.split(/[-_]|(?<=[a-z\d])(?=[A-Z])/).map((word) => word.toLowerCase());

/** Whether the rest of a name leads on from a node, to its end or into the value of an option. */
const fits = ([next, ...rest]: string[], node: Names | undefined): boolean =>
  node !== undefined && (next === undefined || node.isLeaf || fits(rest, node.at(next) ?? node.anyItem?.at(next)));

/** The name under `node` that has all the words of a part and the fewest others, and that the rest of the name fits. */
function withWordsOf(part: string, after: string[], node: Names): string | undefined {
  const words = wordsIn(part);
  const candidates = node.names.filter(
    (name) => words.every((word) => wordsIn(name).includes(word)) && fits(after, node.exactly(name)),
  );
  const [best, second] = candidates.sort((a, b) => wordsIn(a).length - wordsIn(b).length);
  const isClear = best && (!second || wordsIn(second).length > wordsIn(best).length);
  // Among whole modules, one shared word such as `server` says nothing.
  return isClear && (words.length > 1 || node.depth > 1) ? best : undefined;
}

/**
 * Suggests a name with a similar spelling or the same words, or else a nearby option with the same ending, to which
 * this one may have moved. Like `way`, it starts at `root`.
 */
export function similarName(
  root: Names,
  node: Names,
  way: string[],
  part: string,
  after: string[],
): string | undefined {
  const worded = withWordsOf(part, after, node);
  // An ending such as `.file` or `.enable` says less than the words before it.
  const spelled = spelledLike(part, node) ?? (after.length > 0 ? worded : undefined);
  if (spelled) return joinName([...way, spelled, ...(fits(after, node.exactly(spelled)) ? after : [])]);
  const above = root.all[0]?.loc.slice(0, root.depth) ?? [];
  const written = [...above, ...way, part, ...after].map(normalised);
  const endsAlike = ({ loc }: Named): boolean =>
    [-1, -2].some((back) => normalised(loc.slice(back).join("")) === written.at(-1));
  const strange = ({ loc }: Named): string[] =>
    loc.filter((own) => !written.includes(normalised(own)) && !isPlaceholder(own));
  const distance = (named: Named): number => 2 * strange(named).length + Math.abs(named.loc.length - written.length);
  const inside = node.depth > 1 ? node.all.filter(endsAlike) : [];
  const reordered = madeOf(written, root).filter((named) => named.loc.length >= written.length - 1 && endsAlike(named));
  const [best] = [...reordered, ...inside].filter(isOption).sort((a, b) => distance(a) - distance(b));
  if (!best) return worded && joinName([...way, worded]);
  return root.depth === 0 ? best.name : joinName(best.loc.slice(root.depth));
}
