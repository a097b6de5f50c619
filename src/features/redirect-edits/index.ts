// `docbuild redirects`: checks redirects.json by itself, and edits it without touching the rest of its text.
import type { Feature } from "../../feature.js";

const CODES = {
  "redirect-edit-failed": "fatal",
} as const;

declare module "../../core/diagnostics/codes.js" {
  interface CodeTable extends Readonly<typeof CODES> {}
}

export const redirectEdits: Feature = {
  codes: CODES,
  commands: {
    redirects: { group: "Check", load: async () => (await import("./command.js")).addRedirects },
  },
};
