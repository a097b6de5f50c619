// The JSON Schema of docbuild.json, and the manual's reference to it, both from the catalogue of settings.
import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { CATALOGUE, flagOf, SETTINGS } from "../src/config/catalogue.js";
import { schemaOf } from "../src/config/schema.js";
import { TOPICS } from "../src/config/topics.js";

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

function rowOf(key: keyof typeof CATALOGUE): string {
  const { argument, description, fallback } = CATALOGUE[key];
  const flag = `${flagOf(key)}${argument ? ` ${argument}` : ""}`;
  return `| [\`${key}\`]{#opt-${key}} | \`${flag}\` | ${description}${fallback ? ` Default: ${fallback}.` : ""} |\n`;
}

/** The chapter with its tables made anew. They are Markdown, so that they can be read in the repository too. */
export function withSettingTables(chapter: string): string {
  const tables = Object.entries(TOPICS).map(
    ([topic, keys]) =>
      `## ${topic} {#sec-settings-${topic.toLowerCase()}}\n\n| Key | Flag | Meaning |\n| --- | --- | --- |\n${keys.map(rowOf).join("")}`,
  );
  return chapter.replace(/^## .*/ms, () => tables.join("\n"));
}
