import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { parseType } from "../../src/core/options/types.js";
import { parseListing } from "../../src/features/examples/listings/fragment.js";
import { mismatchIn } from "../../src/features/examples/type-mismatch.js";
import { lexNix } from "../../src/nix/lexer.js";
import { open } from "../support/browser.js";
import { book, fence, include, optionsJson, SEEDED, startPreview, Workspace } from "../support/workspace.js";

const OPTIONS = optionsJson({
  "services.mill.enable": { type: "boolean", description: "Whether it turns, e.g. In wind. Or not." },
  "services.mill.sails": { type: "list of (submodule)" },
  "services.mill.sails.*.length": { type: "signed integer", formerNames: ["services.mill.span"] },
  "services.mill.floors": { type: "attribute set of (submodule)" },
  "services.mill.floors.<name>.use": { type: 'one of "store", "grind"' },
  "services.mill.settings": { type: "open submodule of (JSON value)" },
  "services.mill.settings.speed": {
    type: "signed integer",
    description: fence("nix", "services.mill.enabled = true;"),
  },
  "town.users": { type: "attribute set of (Mill module)" },
});

const LIBRARY = `{\n  /** Halves. */\n  half = n: n / 2;\n  /**\n    Quarters.\n\n    \`\`\`nix\n    quarter (half 8)\n    \`\`\`\n  */\n  quarter = n: n / 4;\n}\n`;

const manual = (text, more = {}) =>
  new Workspace({
    ...book(
      { "a.md": `# A {#a}\n\n${text}`, ...more },
      `${include("options", "source: o.json")}\n${include("functions", "source: l.nix", "prefix: lib.sums")}`,
    ),
    "o.json": OPTIONS,
    "l.nix": LIBRARY,
  });

const linksIn = (html) =>
  (html.match(/<pre.*?<\/pre>/gs) ?? []).flatMap((pre) =>
    Array.from(
      pre.matchAll(/<a href="([^"]*)"[^>]*>(.*?)<\/a>/gs),
      ([, href, text]) => `${text.replace(/<[^>]*>/g, "")} → ${href.replace(/.*#(opt-|function-library-)/, "")}`,
    ),
  );

