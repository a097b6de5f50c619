// What a reader waits for, in Chromium: an old address of an option, and the search.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { launchChromium } from "../scripts/chromium.js";
import { idFromName } from "../src/core/model/option-id.js";
import { type Bench, docbuild, ourBuild, readCorpus, theirBuild } from "./corpus.js";
import { median, percentile, print, run, showBytes } from "./measure.js";

const QUERIES = [
  "services.nginx.enable",
  "enable ngnix",
  "allowed tcp",
  "services.*.openFirewall",
  "users.users.alice.extraGroups",
  "luks encrypted file systems",
  "how do I open a firewall port",
];

/** A new tab, and the sizes of the files that it asks for. */
async function openTab(browser: Browser): Promise<{ page: Page; loaded: Map<string, number> }> {
  const page = await browser.newPage();
  const loaded = new Map<string, number>();
  page.on("request", (request) => {
    const file = request.url().startsWith("file:") ? fileURLToPath(request.url()) : "";
    if (existsSync(file)) loaded.set(file, statSync(file).size);
  });
  return { page, loaded };
}

const sum = (numbers: Iterable<number>): number => [...numbers].reduce((total, number) => total + number, 0);

/** Runs in each page: notes the clock at the end of the first frame that has the element in view. */
const watchFor = (id: string): string => `(function look() {
  const box = document.getElementById(${JSON.stringify(id)})?.getClientRects()[0];
  const isInView = box && box.bottom >= -1 && box.top < innerHeight;
  if (isInView && document.documentElement.style.visibility !== "hidden") setTimeout(() => (window.shownAt = Date.now()));
  else requestAnimationFrame(look);
})()`;

async function timeToShow(browser: Browser, file: string, id: string): Promise<{ seconds: number; bytes: number }> {
  const { page, loaded } = await openTab(browser);
  // The page reads the clock itself, since asking it from outside takes a good part of the time to be measured.
  await page.addInitScript(watchFor(id));
  // A new tab is busy for a moment with starting itself.
  await page.waitForTimeout(1000);
  const start = Date.now();
  await page.goto(`${pathToFileURL(file)}#${id}`, { waitUntil: "commit" });
  await page.waitForTimeout(1000);
  const shownAt = await page.waitForFunction("window.shownAt", undefined, { timeout: 300_000 });
  const seconds = (((await shownAt.jsonValue()) as number) - start) / 1000;
  await page.waitForLoadState("load", { timeout: 300_000 });
  await page.close();
  return { seconds, bytes: sum(loaded.values()) };
}

export async function measureOpening(bench: Bench): Promise<void> {
  const { corpus, scratch, runs } = bench;
  const { optionNames } = corpus;
  const id = idFromName(
    `opt-${optionNames.find((name) => name === "services.nginx.enable") ?? optionNames[optionNames.length >> 1]}`,
  );
  const [site, single, nrdSite] = ["site", "single", "nrd"].map((name) => join(scratch, name)) as [
    string,
    string,
    string,
  ];
  const pageIn = (folder: string): string =>
    join(folder, readdirSync(folder).find((name) => /^options\.x?html$/.test(name)) ?? corpus.index);
  const theirs = theirBuild(bench, nrdSite);
  const singleBuild = ourBuild(corpus, single);
  for (const build of [
    ourBuild(corpus, site),
    { ...singleBuild, args: [...singleBuild.args, "--layout", "single"] },
    ...(theirs ? [theirs] : []),
  ])
    run(build);
  const browser = await launchChromium();
  const visits = [];
  for (let turn = 0; turn < runs; turn++) visits.push(await timeToShow(browser, pageIn(site), id));
  const seconds = median(visits.map((visit) => visit.seconds));
  const long = await timeToShow(browser, pageIn(single), id);
  const other = theirs && (await timeToShow(browser, pageIn(nrdSite), id));
  await browser.close();
  const comparison = other
    ? `; nrd ${other.seconds.toFixed(1)} s, ${showBytes(other.bytes)}; ratio 1/${(other.seconds / seconds).toFixed(0)}`
    : "";
  print("opening an option", `${seconds.toFixed(2)} s, ${showBytes(visits[0]?.bytes ?? 0)}${comparison}`);
  print("… in the single layout", `${long.seconds.toFixed(1)} s, ${showBytes(long.bytes)}`);
}

