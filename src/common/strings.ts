export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const withCommas = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const plural = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;

export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export function isOneOf<T extends string>(names: readonly T[], name: string): name is T {
  return (names as readonly string[]).includes(name);
}
