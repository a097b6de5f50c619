import { resolve } from "node:path";
import type { Options } from "./config/options.js";
import { complaintsAbout } from "./config/schema.js";
import { loadSettings, type Settings } from "./config/settings.js";
import { Diagnostics, reportThrown } from "./diagnostics/collector.js";
import { Inputs } from "./read/inputs.js";
import type { Memory } from "./read/memory.js";

export interface Outcome<T> {
  /** Absent if the work could not be done at all. */
  value?: T;
  settings?: Settings;
  inputs: Inputs;
  diagnostics: Diagnostics;
}

/** Does some work, and turns whatever goes wrong into diagnostics. */
export async function attempt<T>(
  work: (inputs: Inputs) => T | Promise<T>,
  inputs = new Inputs(new Diagnostics()),
): Promise<Outcome<T>> {
  const { diagnostics } = inputs;
  try {
    return { value: await work(inputs), inputs, diagnostics };
  } catch (error) {
    reportThrown(error, diagnostics);
    return { inputs, diagnostics };
  }
}

/** Does some work on a manual, with the settings that its docbuild.json and the flags give. */
export async function withManual<T>(
  source: string,
  flags: Options,
  work: (settings: Settings, inputs: Inputs) => Promise<T>,
  memory?: Memory,
): Promise<Outcome<T | undefined>> {
  let settings: Settings | undefined;
  const outcome = await attempt((inputs) => {
    const { diagnostics } = inputs;
    for (const { message, hint } of complaintsAbout({ ...flags }))
      diagnostics.report("invalid-config", message, undefined, hint);
    if (diagnostics.hasErrors) return undefined;
    if (flags.confine) inputs.confineTo(resolve(flags.confine));
    settings = loadSettings(source, flags, inputs);
    if (!settings) return undefined;
    if (settings.confine) inputs.confineTo(settings.confine);
    diagnostics.policy = settings;
    return work(settings, inputs);
  }, new Inputs(new Diagnostics(), memory));
  return { ...outcome, settings };
}
