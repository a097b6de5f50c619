import { naturally } from "../../core/common/names.js";

const LONGEST_NAME = 64;
const SITE_NAMES = /^(assets|media)$|\.(x?html?|json|xml)$/i;
const WINDOWS_DEVICES = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Says what is wrong with the name of a release or an alias, if anything. It must be one folder on every system. */
export function refuseReleaseName(name: string): string | undefined {
  if (!/^[a-z\d]([\w.+-]*[\w+-])?$/i.test(name) || name.length > LONGEST_NAME)
    return `it must be one folder name such as 1.2 or stable: up to ${LONGEST_NAME} letters, digits and . _ + -, with a letter or digit first and no dot last`;
  if (SITE_NAMES.test(name)) return "the site needs this name for its own files";
  return WINDOWS_DEVICES.test(name) ? "Windows allows no folder of this name" : undefined;
}

/**
 * A version's numbers and suffix. After a word it needs a dotted number: release-25.05 is a version, and pr-123 is not.
 */
const VERSION = /^(?:v?|.*?(?=\d+\.\d))(\d+(?:[.-]\d+)*)(.*)$/i;

export const isVersion = (name: string): boolean => VERSION.test(name);

const isFinal = (suffix: string): boolean => suffix === "" || suffix.startsWith("+");

/** How fit a release is to be the current one: a final version, then a branch or a candidate, and last a preview such as pr-123. */
export function maturityOf(name: string): number {
  const suffix = VERSION.exec(name)?.[2];
  if (suffix === undefined) return /\d/.test(name) ? 0 : 1;
  return isFinal(suffix) ? 2 : 1;
}

/** Orders release names oldest first: 1.9, 1.10, 2.0-rc1, 2.0, 2.0+fix, and then names that are not versions. */
export function compareReleases(a: string, b: string): number {
  const [, numbersA, restA = ""] = VERSION.exec(a) ?? [];
  const [, numbersB, restB = ""] = VERSION.exec(b) ?? [];
  if (!numbersA || !numbersB) return Number(!numbersA) - Number(!numbersB) || naturally(a, b);
  const stageOf = (rest: string): number => (rest === "" ? 1 : rest.startsWith("+") ? 2 : 0);
  const wordsOf = (rest: string): string => rest.replace(/(?<!\d)[._-]/g, "");
  return (
    compareNumbers(numbersA, numbersB) ||
    stageOf(restA) - stageOf(restB) ||
    naturally(wordsOf(restA), wordsOf(restB)) ||
    naturally(a, b)
  );
}

function compareNumbers(a: string, b: string): number {
  const [partsA, partsB] = [a.split(/[.-]/), b.split(/[.-]/)];
  for (let index = 0; index < Math.max(partsA.length, partsB.length); index++) {
    const difference = Number(partsA[index] ?? 0) - Number(partsB[index] ?? 0);
    if (difference) return difference;
  }
  return 0;
}
