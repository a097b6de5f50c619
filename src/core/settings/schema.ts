import * as v from "valibot";
import { isRecord } from "../common/collections.js";
import { chooseFrom, didYouMean } from "../diagnostics/suggest.js";
import { RETIRED_KEYS } from "./catalogue.js";
import type { Catalogue, Setting } from "./setting.js";

export function schemaOf({ shape, choices }: Setting): v.GenericSchema {
  switch (shape) {
    case "text":
      return choices ? v.picklist(choices) : v.string();
    case "list":
      return v.union([v.string(), v.array(v.string())]);
    case "pairs":
      return v.record(v.string(), v.string());
    case "plugins":
      return v.union([v.string(), v.array(v.union([v.string(), v.strictTuple([v.string(), v.any()])]))]);
    case "switch":
      return v.boolean();
  }
}

const SHAPE_NAMES: Record<Setting["shape"], string> = {
  text: "a string",
  list: "a string or a list of strings",
  pairs: "an object whose values are strings",
  plugins: 'a list of modules, each as "name" or as ["name", options]',
  switch: "true or false",
};

export interface Complaint {
  key: string;
  message: string;
  hint?: string;
}

/** Validates settings against the catalogue, and returns every problem. */
export function complaintsAbout(options: Record<string, unknown>, catalogue: Catalogue): Complaint[] {
  return Object.entries(options).flatMap(([key, value]): Complaint[] => {
    if (value === undefined || key === "$schema" || RETIRED_KEYS.includes(key)) return [];
    const setting = Object.hasOwn(catalogue, key) ? catalogue[key] : undefined;
    if (!setting) {
      const hint = didYouMean(key, Object.keys(catalogue)) ?? "the keys are the flags of docbuild build, in camelCase";
      return [{ key, message: `there is no setting "${key}"`, hint }];
    }
    if (!v.is(schemaOf(setting), value) || (setting.shape === "pairs" && !isRecord(value))) {
      const hint = setting.choices ? chooseFrom(String(value), setting.choices) : `write ${SHAPE_NAMES[setting.shape]}`;
      return [
        {
          key,
          message: `"${key}" cannot be ${JSON.stringify(value, (_, item) => (typeof item === "function" ? "a function" : item))}`,
          hint,
        },
      ];
    }
    for (const name of isRecord(value) ? Object.keys(value) : []) {
      const hint = setting.refuseName?.(name);
      if (hint) return [{ key, message: `"${key}" has no key "${name}"`, hint }];
    }
    return (isRecord(value) ? Object.values(value) : [value].flat()).flatMap((item) => {
      const hint = setting.refuse?.(String(item));
      return hint ? [{ key, message: `"${key}" cannot be "${item}"`, hint }] : [];
    });
  });
}
