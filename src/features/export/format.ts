import type { Manual } from "../../core/model/manual.js";
import type { Project } from "../../core/settings/project.js";
import type { OutputFile } from "../../core/site/output.js";

/** An export format. It returns the single output file, which will be written to `file`. */
export type Format = (manual: Manual, project: Project, file: string) => OutputFile[];
