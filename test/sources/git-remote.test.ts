import { describe, expect, test } from "vitest";
import { checkoutOf, forgeOf, repositoryShownBy } from "../../src/core/host/git-remote.js";
import { Workspace } from "../support/workspace.js";

describe("remotes", () => {
  test.each([
    ["git@github.com:o/pond.git", "https://github.com/o/pond/blob/{revision}/{path}"],
    ["https://me:secret@github.com/o/pond/?token=secret", "https://github.com/o/pond/blob/{revision}/{path}"],
    ["ssh://git@ssh.github.com:443/o/pond.git", "https://github.com/o/pond/blob/{revision}/{path}"],
    ["github.com-work:o/pond", "https://github.com/o/pond/blob/{revision}/{path}"],
    [
      "https://gitlab.example.org:8443/a/b/pond.git",
      "https://gitlab.example.org:8443/a/b/pond/-/blob/{revision}/{path}",
    ],
    ["ssh://git@codeberg.org:2222/o/pond.git", "https://codeberg.org/o/pond/src/{revision}/{path}"],
    ["git@git.sr.ht:~o/pond", "https://git.sr.ht/~o/pond/tree/{revision}/item/{path}"],
    ["git@example.org:o/pond", undefined],
  ])("%s", (remote, sourceUrl) => {
    expect(forgeOf(remote)).toMatchObject({ sourceUrl });
    expect(repositoryShownBy(sourceUrl)).toBe(sourceUrl && forgeOf(remote).url);
    expect(JSON.stringify(forgeOf(remote))).not.toContain("secret");
  });

  test.each(["/srv/pond.git", "../pond", "file:///srv/pond", "https://me:12/secret@github.com/o/pond", ""])(
    "%s is no forge",
    (remote) => expect(forgeOf(remote)).toBeUndefined(),
  );

  test("the branch is the remote's default, not the one that is checked out", () => {
    const workspace = new Workspace();
    workspace.shell("git init -q -b work && git remote add upstream git@gitlab.com:o/pond.git");
    expect(checkoutOf(workspace.folder)).toMatchObject({ branch: "work", forge: { url: "https://gitlab.com/o/pond" } });
    workspace.shell("git symbolic-ref refs/remotes/upstream/HEAD refs/remotes/upstream/release/2");
    expect(checkoutOf(workspace.folder).branch).toBe("release/2");
  });
});
