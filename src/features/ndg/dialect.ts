import type { FileDialect } from "../../core/markdown/dialects.js";
import { GITHUB, IN_FILES, urlsAsLinks } from "../../core/markdown/dialects.js";
import { otherBareUrls } from "../../core/markdown/rules/bare-urls.js";
import { singleTilde } from "../../core/markdown/rules/single-tilde.js";
import { ndgAdmonitions } from "./admonitions.js";

/** ndg reads the Nixpkgs markup with a parser like GitHub's, a page at a time. */
export const NDG: FileDialect = {
  ...GITHUB,
  rules: [...IN_FILES, ndgAdmonitions, urlsAsLinks, otherBareUrls, singleTilde],
  conventions: { ...GITHUB.conventions, toleratesRepeatedIds: true },
};
