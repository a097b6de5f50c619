import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Corpus } from "./corpus.js";

/** Gives every id in a copy, and every link to one, the copy's prefix. */
const prefixed = (text: string, prefix: string): string =>
  text
    .replace(
      /(\{(?: ?\.\w+ +| )?#|\]\(#|^ *\[[^\]\n]+\]: *#|^list-id: *|^id-prefix: *|auto-id-prefix=|into-file=\/\/|\[\^)(?=\w)/gm,
      `$1${prefix}`,
    )
    .replace(/(\]\((?:\.\/)?)([\w-]+\.x?html)#/g, `$1${prefix}$2#${prefix}`);

/** Writes a manual that holds several copies of another, each as a part with ids and pages of its own. */
export function multiply({ folder, index }: Corpus, target: string, times: number): { files: number; options: number } {
  const names = (readdirSync(folder, { recursive: true }) as string[]).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const totals = { files: 0, options: 0 };
  const write = (path: string, content: string | Buffer): void => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  };
  const copies = Array.from({ length: times }, (_, copy) => `c${copy}-`);
  for (const prefix of copies) {
    for (const name of names) {
      const bytes = readFileSync(join(folder, name));
      const isOptions = /options.*\.json$/.test(name);
      const text = name.endsWith(".md") || isOptions ? bytes.toString() : undefined;
      const content = isOptions ? text?.replace(/\]\(#(?=\w)/g, `](#${prefix}`) : text && prefixed(text, prefix);
      write(join(target, prefix, name), content ?? bytes);
      if (name.endsWith(".md")) totals.files++;
      if (isOptions) totals.options += Object.keys(JSON.parse(text ?? "{}")).length;
    }
  }
  const includes = copies.map(
    (prefix) => `\`\`\`{=include=} parts html:into-file=//${prefix}${index}\n${prefix}/manual.md\n\`\`\`\n`,
  );
  write(join(target, "manual.md"), `# Many manuals {#many}\n\n${includes.join("\n")}`);
  if (existsSync(join(folder, "manpage-urls.json")))
    write(join(target, "manpage-urls.json"), readFileSync(join(folder, "manpage-urls.json")));
  return totals;
}
