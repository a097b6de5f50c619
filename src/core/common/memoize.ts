interface Entry {
  result?: { value: unknown };
  byObject?: WeakMap<object, Entry>;
  byString?: Map<string, Entry>;
}

/** Most have one argument, a node, and are called for thousands of them. */
function memoizeOne<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      result = compute(key);
      results.set(key, result);
    }
    return result;
  };
}

function entryAfter(entry: Entry, key: object | string): Entry {
  if (typeof key === "string") entry.byString ??= new Map();
  else entry.byObject ??= new WeakMap();
  const table = (typeof key === "string" ? entry.byString : entry.byObject) as Map<unknown, Entry>;
  return table.get(key) ?? (table.set(key, {}).get(key) as Entry);
}

/**
 * Runs a pure function once for the same arguments, and holds its result while they live. What the loader returns never
 * changes, so this also spares a preview all work on the files that it did not read again.
 */
export function memoize<Args extends (object | string)[], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  if (compute.length === 1)
    return memoizeOne(compute as unknown as (key: object) => Result) as unknown as typeof compute;
  const root: Entry = {};
  return (...args) => {
    let entry = root;
    for (const key of args) entry = entryAfter(entry, key);
    entry.result ??= { value: compute(...args) };
    return entry.result.value as Result;
  };
}
