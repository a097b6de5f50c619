import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import MarkdownIt from "markdown-it";

/** A command with what the tutorial shows and what it printed, or a picture with the page that it shows. */
type Step =
  { command: string; shown: string; printed: string; status: number | null } | { picture: string; page: string };

function applyDiff(text: string, diff: string): string {
  const without = (mark: string): string =>
    diff.replace(/^(.?)(.*\n)/gm, (_, first: string, rest: string) => (first === mark ? "" : rest));
  if (!text.includes(without("+"))) throw new Error(`This diff does not apply:\n${diff}`);
  return text.replace(without("+"), () => without("-"));
}

/** Does what the tutorial says, in `folder`/pond. With the given Nixpkgs, and `folder`/origin as its remote, it needs no network. */
export function* followTutorial(folder: string, nixpkgs: string): Generator<Step> {
  const project = join(folder, "pond");
  mkdirSync(project);
  execFileSync("git", ["init", "--quiet", "--bare", join(folder, "origin")]);
  const gitConfig = join(folder, "gitconfig");
  const remote = `[url "${join(folder, "origin")}"]\npushInsteadOf = https://github.com/example/pond.git\n`;
  writeFileSync(gitConfig, `[user]\nname = Reader\nemail = reader@example.org\n${remote}`);
  const env = {
    ...process.env,
    GIT_CONFIG_GLOBAL: gitConfig,
    GIT_ALLOW_PROTOCOL: "file",
    NODE: process.execPath,
    DOCBUILD: resolve("dist/docbuild.cjs"),
    NIXPKGS: nixpkgs,
  };
  const prelude = 'exec 2>&1; docbuild() { "$NODE" "$DOCBUILD" "$@" --nixpkgs "$NIXPKGS"; }';

  for (const { info, content, children } of new MarkdownIt().parse(
    readFileSync("manual/getting-started.md", "utf8"),
    {},
  )) {
    const [, language, name] = /^(\w+) title="(.+)"$/.exec(info) ?? [];
    if (name) {
      const file = join(project, name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, language === "diff" ? applyDiff(readFileSync(file, "utf8"), content) : content);
    }
    if (info === "ShellSession") {
      for (const [, command = "", shown = ""] of content.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const { stdout, status } = spawnSync("sh", ["-c", `${prelude}\n${command}`], {
          cwd: project,
          env,
          encoding: "utf8",
        });
        yield { command, shown, printed: stdout, status };
      }
    }
    // A picture's title is the path of its page.
    for (const image of children?.filter(({ type }) => type === "image") ?? []) {
      yield { picture: join("manual", `${image.attrGet("src")}`), page: join(project, `${image.attrGet("title")}`) };
    }
  }
}
