import { snapshotFile } from "./changes/snapshot-file.js";
import { llmsFiles } from "./markdown/llms.js";
import { attachedFiles, mediaFiles } from "./media.js";
import type { Output } from "./output.js";
import { themedSite } from "./site/index.js";

/** What `docbuild build` writes, and `serve` shows. */
export const SITE: readonly Output[] = [attachedFiles, themedSite, mediaFiles, snapshotFile, llmsFiles];
