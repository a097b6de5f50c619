/** The headings that `--help` and the manual group settings under. */
export const TOPICS = ["Output", "Sources", "Links", "Releases", "Appearance", "Checking"] as const;

/** What a setting decides: what the manual says, how its site is made, or how faults are judged. */
export type SettingStage = "source" | "site" | "check";

/** One setting. Its type, its flag, the schema of docbuild.json and the manual's reference all come from this. */
export interface Setting {
  shape: keyof Shapes;
  stage: SettingStage;
  topic: (typeof TOPICS)[number];
  /** What the flag's value is called in `--help`. */
  argument?: string;
  short?: string;
  /** What the flag `--no-NAME` does, if there is one. */
  negation?: string;
  /** Which part of the value is a path, and so relative to the file or folder where it was given. */
  path?: "value" | "key" | "value unless URL" | "value unless flake";
  choices?: readonly string[];
  default?: string | boolean;
  /** Says what is wrong with a value, if anything. */
  refuse?: (value: string) => string | undefined;
  /** Says what is wrong with a key of a `pairs` setting, if anything. */
  refuseName?: (name: string) => string | undefined;
  /** The help text, in Markdown. */
  description: string;
  /** Describes what applies when the setting is not given, in Markdown. */
  fallback?: string;
}

/** Settings by their keys in docbuild.json. */
export type Catalogue = Readonly<Record<string, Setting>>;

/** A unified plugin's path or package name, alone or with its options. */
export type PluginChoice = string | [name: string, options: unknown];

interface Shapes {
  text: string;
  list: string | string[];
  pairs: Record<string, string>;
  switch: boolean;
  plugins: string | PluginChoice[];
}

/** The type of what a user may give for a setting. */
export type Given<Entry extends Pick<Setting, "shape">> = Entry extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Shapes[Entry["shape"]];

export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
