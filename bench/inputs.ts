// Makes the files of small manuals.
export type Files = Record<string, string>;

export const each = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join("");
export const book = (text: string): Files => ({ "manual.md": `# Book {#book}\n\n${text}\n` });
export const plain = (text: string): Files => ({ "README.md": `# Top\n\n${text}\n` });
export const block = (info: string, content: string): string => `\`\`\`${info}\n${content}\n\`\`\`\n`;
export const options = (json: string): Files => ({
  ...book(block("{=include=} options", "source: o.json")),
  "o.json": json,
});
export const nix = (source: string): Files => ({
  ...book(block("{=include=} functions", "source: a.nix\nprefix: l")),
  "a.nix": source,
});
