import { basename } from "node:path";
import { isStringList } from "../../core/common/collections.js";
import { shortened } from "../../core/common/strings.js";
import type { Code } from "../../core/diagnostics/codes.js";
import type { Place } from "../../core/diagnostics/origin.js";
import { chooseFrom } from "../../core/diagnostics/suggest.js";
import { isFlakeUrl } from "../../core/settings/settings.js";
import { INVALID_TOKEN, type NixFailure, type NixPosition, SAVE_FOR_NIX } from "../../nix/eval/failure.js";
import { nixName } from "../../nix/print.js";
import { HOST_INPUT, missingHostOf } from "./hosts.js";
import { placeOfImport } from "./imports.js";
import type { NixFiles } from "./nix-files.js";

export interface ModuleFault {
  code: Code;
  message: string;
  place: Place;
  hint: string;
  /** A key for the root cause. Faults with the same key are folded into one. */
  cause?: string;
  /** Whether there is no Nixpkgs at all, which is the machine's fault and no module's. */
  lacksNixpkgs?: boolean;
}

const LONGEST_MESSAGE = 400;

const OWN_EVALUATION = "evaluate it yourself with lib.evalModules, in a .nix file that is then the source";

const MEND_MODULE = `mend it; if the module needs others, or a lib of its own, ${OWN_EVALUATION}`;

const UNSET = /was accessed but has no value defined|is used but not defined/;
const SET_IT = "give that option a value in one more module of the evaluation";

const NO_DOWNLOAD = /unable to download/;
const CONNECT = "connect to the network, or correct that address";

/** Hints, by the pattern of Nix's error message. */
const REMEDIES: [RegExp, string][] = [
  [INVALID_TOKEN, SAVE_FOR_NIX],
  [/^syntax error/, "look for a missing ; or bracket here or just before"],
  [/^undefined variable/, "define it, or add it to the module's arguments"],
  [/does not end within/, "look for a recursion without an end; DOCBUILD_NIX_SECONDS sets a longer limit"],
  [
    /infinite recursion|stack overflow/,
    "look for a value that needs itself, such as imports or options that depend on config",
  ],
  [
    /more memory than Nix may take|ended without a word/,
    "look for a value that grows without end; GC_MAXIMUM_HEAP_SIZE sets another limit, as in 16G",
  ],
  [UNSET, SET_IT],
  [NO_DOWNLOAD, CONNECT],
  [/does not look like a module/, "name a module, which starts as in { config, lib, ... }:, and not an overlay"],
  [/called with unexpected argument/, "end the module's arguments with ..., as in { config, lib, ... }:"],
  [/already declared/, "import the module only once, by its path"],
  [/import.from.derivation/, "docbuild builds nothing, so keep the generated file in the repository"],
  [/restricted mode/, "move the file into the folder of --confine, or give a wider one"],
  [/The option `.*' does not exist/, "correct that name where it is set, or import the module that declares it"],
  [/No such file|does not exist/, "create the file, or correct the path"],
  [/unsupported attribute/, "move that attribute under config, or name a file that is a module"],
  [
    /Nix daemon|\/nix\/(var|store)\S*': Permission/,
    "check that Nix itself works, with: nix-instantiate --eval --expr 1",
  ],
];

/** What Nix says, on one line and with paths as the author knows them. */
export function reasonOf(failure: NixFailure, files: NixFiles): string {
  const host = missingHostOf(failure);
  if (host) return `it needs ${host.name}${host.isUnfetched ? ", which cannot be fetched" : ""}`;
  const argument = missingArgumentOf(failure);
  const sources = failure.positions.map(({ file }) => file).filter((file) => files.isOwn(file));
  const reason = argument ? `it needs the argument "${argument.name}"` : files.portable(failure.message, sources);
  return shortened(reason, LONGEST_MESSAGE);
}

/**
 * The module argument that is missing, if that is the real cause. Nix reports it as an infinite recursion or a missing
 * attribute.
 */
function missingArgumentOf({ steps, message }: NixFailure): { name: string; file: string } | undefined {
  for (const step of steps) {
    const [, name, file = ""] = /^while evaluating the module argument `(.*)' in "(.*)":/.exec(step) ?? [];
    if (name && (/infinite recursion/.test(message) || message.includes(`'${name}' missing`))) return { name, file };
  }
  return undefined;
}

/** Nix's words for a file that a module imports, and that is missing or no module. */
const BAD_IMPORT = /'(\/[^']+)'(?:: No such file| does not exist)|^module (\/.*?) \(.*\) does not look like a module/;

