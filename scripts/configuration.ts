// The JSON Schema of docbuild.json, and the manual's reference to it, both from the catalogue of settings.
import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { flagOf, SETTINGS } from "../src/config/catalogue.js";
import { SHAPE_NAMES, schemaOf } from "../src/config/schema.js";

export function configurationSchema(): object {
  const entries = SETTINGS.map(([key, setting]) => [
    key,
    v.optional(v.pipe(schemaOf(setting), v.description(setting.description))),
  ]);
  return {
    ...toJsonSchema(v.strictObject({ $schema: v.optional(v.string()), ...Object.fromEntries(entries) })),
    title: "docbuild.json",
  };
}

export function configurationOptions(): object {
  return Object.fromEntries(
    SETTINGS.map(([key, { shape, argument, choices, description, fallback }]) => [
      key,
      {
        loc: [key],
        type: choices ? `one of ${choices.map((choice) => `"${choice}"`).join(", ")}` : SHAPE_NAMES[shape],
        description: `${description}\n\nAs a flag: \`${flagOf(key)}${argument ? ` ${argument}` : ""}\``,
        default: fallback && { _type: "literalMD", text: fallback },
      },
    ]),
  );
}
