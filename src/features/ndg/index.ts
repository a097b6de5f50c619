// A folder that was written for ndg: every file that no other includes is a page, at its own path.

import type { Feature } from "../../feature.js";
import { isNdgFolder } from "./recognise.js";

export const ndg: Feature = {
  sources: [
    {
      kind: "ndg",
      description: "a folder for ndg",
      recognises: isNdgFolder,
      reader: async () => (await import("./source.js")).NDG_READER,
    },
  ],
};
