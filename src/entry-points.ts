// The root of the bundle. Each part is set up only when it is asked for.
export const ENTRY_POINTS = {
  docbuild: () => import("./cli/docbuild.js"),
  "docbuild-nrd": () => import("./cli/docbuild-nrd.js"),
  worker: () => import("./site/entries/worker.js"),
  library: () => import("./index.js"),
};
