import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { encodeUrlPart } from "../../core/common/url.js";
import type { FileOrigin, Place } from "../../core/diagnostics/origin.js";
import { Files } from "../../core/host/files.js";
import { packageFile } from "../../core/host/package-files.js";
import { isInside, statOf, wayTo } from "../../core/host/paths.js";
import type { SourceFile } from "../../core/model/option.js";
import type { Project } from "../../core/settings/project.js";
import { linkInRepository, repositoryOf } from "../../core/settings/source-links.js";
import type { NixPosition } from "../../nix/eval/failure.js";
import { valueTextAt } from "../../nix/value-text.js";
import { flakeOf } from "./hosts.js";
import { type LockedInput, lockedInputsIn } from "./locked-inputs.js";
import { MachinePaths, type NixCode } from "./machine-paths.js";
import type { BuilderOrigin } from "./reference.js";
import { entryFileOf, type ModuleReference } from "./reference.js";

const STORE_FOLDER = /^\/nix\/store\/[^/]+\//;

/** Keeps a function's result for each file, since thousands of options share a few. */
export function perFile<Result>(compute: (file: string) => Result): (file: string) => Result {
  const results = new Map<string, Result>();
  return (file) => {
    if (!results.has(file)) results.set(file, compute(file));
    return results.get(file) as Result;
  };
}

/** Access to the files that an evaluation names: whether they are the author's, their text, and their display names. */
export class NixFiles {
  readonly entry: string;
  /** The project's root, which declarations are relative to. */
  readonly root: string;
  readonly #texts = new Map<string, FileOrigin | undefined>();
  readonly #paths: MachinePaths;
  readonly #reader: Files;
  readonly #repository: string;
  readonly #flake: string | undefined;
  #inputs?: Map<string, LockedInput>;

