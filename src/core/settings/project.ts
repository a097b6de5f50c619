import type { Files, Host } from "../host/files.js";
import type { Publication } from "../host/publication.js";
import type { Plugins } from "../model/plugins.js";
import type { Settings } from "./settings.js";

/** What every step of the pipeline may use. */
export interface Project extends Host {
  settings: Settings;
  files: Files;
  publication: Publication;
  plugins: Plugins;
}
