const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const IDS = ["book-manual", "ch-configuration", "ch-getting-started", "ex-port", "sec-installing"];

/** The files that `docbuild init` writes where it finds nothing to make a manual of. */
export const SAMPLE: Record<string, string> = {
  "manual.md": `# My Manual {#book-manual}
## Version 1.0

~~~{=include=} chapters
getting-started.md
configuration.md
~~~

~~~{=include=} appendix html:into-file=//options.html
options.md
~~~
`.replaceAll("~~~", "```"),

  "getting-started.md": `# Getting started {#ch-getting-started}

Each heading ends with an id. Links name ids, never files, and an empty link takes its target's label:
see [](#ch-configuration).

## Installing {#sec-installing}

Add the module to {file}\`configuration.nix\`, and switch to it:

~~~ShellSession
# nixos-rebuild switch
~~~

::: {.tip}
Press [/]{.keycap} to search this manual.
:::
`.replaceAll("~~~", "```"),

  "configuration.md": `# Configuration {#ch-configuration}

Set {option}\`services.hello.enable\` to start the service. [](#ex-port) also changes [](#opt-services.hello.port).

::: {.example #ex-port}
# Listening on another port

~~~nix
{
  services.hello.enable = true;
  services.hello.port = 9000;
}
~~~
:::
`.replaceAll("~~~", "```"),

  "options.md": `# Configuration {#ch-options}

<!-- Replace options.json by the one that nixosOptionsDoc makes from your modules. -->

~~~{=include=} options
id-prefix: opt-
source: options.json
~~~
`.replaceAll("~~~", "```"),

  "options.json": json({
    "services.hello.enable": {
      loc: ["services", "hello", "enable"],
      type: "boolean",
      description: "Whether to enable the hello service.",
      default: { _type: "literalExpression", text: "false" },
      example: { _type: "literalExpression", text: "true" },
    },
    "services.hello.port": {
      loc: ["services", "hello", "port"],
      type: "16 bit unsigned integer; between 0 and 65535 (both inclusive)",
      description: "The port to listen on. See [](#ch-configuration).",
      default: { _type: "literalExpression", text: "8080" },
    },
  }),

  "redirects.json": json(
    Object.fromEntries(
      [...IDS.map((id) => [id, [`index.html#${id}`]]), ["ch-options", ["options.html#ch-options"]]].sort(),
    ),
  ),
};