function placeOfFailure(failure: NixFailure, files: NixFiles, fallback?: Place): Place {
  const { notes, positions, message } = failure;
  const own = (file: unknown): string | undefined => (typeof file === "string" && files.isOwn(file) ? file : undefined);
  const lockFile = own(notes.lockFile);
  if (lockFile) return files.placeOfWord(lockFile, String(notes.lockWord));
  const outputAt = notes.outputAt as NixPosition | null | undefined;
  const start = outputAt && own(outputAt.file) ? outputAt : undefined;
  const argument = missingArgumentOf(failure);
  // A module without a file of its own is named after the one that imports it.
  const named = argument
    ? own(argument.file.replace(/(:anon-\d+)+$/, ""))
    : Array.from(
        message.matchAll(/`(\/[^']+\.nix)'|^anonymous function at (\/.*?):\d+:\d+/g),
        ([, one, other]) => one ?? other,
      ).find(own);
  const position = positions.find(({ file }) => (named ? file === named : own(file)));
  if (position) return files.placeOf(position);
  const [, missing, other] = BAD_IMPORT.exec(message) ?? [];
  const imported = missing ?? other;
  const importing = imported && placeOfImport(imported, files, start);
  if (importing) return importing;
  // A word to search the file for, since Nix has no position for a fault between modules.
  const clue =
    argument?.name ??
    /unsupported attribute `([^']+)'/.exec(message)?.[1] ??
    (missing ? basename(missing) : /unexpected argument/.test(message) ? "{" : undefined);
  const file = named ?? own(notes.argsFile);
  if (file) return files.placeOfWord(file, clue);
  const moduleFile = /^cannot coerce/.test(message) ? own(notes.outputFile) : undefined;
  const imports = moduleFile ? files.placeOfWord(moduleFile, "imports") : undefined;
  if (imports?.line) return imports;
  return (start && files.placeOf(start)) ?? fallback ?? files.placeOfWord(files.entry, clue);
}

/**
 * The error for a module, or a part of one, that does not evaluate. `what` names it, unless Nix has noted which output
 * it is, and `fallback` is where it is.
 */
export function errorOf(
  failure: NixFailure,
  what: string,
  files: NixFiles,
  fallback?: Place,
  advice = MEND_MODULE,
): ModuleFault {
  const { notes, message, suggestion } = failure;
  const argument = missingArgumentOf(failure);
  const place = placeOfFailure(failure, files, fallback);
  const output = isStringList(notes.output) && notes.output.length > 0 && notes.output.map(nixName).join(".");
  const subject = notes.argsFile ? "the file of arguments" : output ? `the output ${output}` : what;
  const fault = (text: string, hint: string): ModuleFault => ({
    code: "invalid-module",
    message: text,
    place,
    hint,
    cause: `${JSON.stringify(place)} ${message}`,
    lacksNixpkgs: notes.lacksNixpkgs === true || notes.input === "nixpkgs",
  });
  if (typeof notes.message === "string")
    return fault(
      output ? notes.message.replace(/^this /, `${subject} `) : notes.message,
      isStringList(notes.choices) ? chooseFrom(String(notes.wanted), notes.choices) : String(notes.hint),
    );
  // A host that `within` names is fetched under its address.
  if (typeof notes.input === "string" && isFlakeUrl(notes.input))
    return fault(
      `cannot get the host ${notes.input}: ${reasonOf(failure, files)}`,
      "correct the address, or name a folder that holds it",
    );
  if (typeof notes.input === "string") {
    const hint =
      notes.input === "nixpkgs"
        ? "connect to the network, or give --nixpkgs a folder that holds Nixpkgs"
        : `fetch it first, with "nix flake archive"${HOST_INPUT.test(notes.input) ? ", or give --within a folder that holds it" : ""}`;
    return fault(
      `cannot get the flake's input "${notes.input}"${output ? `, which ${subject} needs` : ""}: ${reasonOf(failure, files)}`,
      hint,
    );
  }
  const host = missingHostOf(failure);
  if (host && !notes.output) {
    const text = `${what} is left out, since ${reasonOf(failure, files)}`;
    return { code: "missing-host", message: text, place, hint: host.hint, cause: host.name };
  }
  const remedy = host
    ? host.hint
    : argument
      ? `write { ${nixName(argument.name)} = …; } into a .nix file, and name that with --args, or with "args:" in an options block`
      : (suggestion?.replace(/^D/, "d") ?? REMEDIES.find(([pattern]) => pattern.test(message))?.[1] ?? advice);
  return fault(`${subject} does not evaluate: ${reasonOf(failure, files)}`, remedy);
}

/** The hint for an option's field that does not evaluate. `remedy` is the usual fix for that field, if it has one. */
export function fieldAdviceOf(failure: NixFailure, remedy?: string): Pick<ModuleFault, "hint" | "cause"> {
  const { message, suggestion } = failure;
  const host = missingHostOf(failure);
  if (host) return { hint: host.hint, cause: `field ${host.name}` };
  // One argument that only a value gives to a submodule may be the default in each of many.
  const argument = missingArgumentOf(failure);
  if (argument && remedy) return { hint: remedy, cause: `field argument ${argument.name}` };
  const gone = /^(?:attribute|undefined variable) '(mdDoc|literalDocBook)'/.exec(message)?.[1];
  if (gone) {
    const cure = gone === "mdDoc" ? "delete that word: descriptions are Markdown without it" : "use literalMD";
    return { hint: `this Nixpkgs no longer has ${gone}, so ${cure}`, cause: message };
  }
  if (!remedy && UNSET.test(message)) return { hint: SET_IT, cause: message };
  if (!remedy && NO_DOWNLOAD.test(message)) return { hint: CONNECT, cause: message };
  const hints = [suggestion?.replace(/^D/, "d"), remedy].filter(Boolean);
  return { hint: hints.join("\n") || "mend it, or let it do without the rest of a system" };
}

/**
 * Keeps the first fault of each cause, with a count of the others, since one missing value can fail hundreds of
 * options.
 */
export function foldedByCause(faults: ModuleFault[]): ModuleFault[] {
  const counts = new Map<string | undefined, number>();
  const firsts = faults.filter(({ cause }) => {
    counts.set(cause, (counts.get(cause) ?? 0) + 1);
    return cause === undefined || counts.get(cause) === 1;
  });
  return firsts.map((fault) => {
    const others = fault.cause === undefined ? 0 : (counts.get(fault.cause) ?? 1) - 1;
    return others > 0 ? { ...fault, hint: `${fault.hint}\nthe same keeps ${others} more from evaluating` } : fault;
  });
}
