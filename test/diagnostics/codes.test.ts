import { once } from "node:events";
import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { SEVERITIES } from "../../src/core/diagnostics/codes.js";
import { book, startHeldBuild, Workspace } from "../support/workspace.js";

const NIXPKGS = new URL("../nix/nixpkgs", import.meta.url).pathname;

const SEVERITY = { fatal: "error", cause: "error", error: "error", warning: "warning" };

/** What the library finds, in the words of the terminal. */
async function checked(workspace) {
  // Messages name files from the working directory.
  const before = process.cwd();
  process.chdir(workspace.folder);
  const { ok, diagnostics } = await workspace.check().finally(() => process.chdir(before));
  const lines = diagnostics.flatMap(({ file = "docbuild", line, column, severity, code, message, hint }) => [
    `${[file, line, column].filter(Boolean).join(":")}: ${severity}[${code}]: ${message}`,
    ...(hint?.split("\n") ?? []).map((part) => `  ${part}`),
  ]);
  return { status: ok ? 0 : 1, lines };
}

/** What a program reports, without the excerpts and the summary. */
const printed = ({ status, stderr }) => ({
  status,
  lines: stderr.split("\n").filter((line) => /^( {2}(?![ \d]+\| )|\S+: (error|warning)\[)/.test(line)),
});

function parseCase(text) {
  const [, code, files, command, report] = /^(.*)\n([\s\S]*?)(?:^\$ docbuild (.*)\n)?^(! [\s\S]*)/m.exec(text);
  const run = async () => {
    const parts = files.split(/^--- /m).slice(1);
    const workspace = new Workspace(Object.fromEntries(parts.map((part) => /^(.*?)\n(.*)/s.exec(part).slice(1))));
    // Plugins are loaded by Node itself, so they need the built program.
    const way = command?.includes("-plugin") ? "run" : "call";
    return [
      command ? printed(await workspace[way](command.replace("NIXPKGS", NIXPKGS))) : await checked(workspace),
      report.match(/(?<=^! ).*/gm),
    ];
  };
  return [code, run];
}

const WRITTEN = readFileSync(new URL("cases.txt", import.meta.url), "utf8")
  .split(/^=== /m)
  .slice(1)
  .map(parseCase);

/** Cases that text files cannot set up. Each gives what was reported, and what should have been. */
const STAGED = {
  async "invalid-encoding"() {
    const workspace = new Workspace({ "manual.md": Buffer.from("# Grüße", "latin1") });
    return [
      await checked(workspace),
      [
        "manual.md:1:5: error[invalid-encoding]: these bytes are not UTF-8",
        "  save the file as UTF-8; it may be in Latin-1 or a Windows code page now",
      ],
    ];
  },
  async "too-many-redirects"() {
    const redirects = Array.from({ length: 2000 }, (_, index) => `"/old-${index}.html" = "a.html"`);
    const workspace = new Workspace({
      "book.toml": ["[output.html.redirect]", ...redirects].join("\n"),
      "src/SUMMARY.md": "- [A](a.md)",
      "src/a.md": "# A",
    });
    return [
      await checked(workspace),
      [
        expect.stringMatching(
          /^docbuild: warning\[too-many-redirects\]: _redirects has 2,00\d rules, .* only 2,000 rules$/,
        ),
        expect.stringContaining("give a shorter one with --static"),
      ],
    ];
  },
  async "limit-exceeded"() {
    const workspace = new Workspace(book({ "a.md": "" }));
    truncateSync(workspace.path("a.md"), 2 ** 29);
    return [
      await checked(workspace),
      ["manual.md:4:1: error[limit-exceeded]: a.md has 512 MiB; the limit is 256 MiB", "  split it into several files"],
    ];
  },
  async "output-busy"() {
    const workspace = new Workspace(book({ "a.md": "# A {#a}" }));
    await startHeldBuild(workspace, ". -o site");
    const [stage] = readdirSync(workspace.path("site"));
    return [
      printed(workspace.run(". -o site")),
      [
        "docbuild: error[output-busy]: another build is writing to site",
        `  wait for it to end; if none is running, remove site/${stage}`,
      ],
    ];
  },
  async "listen-failed"() {
    const server = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => server.close());
    await once(server, "listening");
    const { port } = server.address();
    return [
      printed(new Workspace(book({})).run(`serve --port ${port}`)),
      [
        `docbuild: error[listen-failed]: cannot listen on 127.0.0.1, port ${port}: it is in use`,
        "  choose another --port, or leave it out",
      ],
    ];
  },
  "nix-unavailable": () => [
    printed(new Workspace({ "m.nix": "{ }" }).shell("PATH=/nowhere; docbuild check m.nix")),
    [
      "m.nix: error[nix-unavailable]: reading m.nix needs Nix, and neither nix-instantiate nor nix is on PATH",
      "  install Nix from https://nixos.org/download/",
      '  or, where there is Nix, run "docbuild options MODULE --format json -o options.json" and name that file',
    ],
  ],
  "browser-unavailable": () => [
    printed(new Workspace(book({})).shell("unset CHROMIUM; PATH=/nowhere; docbuild export -o book.pdf")),
    [
      "docbuild: error[browser-unavailable]: a PDF needs Chromium or Chrome, and neither is on PATH",
      "  install one of them, or set CHROMIUM to the path of its program",
    ],
  ],
  "print-failed": () => [
    printed(
      new Workspace({ ...book({}), broken: "#!/bin/sh\necho no libnss3 >&2; exit 3" }).shell(
        "chmod +x broken; export CHROMIUM=./broken; docbuild export -o book.pdf",
      ),
    ),
    ["docbuild: error[print-failed]: the browser did not print the PDF: it ended with status 3", "  no libnss3"],
  ],
  "other-nixpkgs"() {
    const workspace = new Workspace({
      "flake.nix": "{ outputs = { nixpkgs, ... }: { }; }",
      "m.nix": '{ lib, ... }: { options.a = lib.mkOption { description = "A."; }; }',
    });
    const nixpkgs = {
      original: { type: "indirect", id: "nixpkgs" },
      locked: { type: "path", path: workspace.path("absent") },
    };
    workspace.write({
      "flake.lock": { version: 7, root: "r", nodes: { nixpkgs, r: { inputs: { nixpkgs: "nixpkgs" } } } },
    });
    return [
      printed(workspace.shell(`export NIX_PATH=nixpkgs=${NIXPKGS}; docbuild check m.nix`)),
      [
        expect.stringMatching(/^m.nix: warning\[other-nixpkgs\]: <nixpkgs> stands in for the flake's own.*absent/),
        "  connect to the network, or choose one with --nixpkgs",
      ],
    ];
  },
  async "internal-error"() {
    // An error without a system's code is none that docbuild expects.
    const workspace = new Workspace({
      ...book({}),
      "break.cjs": `require("node:fs").writeFileSync = () => { throw new TypeError("out of order"); };
        require("node:module").syncBuiltinESMExports();`,
    });
    const build = workspace.start(". -o site", ["--require", "./break.cjs"]);
    return [
      printed({ status: await build.ended, stderr: build.output }),
      [
        "docbuild: error[internal-error]: out of order",
        "  this is a fault in docbuild; set DOCBUILD_DEBUG=1 to see where, and please report it",
      ],
    ];
  },
};

const CASES = [...WRITTEN, ...Object.entries(STAGED)];

test.each(CASES)("%s has its severity, place, message and hint", async (code, run) => {
  const [reported, lines] = await run();
  const severity = SEVERITY[SEVERITIES.get(code)];
  expect(reported).toEqual({ status: severity === "error" ? 1 : 0, lines });
  expect(reported.lines[0]).toContain(`: ${severity}[${code}]: `);
});

test("every code has a case", () => {
  expect([...new Set(CASES.map(([code]) => code))].sort()).toEqual([...SEVERITIES.keys()].sort());
});
