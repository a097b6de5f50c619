const ATTRIBUTE = /\s*(?:([#.])([^\s{}]+)|([\w-]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s{}"']+))|(?!\S)))\s*/gy;

/** Reads what stands in the braces of `{ #id .class key="value" word }`. Undefined if that is anything else, and so text. */
export function attributesIn(inside: string): Map<string, string> | undefined {
  const found = [...inside.matchAll(ATTRIBUTE)];
  if (found.map(([written]) => written).join("") !== inside) return undefined;
  return new Map(
    found.map(([, mark, name = "", key = "", ...values]) =>
      mark ? [mark === "#" ? "id" : "class", name] : [key, values.find((value) => value !== undefined) ?? ""],
    ),
  );
}
