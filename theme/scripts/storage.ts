// Values that outlast a page. If the browser forbids storage, nothing is kept.

/** A name and not the object, since merely reading `localStorage` may throw. */
type Area = "sessionStorage" | "localStorage";

export function recall<T>(name: string, area: Area = "sessionStorage"): T | undefined {
  try {
    return JSON.parse(window[area].getItem(`docbuild-${name}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function keep(name: string, value: unknown, area: Area = "sessionStorage"): void {
  try {
    window[area].setItem(`docbuild-${name}`, JSON.stringify(value ?? null));
  } catch {}
}