describe("links", () => {
  const CODE = [
    "{ config, ... }: let services.mill.enable = 1; in {",
    "  services.mill = lib.mkIf config.services.mill.enable {",
    "    sails = [ { length = pkgs.lib.half 4; } ... ];",
    "    floors.<name>.use = 1;",
    "    settings.any.thing = f { enable = 1; };",
    "  };",
    "  town.users.ann.services.mill.enable = true;",
  ];
  const workspace = manual(
    `${fence("nix {2}", ...CODE)}\nSet \`services.mill.enable\`, not \`enable\` or \`services.mill\`.`,
    {
      "0.md": `# Changelog {#log}\n\n${fence("nix", "services.mill.enable = true;")}`,
      "b.md": `# B {#b}\n\n## Later {#later}\n\n${fence("nix", "services.mill.enable = true;")}`,
    },
  );
  beforeAll(() => workspace.build());

  test("go through sets, lists, names and references, in a listing that is never closed", () => {
    expect(linksIn(workspace.read("site/a.html"))).toEqual([
      "config.services.mill.enable → services.mill.enable",
      "sails → services.mill.sails",
      "length → services.mill.sails._.length",
      "lib.half → lib.sums.half",
      "floors.&lt;name&gt;.use → services.mill.floors._name_.use",
      "settings → services.mill.settings",
      "town.users → town.users",
      "services.mill.enable → services.mill.enable",
    ]);
    expect(linksIn(workspace.html())).toContain("half → lib.sums.half");
    expect(workspace.read("site/a.html").match(/<a [^>]*><code>[^<]*/g)).toEqual([
      expect.stringContaining(">services.mill.enable"),
    ]);
  });

  test("lead back from the option, release notes last", () => {
    const users = /id="opt-services.mill.enable".*?<ul class="users">(.*?)<\/ul>/s.exec(workspace.html())[1];
    expect(users.match(/(?<=">)[^<]+/g)).toEqual(["A", "B › Later", "Changelog"]);
  });

  test("show the type and the first sentence to the keyboard, and leave the text alone", async () => {
    const page = await open(`${pathToFileURL(workspace.path("site/a.html"))}`, {
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await page.locator(".copyable .copy").click();
    expect(await page.evaluate("navigator.clipboard.readText()")).toBe(CODE.join("\n"));
    await page.locator("pre a").first().focus();
    expect(await page.getByRole("tooltip").innerText()).toBe("boolean\nWhether it turns, e.g. In wind.");
    await page.keyboard.press("Escape");
    expect(await page.getByRole("tooltip").count()).toBe(0);
  });

  test("reach another manual, whose names are never judged", async () => {
    const other = new Workspace(
      book({
        "c.md": `# C {#c}\n\n${fence("nix", "{ services.mill.enable = lib.sums.half 2; services.mill.no = 1; }")}`,
      }),
    );
    const external = { [workspace.path("site")]: "https://example.org/m/" };
    await other.build({ external });
    expect(linksIn(other.html())).toEqual([
      "services.mill.enable → services.mill.enable",
      "lib.sums.half → lib.sums.half",
    ]);
    expect(other.html()).toContain('href="https://example.org/m/index.html#opt-');
    expect((await other.call(["test", "--external", `${workspace.path("site")}=https://example.org/m/`])).status).toBe(
      0,
    );
  });
});

describe("docbuild test", () => {
  const reports = ({ stdout }) =>
    JSON.parse(stdout).diagnostics.map(
      ({ file, line, column, severity, code, hint }) => `${file}:${line}:${column} ${severity} ${code} ${hint}`,
    );

  const STALE = [
    "> - In a list:\n>\n>   ```nix\n>   { services.mill = {\n>       enabel = true; }; }\n>   ```\n",
    fence(
      "nix",
      "services.mill.span = 1;",
      'services.mill.floors.top.use = lib.mkForce "stor";',
      'services.mill.sails = [ { length = "3"; } ];',
    ),
    fence("nix", "services.mil.enable = true;", "services.web.enable = true;", "services.mill.speed = 2;"),
    "See {option}`services.mill.floors.<name>.uses` and {option}`services.mill.sails.length`.\n",
  ].join("\n");

  test("names each fault at its line and column, with the remedy; builds stay clean", async () => {
    const workspace = manual(STALE);
    const result = workspace.run("test --format json --ignore undocumented");
    expect(
      reports(result)
        .map((line) => line.replace(/^o.json:\d+:\d+/, "o.json"))
        .sort(),
    ).toEqual(
      [
        "a.md:7:9 error unknown-option did you mean services.mill.enable?",
        "a.md:11:15 error unknown-option it is called services.mill.sails.*.length now",
        'a.md:12:44 error wrong-type did you mean "store"?',
        "a.md:13:36 error wrong-type leave out the quotes",
        "a.md:17:10 error unknown-option did you mean services.mill.enable?",
        "a.md:19:15 error unknown-option did you mean services.mill.settings.speed?",
        "a.md:22:5 error unknown-option did you mean services.mill.floors.<name>.use?",
        "o.json error unknown-option did you mean services.mill.enable?",
        "a.md:18:10 warning unknown-option if it is in another, give --external INVENTORY=URL",
      ].sort(),
    );
    expect(result.status).toBe(1);
    expect((await workspace.build({ strict: true })).faults).toEqual([]);
  });

  test("leaves alone what it cannot be sure of, and counts what it skips", async () => {
    const sound = [
      fence("nix", "{ options.services.mill.extra = mkOption { }; }"),
      fence("nix", "{ config = mkMerge [ { services.mill.extra = 1; } { services.mill.settings.x.y = 1; } ]; }"),
      fence(
        "nix",
        "services.mill.enable = a || b;",
        "services.myApp.enable = true;",
        'services.mill.floors.a.use = "<use>";',
      ),
      fence("nix", "{ imports = [ x ]; services.other.enable = true; }"),
      fence("nix ignore", "services.mill.gone = 1;"),
    ];
    const workspace = manual(sound.join("\n"), {
      "old/b.md": `# B {#b}\n\n${fence("nix", "services.mill.gone = 1;")}`,
    });
    expect(await workspace.call("test --untested old --untested *.json")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(
        /Skipped 2: untested\nSkipped 1: marked ignore\nChecked 2 examples, skipped 6: 0 warnings/,
      ),
    });
  });

  test("null, negative numbers and paths are held to types, and options' own examples are counted", async () => {
    const types = {
      port: "16 bit unsigned integer; between 0 and 65535 (both inclusive)",
      offset: "signed integer",
      name: "string",
      note: "null or string",
      mode: 'one of <null>, "a", -1',
      file: "absolute path",
      part: "submodule",
      names: "list of string",
    };
    const options = Object.entries(types).map(([name, type]) => [`mill.${name}`, { type, description: "A." }]);
    const listing = (...lines) => fence("nix", ...lines.map((line) => `mill.${line};`));
    const workspace = new Workspace({
      "README.md": [
        include("options", "source: o.json"),
        listing("port = -1", "name = null", "note = ./a.txt"),
        listing("offset = -1", "note = null", "mode = null", "mode = -1", "file = ./a", "part = ./a.nix"),
        listing("port = -1 + 2", "name = <name>", "name = ./a + b", "names = [ a.b or null ]"),
      ].join(""),
      "o.json": optionsJson({ ...Object.fromEntries(options), "mill.size": { ...options[1][1], example: -2 } }),
    });
    const { stderr } = await workspace.call("test");
    expect(Array.from(stderr.matchAll(/^README.md:(\d+).*wrong-type\]: (.*?):/gm), ([, ...parts]) => parts)).toEqual([
      ["5", "mill.port cannot take -1"],
      ["6", "mill.name cannot take null"],
      ["7", "mill.note cannot take the path ./a.txt"],
    ]);
    expect(stderr).toMatch(/Options' own examples: checked 1\nChecked 3 examples, skipped 0: 3 errors/);
  });

  test("the preview has the same as hints, even when it is strict", async () => {
    const { url } = await startPreview(manual(fence("nix", "services.mill.enable = 1;")), "--port 0 --strict");
    await fetch(url);
    const { errors, hints } = await (await fetch(`${url}.docbuild/state`)).json();
    expect([errors.count, hints.first.map(({ code }) => code).sort()]).toEqual([0, ["unknown-option", "wrong-type"]]);
  });

  test("a folder called test is built as ./test", async () => {
    const workspace = new Workspace({ "test/manual.md": "# T {#t}" });
    expect((await workspace.call("./test -o site --title T")).stderr).toContain("Built 1 page");
    expect((await workspace.call("test test")).stderr).toContain("Checked 0 examples");
  });
});

test.each([
  ["null or (list of string)", '"a"', '"a"'],
  ["list of (string or signed integer)", '[ "a" 1 true ]', "true"],
  ["16 bit unsigned integer; between 0 and 65535 (both inclusive)", "70000", "70000"],
  ["positive integer, meaning >0", "0", "0"],
  ['one of "a or b", 1 or boolean', '"b"', '"b"'],
  ["attribute set of string", "[ ]", "[ ]"],
  ["floating point number", "1", "1"],
  ['one of "a or b", 1 or boolean', "false", undefined],
  ["list of string or signed integer", "[ 1 ]", undefined],
  ["(list of string) or string convertible to it", "1", undefined],
  ["string matching the pattern [(] or b", "1", undefined],
  ["JSON value", "1", undefined],
  ["submodule", '"/etc/fan.nix"', undefined],
  ["submodule", '"fan"', '"fan"'],
  ["list of (attribute set)", "[ { } [ 1 ] ]", "[ 1 ]"],
  ["attribute set of list of string", '{ a = [ "b" ]; c = [ 2 ]; }', "2"],
  ["attribute set of string", '{ a.b = "c"; }', "b"],
  ["boolean", "{ a = 1; }", "{"],
  ["boolean", "(x: { a = 1; })", undefined],
  ["package", '{ type = "derivation"; }', undefined],
  ["package", "{ meta = { }; }", "{"],
  ["package", 'pkgs.mill // { meta.mainProgram = "mill"; }', undefined],
  ["absolute path", "pkgs.mill // (if a then { b = 1; } else { })", undefined],
  ["attribute set of string", "defaults // { a = 1; }", "1"],
  ["absolute path", '"/a"', undefined],
])("of the type %s and the value %s, the mismatch is %s", (type, code, mismatch) => {
  const found = mismatchIn(parseListing(lexNix(code)).value, parseType(type))?.at;
  expect(found && code.slice(found.offset, found.offset + found.length)).toBe(mismatch);
});

test("any text is read as a fragment, whose names lie where it says", () => {
  const piece = fc.constantFrom(
    ..."{ } [ ] ( ) = ; . : @ \" '' ${ let in with rec ... a b mkIf 1 # <n>".split(" "),
    " ",
    "\n",
  );
  const pathsIn = (value) => [
    ...(value.settings ?? []).flatMap(({ path, value: inner }) => [path, ...pathsIn(inner)]),
    ...(value.values ?? value.items ?? []).flatMap(pathsIn),
  ];
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: "max" }), (pieces) => {
      const code = pieces.join("");
      const { value, references } = parseListing(lexNix(code));
      for (const { name = "", offset, length } of [...pathsIn(value), ...references].flat())
        expect(code.slice(offset, offset + length)).toContain(name);
    }),
    SEEDED,
  );
  expect(parseListing(lexNix("[".repeat(20_000))).references).toEqual([]);
});

