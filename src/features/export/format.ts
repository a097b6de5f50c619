import type { Manual } from "../../core/model/manual.js";
import type { Project } from "../../core/settings/project.js";
import type { OutputFile } from "../../core/site/output.js";

/** Makes the one file of an export, which will lie at `file`. */
export type Format = (manual: Manual, project: Project, file: string) => OutputFile[];
