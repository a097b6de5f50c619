import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";
import { describeWithEachNixpkgs, describeWithNixpkgs, option, REAL } from "./support.js";

/** The options of a module that must cause no warning. `lines` see `lib.types`, and what `shared` binds. */
async function optionsWith(nixpkgs, shared, ...lines) {
  const workspace = new Workspace({
    "m.nix": `{ config, lib, ... }: with lib.types; let ${shared} in {\n${lines.join("\n")}\n}\n`,
  });
  const { stdout, stderr, status } = await workspace.call([
    "options",
    "m.nix",
    "--format=json",
    "--strict",
    "--nixpkgs",
    nixpkgs,
  ]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const SONG = `song = submodule { ${option("verse")} };`;

describeWithEachNixpkgs("the tests of options inside types", (nixpkgs) => {
  const optionsOf = (...given) => optionsWith(nixpkgs, ...given);

  test("a submodule behind either has its options, and a type that holds itself ends quietly", async () => {
    const options = await optionsOf(
      `${SONG}
      json = either str (either (listOf json) (attrsOf json));
      anew = n: either str (either (listOf (anew n)) (attrsOf (anew n)));
      node = submodule { ${option("next", "type = either str node;")} };`,
      option("a", "type = attrsOf (either str song);"),
      option("b", "type = either (either song int) (listOf song);"),
      option("c", 'type = attrsOf json // { description = "JSON"; };'),
      option("d", 'type = anew 0 // { description = "JSON"; };'),
      option("e", "type = node;"),
    );
    expect(Object.keys(options)).toEqual(["a", "a.<name>.verse", "b", "b.*.verse", "b.verse", "c", "d", "e", "e.next"]);
    expect(options["e.next"].description).toBe("About next.\n\nIt can hold the same options as {option}`e`.");
  });

  test("submodules that are alike, and end, are listed to their end", async () => {
    const options = await optionsOf(
      `${SONG} box = type: submodule { ${option("in'", "inherit type;")} };`,
      option("a", "type = box (box (box song));"),
      option("b", `type = submodule { ${option("s.c", `type = submodule { ${option("s.d")} };`)} };`),
    );
    expect(Object.keys(options)).toEqual(expect.arrayContaining(["a.in'.in'.in'.verse", "b.s.c.s.d"]));
  });

  test("options of one name in two submodules share an entry", async () => {
    const options = await optionsOf(
      `one = submodule { ${option("size", "type = int; default = 1;")} };
      two = submodule { options.size = lib.mkOption { type = str; default = "big"; description = "A word."; }; };`,
      option("a", "type = either one two;"),
    );
    expect(options["a.size"]).toMatchObject({
      description: "About size.\n\nA word.",
      type: "(signed integer) or string",
      default: { _type: "literalMD", text: '`1`\n\n`"big"`' },
    });
  });

  test("an alias in a submodule whose target fails is left out, with a warning", async () => {
    const workspace = new Workspace({
      "m.nix": `{ config, lib, ... }: { options.a = lib.mkOption { type = lib.types.submodule ({ lib, ... }: {
        imports = [ (lib.mkAliasOptionModule [ "mine" ] [ "ovens" config.networking.hostName ]) ];
        ${option("ovens")}
      }); }; }`,
    });
    expect((await workspace.build({ nixpkgs }, "m.nix")).faults).toEqual(["m.nix:2:26 unevaluated-field"]);
    expect(workspace.html()).toContain('id="opt-a.ovens"');
  });

  test("an alias has its target's type or none, and a computed target costs nothing else", async () => {
    const options = await optionsOf(
      SONG,
      "imports = [",
      '(lib.mkAliasOptionModule [ "own" ] [ "depth" ])',
      '(lib.mkAliasOptionModule [ "foreign" ] [ "networking" "hostName" ])',
      '(lib.mkAliasOptionModule [ "mine" ] [ "songs" config.networking.hostName ])',
      '(lib.mkRenamedOptionModule [ "old" ] [ "songs" config.networking.hostName ])',
      "];",
      option("depth", "type = int;"),
      option("songs", "type = attrsOf song;"),
    );
    expect(options.own.type).toBe("signed integer");
    expect(options.foreign.description).toBe("Alias of {option}`networking.hostName`.");
    expect(options.mine.description).toBe("Alias of an option inside {option}`songs`.");
    expect([options.foreign.type, options.mine.type]).toEqual([undefined, undefined]);
  });
});

describeWithNixpkgs("the tests of the real lib's types", {}, () => {
  const optionsOf = (...given) => optionsWith(REAL, ...given);

  test("each wrapper adds to the path what it adds without an either", async () => {
    const wrappers = [
      "nullOr",
      "uniq",
      "nonEmptyListOf",
      "lazyAttrsOf",
      "functionTo",
      "(coercedTo int toString)",
      '(elemType: attrsWith { inherit elemType; placeholder = "id"; })',
      "(type: attrTag { tag = lib.mkOption { inherit type; }; })",
      "(type: submodule { freeformType = attrsOf type; })",
    ];
    const namesWith = async (inner) =>
      Object.keys(await optionsOf(SONG, ...wrappers.map((wrap, at) => option(`o${at}`, `type = ${wrap} ${inner};`))));
    const plain = await namesWith("song");
    expect(plain.filter((name) => name.endsWith(".verse"))).toHaveLength(wrappers.length);
    expect(await namesWith("(oneOf [ str song bool ])")).toEqual(plain);
  });

  test("a type that chooses by a tag lists each variant once, with its tag", async () => {
    const options = await optionsOf(
      `kind = tag: lib.mkOption { type = enum [ tag ]; internal = true; };
      content = lib.mkOptionType { name = "tagged"; nestedTypes = {
        luks = submodule { options.kind = kind "luks"; ${option("content", "type = nullOr content;")} ${option("device")} };
        swap = submodule { options.kind = kind "swap"; ${option("device", "default = 1;")} };
      }; };`,
      option("disk", "type = content;"),
    );
    expect(Object.keys(options)).toEqual(["disk", "disk.content", "disk.device"]);
    expect(options["disk.content"].description).toBe(
      'If `kind` is `"luks"`: About content.\n\nIt can hold the same options as {option}`disk`.',
    );
    expect(options["disk.device"].description).toBe("About device.");
    expect(options["disk.device"].default.text).toBe('If `kind` is `"swap"`: `1`');
  });

  test("a module with CRLF has the values of one without, and a written \\r stays", async () => {
    const text = `{ lib, ... }: {
      ${option("a", "default = ''\n  one\n\n    two ''${x} '''\n';'';")}
      ${option("b", "default = { \"k'' y\" = [ ''\n   \"one\" \\ ''${x}'' ]; z = ''first\n  second\n  ''; };")}
      ${option("c", 'default = "GET /\\r\\nHost: x\\r\\n"; example = "\\r\\n";')}
    }`;
    const printed = async (code) => {
      const workspace = new Workspace({ "m.nix": code });
      return (await workspace.call(["options", "m.nix", "--format=json", "--strict", "--nixpkgs", REAL])).stdout;
    };
    const plain = await printed(text);
    expect(plain).toContain("GET /\\r");
    expect(await printed(text.replaceAll("\n", "\r\n"))).toBe(plain);
  });
});