test("a type that nests too deeply is not understood", () => {
  const type = `${"(".repeat(20_000)}boolean${")".repeat(20_000)}`;
  expect(mismatchIn({ type: "integer", text: "1", offset: 0, length: 1 }, parseType(type))).toBeUndefined();
});

test("a name that two systems have links to the one that its heading names", async () => {
  const system = (title, key) =>
    `# ${title} options {#ch-${key}}\n\n${include("options", "source: o.json", `id-prefix: ${key}-`)}`;
  const usage = (title) => `## ${title}\n\n${fence("nix", "services.mill.enable = true;")}`;
  const workspace = new Workspace({
    ...book({
      "a.md": `# Use {#use}\n\n${["Simply", "With home-manager", "On NixOS"].map(usage).join("\n")}`,
      "n.md": system("NixOS", "nixos"),
      "h.md": system("Home Manager", "home"),
    }),
    "o.json": OPTIONS,
  });
  await workspace.build();
  expect(workspace.read("site/use.html").match(/(?<=#)\w+(?=-services)/g)).toEqual(["nixos", "home", "nixos"]);
});

test.each([
  ["boolean", "write true or false"],
  ["null or (list of string)", "put it in a list, with [ and ]"],
  ["attribute set of (list of string)", "give it a value of that type"],
])("a string where the type is %s has the hint to %s", async (type, hint) => {
  const workspace = manual(fence("nix", 'pond.fish = "yes";'));
  workspace.write({ "o.json": optionsJson({ "pond.fish": { type } }) });
  expect((await workspace.call("test")).stderr).toContain(hint);
});