  constructor(
    source: ModuleReference,
    private readonly nixpkgs: string | undefined,
    private readonly project: Project,
    origin?: BuilderOrigin,
  ) {
    const { folder, sourceRoot, confine } = project.settings;
    // Without --confine, use an unconfined reader, since Nix may import files from outside the repository, such as
    // Nixpkgs.
    this.#reader = confine === undefined ? new Files(project) : project.files;
    this.entry = entryFileOf(source);
    this.#flake = flakeOf(source, project);
    let common = folder;
    while (!isInside(common, this.entry)) common = dirname(common);
    this.root = sourceRoot.find((root) => isInside(root, this.entry)) ?? repositoryOf(source.folder) ?? common;
    this.#repository = repositoryOf(source.folder) ?? this.root;
    this.#paths = new MachinePaths({
      root: this.root,
      projects: [repositoryOf(source.folder) ?? common, source.folder],
      nixpkgs: this.#nixpkgsElsewhere,
      home: origin?.home || homedir(),
      originalOf: (file) =>
        origin && isInside(origin.copy, file) ? join(origin.root, wayTo(origin.copy, file)) : file,
      isFollowed: (file) => this.isOwn(file) && this.#isReadable(file),
    });
  }

  /** Whether a file is the author's own, and not part of Nixpkgs, the store or docbuild. */
  readonly isOwn = perFile((file): boolean => {
    if (!isAbsolute(file) || isInside(packageFile("nix"), file)) return false;
    return isInside(this.root, file) ? !this.#isInNixpkgs(file) : !STORE_FOLDER.test(file) && !this.#isInNixpkgs(file);
  });

  /** Whether a position in a file can be an option's declaration. One in the code of Nixpkgs' `lib` is a helper's. */
  readonly mayDeclare = perFile((file): boolean => {
    const isInLib =
      /\/lib\/(attrsets|lists|modules|options|types)\.nix$/.test(file) &&
      (!this.isOwn(file) || (this.nixpkgs !== undefined && isInside(this.nixpkgs, file)));
    return isAbsolute(file) && !isInLib && !isInside(packageFile("nix"), file);
  });

  /** A file, and the author's Nix files that it refers to. */
  readonly reachedFrom = perFile((file): string[] => [
    ...new Set(
      this.#paths
        .filesFrom([file])
        .map(this.moduleFileOf)
        .filter((path) => path.endsWith(".nix")),
    ),
  ]);

  /** The file that Nix imports for a path. */
  readonly moduleFileOf = perFile((path) => (statOf(path)?.isDirectory() ? join(path, "default.nix") : path));

  textOf(file: string): FileOrigin | undefined {
    if (!this.#texts.has(file))
      this.#texts.set(file, statOf(file)?.isFile() && this.#isReadable(file) ? this.#reader.text(file) : undefined);
    return this.#texts.get(file);
  }

  /** A file's text with its own line ends. */
  rawTextOf(file: string): string {
    return this.textOf(file) ? readFileSync(file, "utf8") : "";
  }

  /** Converts a Nix position, whose column counts bytes, to an offset in the file's text. */
  offsetOf({ file, line, column }: NixPosition): number {
    const origin = this.textOf(file);
    if (!origin) return 0;
    const start = origin.lines.startOf(line - 1);
    return (
      start +
      Buffer.from(origin.text.slice(start, start + column))
        .subarray(0, column - 1)
        .toString().length
    );
  }

  /** The inverse of `offsetOf`. */
  positionAt(file: string, offset: number): NixPosition {
    const origin = this.textOf(file) as FileOrigin;
    const { line } = origin.lines.positionOf({ offset, length: 0 }).start;
    return { file, line, column: Buffer.byteLength(origin.text.slice(origin.lines.startOf(line - 1), offset)) + 1 };
  }

  placeOf(position: NixPosition): Place {
    const origin = this.textOf(position.file);
    if (!origin) return { ...position };
    const offset = this.offsetOf(position);
    return origin.locate({
      offset,
      length: /^[\w.'-]*/.exec(origin.text.slice(offset, offset + 200))?.[0].length ?? 0,
    });
  }

  /** Locates a fault that Nix gives no line for, at the first occurrence of a word. */
  placeOfWord(file: string, word?: string): Place {
    const origin = this.textOf(file);
    const offset = word && origin ? origin.text.indexOf(word) : -1;
    return word && origin && offset >= 0 ? origin.locate({ offset, length: word.length }) : { file };
  }

  /** The source of the value of the binding at a position. */
  valueAt(position: NixPosition): string | undefined {
    const origin = this.textOf(position.file);
    return origin && valueTextAt(origin.text, this.offsetOf(position));
  }

  /** A file as an entry of `declarations` in options.json. With `path` and `line`, a later build can make the link. */
  declarationOf(file: string, line?: number): SourceFile & { path?: string; line?: number } {
    const { name, url, path, isPinned } = this.#sourceOf(file);
    return {
      name,
      url: url && line && isPinned ? `${url}#L${line}` : url,
      path,
      line: path === undefined ? undefined : line,
    };
  }

  /** `isPinned` is false for a link to a revision other than the one that was read, where the lines differ. */
  readonly #sourceOf = perFile((file): SourceFile & { path?: string; isPinned: boolean } => {
    if (this.isOwn(file)) {
      const url = linkInRepository(file, this.root, this.project.settings);
      return { name: wayTo(this.root, file), url, path: wayTo(this.#repository, file), isPinned: true };
    }
    const [folder = ""] = STORE_FOLDER.exec(file) ?? [];
    const input = folder ? this.#lockedInputs.get(folder.slice(0, -1)) : undefined;
    const inStore = file.slice(folder.length);
    const url = input?.url && input.url + encodeUrlPart(inStore);
    if (!this.#isInNixpkgs(file)) return { name: input ? `<${input.name}/${inStore}>` : inStore, url, isPinned: true };
    const path = wayTo(this.nixpkgs as string, file);
    const atMaster = `https://github.com/NixOS/nixpkgs/blob/master/${encodeURI(path)}`;
    return { name: `<nixpkgs/${path}>`, url: url ?? atMaster, isPinned: url !== undefined };
  });

  /** The code of one field of the option that is declared at this position. */
  fieldAt(position: NixPosition, field: string): NixCode | undefined {
    const declaration = this.valueAt(position) ?? "";
    const offset = declaration.search(new RegExp(String.raw`\b${field}(Text)?\s*=`));
    const text = offset < 0 ? undefined : valueTextAt(declaration, offset);
    return text === undefined ? undefined : { file: position.file, text };
  }

  /** Removes this machine's folders from a text that the code in `sources` produced. */
  portable(text: string, sources: string[], ownCode?: () => NixCode | undefined): string {
    const isReadable = (file: string): boolean =>
      isAbsolute(file) && (this.#isReadable(file) || this.#isInNixpkgs(file));
    return this.#paths.portable(text, () => [...new Set([...sources.filter(isReadable), this.entry])], ownCode);
  }

  get #lockedInputs(): Map<string, LockedInput> {
    this.#inputs ??= lockedInputsIn((this.#flake && this.textOf(join(this.#flake, "flake.lock"))?.text) ?? "{}");
    return this.#inputs;
  }

  readonly #isReadable = perFile((file) => isInside(this.project.settings.confine ?? "/", file));

  /** The Nixpkgs folder, unless the source lies inside it, in which case its files count as the author's. */
  get #nixpkgsElsewhere(): string | undefined {
    return this.nixpkgs && !isInside(this.nixpkgs, this.entry) ? this.nixpkgs : undefined;
  }

  #isInNixpkgs(file: string): boolean {
    return isAbsolute(file) && this.#nixpkgsElsewhere !== undefined && isInside(this.#nixpkgsElsewhere, file);
  }
}
