// What an author waits for: the first page of `docbuild serve`, and each saved edit.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, theirBuild } from "./corpus.js";
import { median, percentile, print, run } from "./measure.js";
import { startPreview } from "./serving.js";

const EDITS = 500;

const mebibytesOf = (pid: number): number => Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) / 1024;

export async function measurePreview(bench: Bench): Promise<void> {
  const { corpus, scratch, runs } = bench;
  const folder = join(scratch, "edited");
  cpSync(corpus.folder, folder, { recursive: true });
  const names = readdirSync(folder, { recursive: true }) as string[];
  for (const name of ["", ...names]) chmodSync(join(folder, name), 0o755);
  const theirs = theirBuild(bench, join(scratch, "nrd"));
  const [firstPages, builds]: [number[], number[]] = [[], []];
  for (let turn = 0; turn < runs; turn++) {
    const preview = await startPreview(folder);
    firstPages.push(preview.secondsToFirstPage);
    await preview.stop();
    if (theirs) builds.push(run(theirs).seconds);
  }
  const share = (seconds: number, digits: number): string =>
    theirs ? `; ${(seconds / median(builds)).toFixed(digits)} of nrd's build` : "";
  print("preview, first page", `${median(firstPages).toFixed(2)} s${share(median(firstPages), 2)}`);

  const file = join(folder, names.sort().find((name) => name.endsWith(".chapter.md")) ?? "manual.md");
  const original = readFileSync(file, "utf8");
  const { url, pid, stop } = await startPreview(folder);
  try {
    const inventory = await (await fetch(`${url}anchors.json`)).json();
    const id = /\{#([\w.-]+)\}/.exec(original)?.[1];
    const page = inventory.pages.find(({ start }: { start?: { id: string } }) => start?.id === id).name;
    const [times, memory]: [number[], number[]] = [[], []];
    for (let edit = 0; edit < EDITS; edit++) {
      const sentence = `This is edit number ${edit}.`;
      const start = performance.now();
      writeFileSync(file, original.replace("\n\n", `\n\n${sentence}\n\n`));
      if (!(await (await fetch(url + page)).text()).includes(sentence)) throw new Error(`edit ${edit} was not served`);
      times.push((performance.now() - start) / 1000);
      memory.push(mebibytesOf(pid));
    }
    const milliseconds = (seconds: number): string => `${(1000 * seconds).toFixed(0)} ms`;
    print(
      "preview, an edit",
      `${milliseconds(median(times))} (95th percentile ${milliseconds(percentile(times, 0.95))})${share(median(times), 3)}`,
    );
    const hundreds = Array.from({ length: EDITS / 100 }, (_, part) =>
      median(memory.slice(100 * part, 100 * part + 100)).toFixed(0),
    );
    print("preview, memory", `${hundreds.join(", ")} MiB, for each hundred of ${EDITS} edits`);
  } finally {
    await stop();
  }
}