/** From a key's event to the end of the frame that shows its results. */
const TIME_KEYSTROKES = `
  window.answers = [];
  addEventListener("input", ({ timeStamp }) => {
    requestAnimationFrame(() => setTimeout(() => answers.push(performance.now() - timeStamp)));
  }, true);`;

export async function measureSearch({ corpus, scratch }: Bench): Promise<void> {
  const site = join(scratch, "site");
  run(ourBuild(corpus, site));
  await measureSearchOf(site, corpus.index);
}

/** The search of docbuild's own manual, with the corpus and the one that $OTHER names as further scopes. */
export async function measureScopes({ corpus, scratch }: Bench): Promise<void> {
  const corpora = [corpus, ...(process.env.OTHER ? [readCorpus(process.env.OTHER)] : [])];
  const flags = corpora.flatMap((one, index) => {
    const folder = join(scratch, `scope-${index}`);
    run(ourBuild(one, folder));
    return ["--external", `${folder}=https://example.org/${index}/`];
  });
  const site = join(scratch, "scopes");
  run(docbuild([fileURLToPath(new URL("../manual", import.meta.url)), "-o", site, ...flags]));
  print("further scopes", corpora.map(({ name }) => name).join(", "));
  await measureSearchOf(site, "index.html");
}

async function measureSearchOf(site: string, front: string): Promise<void> {
  const data = join(site, "assets", "data");
  const whole = sum(
    readdirSync(data)
      .filter((name) => name.startsWith("search-"))
      .map((name) => statSync(join(data, name)).size),
  );
  const browser = await launchChromium();
  const url = `${pathToFileURL(join(site, front))}`;

  // With the texts held back, whatever results appear have needed only the rest.
  const first = await openTab(browser);
  await first.page.route(/search-text/, () => {});
  await first.page.goto(`${url}?q=options`, { waitUntil: "commit" });
  await first.page.waitForSelector(".search-results a");
  const needed = sum(
    [...first.loaded].filter(([file]) => /search(?!-text)/.test(file.slice(site.length))).map(([, size]) => size),
  );
  await first.page.close();

  const { page } = await openTab(browser);
  await page.goto(`${url}?q=enable`);
  const start = performance.now();
  await page.locator(".search-status", { hasText: /results$/ }).waitFor({ timeout: 120_000 });
  const seconds = (performance.now() - start) / 1000;
  await page.evaluate(TIME_KEYSTROKES);
  // The processor time of the page's thread, which other work on the machine hardly changes.
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const worked = async (): Promise<number> =>
    1000 *
    ((await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN);
  const work: number[] = [];
  for (const query of QUERIES) {
    await page.keyboard.press("ControlOrMeta+a");
    for (const key of query) {
      const before = await worked();
      await page.keyboard.type(key, { delay: 90 });
      work.push((await worked()) - before);
    }
  }
  const answers = (await page.evaluate("answers")) as number[];
  await browser.close();
  print(
    "search index",
    `${showBytes(needed)} for the first results, ${showBytes(whole)} in all, loaded in ${seconds.toFixed(1)} s`,
  );
  print(
    "search keystroke",
    `median ${median(answers).toFixed(0)} ms, 95th percentile ${percentile(answers, 0.95).toFixed(0)} ms, of ${answers.length}`,
  );
  print(
    "… in processor time",
    `median ${median(work).toFixed(0)} ms, 95th percentile ${percentile(work, 0.95).toFixed(0)} ms`,
  );
}
