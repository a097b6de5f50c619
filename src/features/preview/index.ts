// `docbuild serve` and `--watch`: build again on each edit, and redo only what the edit affects.
import type { Feature } from "../../feature.js";

const CODES = {
  "listen-failed": "fatal",
} as const;

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export const preview: Feature = {
  codes: CODES,
  commands: {
    serve: { group: "Write and preview", load: async () => (await import("./command.js")).addServe },
  },
  async watch(build) {
    const { Watcher } = await import("./watcher.js");
    await new Watcher(build).refresh();
  },
};
