// DocBook: `docbuild import` turns it into Markdown, and old option files have their descriptions in it.

import type { Feature } from "../../feature.js";
import { hasDocBookDescriptions } from "./recognise.js";

const CODES = {
  "invalid-xml": "cause",
  "unknown-element": "warning",
  "not-converted": "warning",
} as const;

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export const docbook: Feature = {
  codes: CODES,
  commands: {
    import: { group: "Convert and query", load: async () => (await import("./command.js")).addImport },
  },
  descriptionFormats: [
    {
      name: "docbook",
      wrapper: "literalDocBook",
      recognises: hasDocBookDescriptions,
      load: async () => (await import("./read.js")).readDescription,
    },
  ],
};
