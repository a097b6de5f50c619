import type { Place } from "../../core/diagnostics/origin.js";
import type { Settings } from "../../core/settings/settings.js";

export interface PluginRequest {
  name: string;
  /** None, or one value. */
  options: unknown[];
  /** Where the name is looked up from. */
  folder: string;
  /** In docbuild.json, unless a flag names it. */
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
