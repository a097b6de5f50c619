import { spawn } from "node:child_process";
import { once } from "node:events";
import { docbuild } from "./corpus.js";

interface Preview {
  url: string;
  pid: number;
  secondsToFirstPage: number;
  stop(): Promise<unknown>;
}

/** Runs `docbuild serve` until it has answered once. */
export async function startPreview(folder: string): Promise<Preview> {
  const start = performance.now();
  const { program, args } = docbuild(["serve", folder, "--port", "0"]);
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "ignore"] });
  const url = /http\S+/.exec(String(await once(child.stdout, "data")))?.[0] as string;
  const response = await fetch(url);
  if (!response.ok || !(await response.text())) throw new Error(`the preview answered ${response.status}`);
  const stop = (): Promise<unknown> => {
    child.kill();
    return once(child, "exit");
  };
  return { url, pid: child.pid as number, secondsToFirstPage: (performance.now() - start) / 1000, stop };
}
