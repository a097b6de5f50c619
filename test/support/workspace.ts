import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { main } from "../../src/cli/main.js";
import { main as nrdMain } from "../../src/cli/main-nrd.js";
import { build, check } from "../../src/index.js";
import { afterThisFile } from "./clean-up.js";

export const SEEDED = { seed: 20261225, numRuns: 300 };

const programFile = (name) => fileURLToPath(new URL(`../../dist/${name}.cjs`, import.meta.url));

/** The built program, as words for a shell. */
export const DOCBUILD = `'${process.execPath}' '${programFile("docbuild")}'`;

// Node parses extra certificates at every start, which can take longer than a small build.
const { NODE_EXTRA_CA_CERTS, DOCBUILD_DEBUG, ...env } = process.env;

const wordsOf = (args) => (typeof args === "string" ? args.split(" ") : args);

export const fence = (info, ...lines) => `\`\`\`${info}\n${lines.map((line) => `${line}\n`).join("")}\`\`\`\n`;
export const include = (kind, ...lines) => fence(`{=include=} ${kind}`, ...lines);

/** The files of a book that has these files as its chapters. */
export const book = (chapters, more = "") => ({
  "manual.md": `# Book {#book}\n\n${include("chapters", ...Object.keys(chapters))}\n${more}`,
  ...chapters,
});

/** An options file from names and their other fields. */
export const optionsJson = (options) =>
  JSON.stringify(
    Object.fromEntries(Object.entries(options).map(([name, fields]) => [name, { loc: name.split("."), ...fields }])),
    null,
    1,
  );

export const manyOptions = (prefix, count, description = "An option.") =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${prefix}${index}`, { type: "boolean", description }]),
  );

/** A temporary folder with real files in it. */
export class Workspace {
  folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "docbuild-test-")));

  constructor(files = {}) {
    afterThisFile(() => fs.rmSync(this.folder, { recursive: true, force: true }));
    this.write(files);
  }

  path = (name) => resolve(this.folder, name);
  has = (name) => fs.existsSync(this.path(name));
  read = (name) => fs.readFileSync(this.path(name), "utf8");
  json = (name) => JSON.parse(this.read(name));
  remove = (name) => fs.rmSync(this.path(name), { recursive: true });

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      const isData = typeof content !== "string" && !Buffer.isBuffer(content);
      fs.writeFileSync(this.path(name), isData ? JSON.stringify(content, null, 2) : content);
    }
  }

  /** Every file under a folder, with its content. */
  snapshot(name = "site") {
    const files = fs
      .readdirSync(this.path(name), { recursive: true })
      .filter((file) => fs.statSync(this.path(join(name, file))).isFile());
    return Object.fromEntries(files.sort().map((file) => [file, this.read(join(name, file))]));
  }

  pages = (name = "site") =>
    Object.fromEntries(Object.entries(this.snapshot(name)).filter(([file]) => /\.x?html$/.test(file)));

  /** The content of all pages. */
  html = (name = "site") =>
    Object.values(this.pages(name))
      .map((page) => /<main.*<\/main>/s.exec(page)?.[0])
      .join("\n");

  build = async (options = {}, source = ".") =>
    this.#withFaults(await build(this.path(source), { ...options, output: this.path(options.output ?? "site") }));

  check = async (options = {}, source = ".") => this.#withFaults(await check(this.path(source), options));

  #withFaults(result) {
    const place = ({ file, line, column }) =>
      [file && relative(this.folder, resolve(file)), line, column].filter(Boolean).join(":");
    return { ...result, faults: result.diagnostics.map((found) => `${place(found)} ${found.code}`.trim()) };
  }

  /** Runs a command in this folder and in this process, one at a time. It answers as `run` does, and much sooner. */
  async call(args, program = "docbuild") {
    const printed = { stdout: "", stderr: "" };
    const before = process.cwd();
    process.chdir(this.folder);
    const spies = Object.keys(printed).map((name) =>
      vi.spyOn(process[name], "write").mockImplementation((text) => {
        printed[name] += text;
        return true;
      }),
    );
    try {
      await { docbuild: main, "docbuild-nrd": nrdMain }[program](wordsOf(args));
      return { status: process.exitCode ?? 0, ...printed };
    } finally {
      process.exitCode = undefined;
      for (const spy of spies) spy.mockRestore();
      process.chdir(before);
    }
  }

  /** Runs a built program in this folder, for tests of the process or the bundle. */
  run(args, program = "docbuild") {
    return spawnSync(process.execPath, [programFile(program), ...wordsOf(args)], {
      cwd: this.folder,
      env,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
  }

  /** Runs a line of shell, in which `docbuild` is the built program. */
  shell(line) {
    const script = `docbuild() { ${DOCBUILD} "$@"; }\n${line}`;
    return spawnSync("sh", ["-c", script], { cwd: this.folder, env, encoding: "utf8" });
  }

  /** Starts docbuild in this folder. */
  start = (args, nodeFlags = []) =>
    this.spawn(process.execPath, [...nodeFlags, programFile("docbuild"), ...args.split(" ")]);

  /** Starts a program in this folder, which ends with the test at the latest. */
  spawn(program, args) {
    const child = spawn(program, args, { cwd: this.folder, env });
    const started = {
      child,
      output: "",
      ended: new Promise((done) => child.on("close", (status, signal) => done(signal ?? status))),
    };
    onTestFinished(async () => {
      child.kill("SIGKILL");
      await started.ended;
    });
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (data) => {
        started.output += data;
      });
    }
    return started;
  }
}

export async function until(condition) {
  for (let tries = 0; tries < 6000; tries++) {
    const value = await condition();
    if (value) return value;
    await new Promise((done) => setTimeout(done, 5));
  }
  throw new Error(`this never came true: ${condition}`);
}

export async function startPreview(workspace, flags = "--port 0") {
  const started = workspace.start(`serve . ${flags}`.trim());
  return Object.assign(started, { url: await until(() => /http:\S+/.exec(started.output)?.[0]) });
}

/** Starts a build, and holds it with a few files in its stage until `release` is called. */
export async function startHeldBuild(workspace, args) {
  const started = workspace.start(args, ["--require", fileURLToPath(new URL("hold.cjs", import.meta.url))]);
  await Promise.race([started.ended, once(started.child.stdout, "data")]);
  if (started.output !== "held\n") throw new Error(`the build was not held: ${started.output}`);
  return Object.assign(started, { release: () => started.child.stdin.end() });
}
