// The JSON Schema of docbuild.json, its type and the manual's reference to it, all from the catalogue of settings.

import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { RETIRED_KEYS } from "../src/core/settings/catalogue.js";
import { schemaOf } from "../src/core/settings/schema.js";
import type { Setting } from "../src/core/settings/setting.js";
import { flagOf, TOPICS } from "../src/core/settings/setting.js";
import { catalogueOf } from "../src/feature.js";
import { FEATURES } from "../src/features.js";

const SETTINGS = Object.entries(catalogueOf(FEATURES));

export function configurationSchema(): object {
  const entries = SETTINGS.map(([key, setting]) => [
    key,
    v.optional(v.pipe(schemaOf(setting), v.description(setting.description))),
  ]);
  const retired = RETIRED_KEYS.map((key) => [key, v.optional(v.pipe(v.any(), v.description("It has no effect.")))]);
  return {
    ...toJsonSchema(
      v.strictObject({ $schema: v.optional(v.string()), ...Object.fromEntries([...entries, ...retired]) }),
    ),
    title: "docbuild.json",
  };
}

const TYPES: Record<Setting["shape"], string> = {
  text: "string",
  list: "string | string[]",
  pairs: "Record<string, string>",
  switch: "boolean",
  plugins: "string | (string | [name: string, options: unknown])[]",
};

/** The declaration of the library's `Options`. */
export function optionsDeclaration(): string {
  const members = SETTINGS.map(([key, { shape, choices, description }]) => {
    const type = choices?.map((choice) => JSON.stringify(choice)).join(" | ") ?? TYPES[shape];
    return `  /** ${description.replaceAll("*/", "*\\/")} */\n  ${key}?: ${type};\n`;
  });
  return `/** What docbuild.json and the flags can say. */\nexport interface Options {\n${members.join("")}}\n`;
}

function rowOf([key, { argument, description, fallback }]: [string, Setting]): string {
  const flag = `${flagOf(key)}${argument ? ` ${argument}` : ""}`;
  return `| [\`${key}\`]{#opt-${key}} | \`${flag}\` | ${description}${fallback ? ` Default: ${fallback}.` : ""} |\n`;
}

/** The chapter with its tables made anew. They are Markdown, so that they can be read in the repository too. */
export function withSettingTables(chapter: string): string {
  const tables = TOPICS.map(
    (topic) =>
      `## ${topic} {#sec-settings-${topic.toLowerCase()}}\n\n| Key | Flag | Meaning |\n| --- | --- | --- |\n${SETTINGS.filter(
        ([, setting]) => setting.topic === topic,
      )
        .map(rowOf)
        .join("")}`,
  );
  return chapter.replace(/^## .*/ms, () => tables.join("\n"));
}
