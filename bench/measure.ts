import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";

export interface Invocation {
  program: string;
  args: string[];
  cwd?: string;
  /** Removed before each run, so that every run writes all of it. */
  output?: string;
  prepare?(): unknown;
  /** Whether status 1 is an answer too. */
  mayRefuse?: boolean;
}

export interface Cost {
  seconds: number;
  /** Of all its threads and processes. Like the memory, it is not a number without GNU time. */
  cpuSeconds: number;
  /** Of its largest process. */
  mebibytes: number;
}

const GNU_TIME = "/usr/bin/time";

/** Runs a whole process. */
export function run({ program, args, cwd, output, prepare, mayRefuse }: Invocation): Cost & { isRefused: boolean } {
  if (output) rmSync(output, { recursive: true, force: true });
  prepare?.();
  const hasTime = process.platform === "linux" && existsSync(GNU_TIME);
  const [file = program, ...rest] = [...(hasTime ? [GNU_TIME, "-f", "cost %U %S %M"] : []), program, ...args];
  const start = performance.now();
  const { status, stderr } = spawnSync(file, rest, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  const isRefused = Boolean(mayRefuse && status === 1 && !stderr.includes("internal-error"));
  if (status !== 0 && !isRefused) throw new Error(`${program} ${args.join(" ")} failed:\n${stderr?.slice(-2000)}`);
  const [, user, system, kibibytes] = /cost (\S+) (\S+) (\d+)\s*$/.exec(stderr) ?? [];
  return { seconds, cpuSeconds: Number(user) + Number(system), mebibytes: Number(kibibytes) / 1024, isRefused };
}

export function percentile(numbers: number[], share: number): number {
  return (
    numbers.toSorted((a, b) => a - b)[Math.min(numbers.length - 1, Math.floor(share * numbers.length))] ?? Number.NaN
  );
}

export const median = (numbers: number[]): number => percentile(numbers, 0.5);

export const medianCost = (costs: Cost[]): Cost => ({
  seconds: median(costs.map(({ seconds }) => seconds)),
  cpuSeconds: median(costs.map(({ cpuSeconds }) => cpuSeconds)),
  mebibytes: median(costs.map(({ mebibytes }) => mebibytes)),
});

export interface Comparison {
  ours: Cost;
  theirs?: Cost;
  /** The median of each turn's own ratio, since a machine's speed drifts from one turn to the next. */
  ratio: number;
}

export function compare(ours: Invocation, theirs: Invocation | undefined, runs: number): Comparison {
  const turns = Array.from({ length: runs }, () => ({ ours: run(ours), theirs: theirs && run(theirs) }));
  return {
    ours: medianCost(turns.map((turn) => turn.ours)),
    theirs: theirs && medianCost(turns.flatMap((turn) => turn.theirs ?? [])),
    ratio: median(turns.map((turn) => turn.ours.seconds / (turn.theirs?.seconds ?? Number.NaN))),
  };
}

export const showCost = ({ seconds, mebibytes }: Cost): string =>
  `${seconds.toFixed(seconds < 0.3 ? 3 : 2)} s, ${mebibytes.toFixed(0)} MiB`;

export const showBytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;

export const print = (label: string, text: string): void => console.log(`  ${label.padEnd(22)} ${text}`);

export function printComparison(label: string, { ours, theirs, ratio }: Comparison, other = "nrd"): void {
  print(label, showCost(ours) + (theirs ? `; ${other} ${showCost(theirs)}; ratio ${ratio.toFixed(2)}` : ""));
}

/** The seconds of both sides, taken one after the other. */
export interface Turn {
  ours: number;
  theirs: number;
}

export function printTurns(label: string, turns: Turn[], other: string): void {
  const seconds = (side: keyof Turn): string => `${median(turns.map((turn) => turn[side])).toFixed(3)} s`;
  const ratio = median(turns.map(({ ours, theirs }) => ours / theirs));
  print(label, `${seconds("ours")}; ${other} ${seconds("theirs")}; ratio ${ratio.toFixed(2)}`);
}
