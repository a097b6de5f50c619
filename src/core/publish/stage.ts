import { randomBytes, randomInt } from "node:crypto";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { errorCode, FatalError } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { namesIn } from "../host/paths.js";

/** The kind of work that a stage locks, so that one process does it at a time. */
export interface Purpose {
  prefix: string;
  /** How often to try for the lock, about 65 ms apart. */
  attempts: number;
  refusal: string;
}

/** The stages of this process, which may run several builds as a library. */
const ownStages = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  try {
    // A zombie process still accepts signals until its parent reaps it.
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return true;
  }
}

/** Removes the entries named `prefix` plus the id of a dead process. Returns the names of those of live processes. */
export function sweep(output: string, prefix: string): string[] {
  return namesIn(output).filter((name) => {
    if (!name.startsWith(prefix)) return false;
    const pid = Number.parseInt(name.slice(prefix.length), 10);
    const isLive = pid === process.pid ? ownStages.has(name) : pid > 0 && isRunning(pid);
    if (!isLive) rmSync(join(output, name), { recursive: true, force: true });
    return isLive;
  });
}

export interface Stage {
  folder: string;
  remove(): void;
}

/**
 * Makes the hidden folder that a build writes into. It is also the lock on the output: a build makes its own first,
 * and steps back if it then sees another. So no stale lock ever has to be taken over.
 */
export async function openStage(output: string, { prefix, attempts, refusal }: Purpose): Promise<Stage> {
  const name = `${prefix}${process.pid}-${randomBytes(4).toString("hex")}`;
  const folder = join(output, name);
  const remove = (): void => {
    ownStages.delete(name);
    rmSync(folder, { recursive: true, force: true });
  };
  for (let attempt = 1; ; attempt++) {
    mkdirSync(folder);
    ownStages.add(name);
    const [competitor] = sweep(output, prefix).filter((other) => other !== name);
    if (competitor === undefined) return { folder, remove };
    remove();
    if (attempt === attempts) {
      const hint = `wait for it to end; if none is running, remove ${displayPath(join(output, competitor))}`;
      throw new FatalError("output-busy", refusal, undefined, hint);
    }
    await setTimeout(randomInt(10, 120));
  }
}
