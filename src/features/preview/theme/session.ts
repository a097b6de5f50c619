// Values that a tab keeps across a reload. If the browser forbids storage, nothing is kept.

export function recall<T>(name: string): T | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(`docbuild-${name}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function keep(name: string, value: unknown): void {
  try {
    sessionStorage.setItem(`docbuild-${name}`, JSON.stringify(value ?? null));
  } catch {}
}
