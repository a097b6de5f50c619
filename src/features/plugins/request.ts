import type { Place } from "../../core/diagnostics/origin.js";
import type { Settings } from "../../core/settings/settings.js";

export interface PluginRequest {
  name: string;
  /** The plugin's arguments: none, or one options value. */
  options: unknown[];
  /** The folder that `name` is resolved from. */
  folder: string;
  /** Where docbuild.json names the plugin. Absent if a flag does. */
  place?: Place;
}

export function requestsIn(settings: Settings, key: "remarkPlugin" | "rehypePlugin"): PluginRequest[] {
  const choices = settings[key] ?? [];
  return (typeof choices === "string" ? [choices] : choices).map((choice, index) => {
    const [name, ...options] = typeof choice === "string" ? [choice] : choice;
    const place = settings.placeOf(key, index);
    return { name, options, folder: place ? settings.folder : process.cwd(), place };
  });
}
