// What a tab keeps across a reload. Storage may be forbidden, and then it keeps nothing.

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
