// `docbuild init`: starts a manual from a flake's modules and README, or from a sample.
import type { Feature } from "../../feature.js";

export const init: Feature = {
  commands: {
    init: { group: "Write and preview", load: async () => (await import("./command.js")).addInit },
  },
};
