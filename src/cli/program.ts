// The entry of the bundle that both programs run.
import { guardStreams } from "./terminal.js";

export async function run(name: "docbuild" | "docbuild-nrd"): Promise<void> {
  guardStreams();
  const { main } = await (name === "docbuild" ? import("./main.js") : import("./main-nrd.js"));
  await main(process.argv.slice(2));
}
