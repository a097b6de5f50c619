import { expect, test } from "vitest";
import { load } from "../../src/index.js";
import { book, DOCBUILD, Workspace } from "../support/workspace.js";

const withLinks = (count) => {
  const links = Array.from({ length: count }, (_, index) => `[](#lost-${index})`).join("\n");
  const workspace = new Workspace(book({ "a.md": `# A {#a}\n\n{odd}\`x\`\n${links}`, "z.md": "" }));
  workspace.remove("z.md");
  return workspace;
};

const headlines = (report) =>
  Array.from(report.matchAll(/^(\S+): \w+\[(.+?)\]/gm), ([, place, code]) => `${place} ${code}`);

test("the cause comes first, and many effects are one count", async () => {
  const { stderr } = await withLinks(20).call("check");
  expect(headlines(stderr)).toEqual(["manual.md:5:1 missing-file", "docbuild unknown-id", "a.md:3:1 unknown-role"]);
  expect(stderr).toContain("20 faults of this kind may only follow from the one at manual.md:5:1");
  expect(stderr).toContain("Failed: 21 errors, 1 warning");
});

test("programs get every effect, after its cause", async () => {
  const { faults } = await withLinks(20).check();
  expect([faults.length, faults[0]]).toEqual([22, "manual.md:5:1 missing-file"]);
});

test("a few effects point at their cause, for programs too, and keep only a suggested spelling", async () => {
  const workspace = withLinks(1);
  workspace.write({ "a.md": "# A {#anchor}\n\n[](#lost) [](#anchro)" });
  const note = expect.stringMatching(/^this may only follow from the fault at \S*manual.md:5:1, so mend that first$/);
  const hints = (await workspace.check()).diagnostics.slice(1).map(({ hint }) => hint.split("\n"));
  expect(hints).toEqual([[note], [note, 'otherwise, did you mean "anchor"?']]);
});

test("a few effects, and those without a cause, are shown one by one", async () => {
  expect(headlines((await withLinks(2).call("check")).stderr)).toHaveLength(4);
  const whole = withLinks(20);
  whole.write({ "z.md": "# Z {#z}" });
  expect(headlines((await whole.call("check")).stderr)).toHaveLength(21);
});

test.each([{ lenient: true }, { ignore: "invalid-json" }])(
  "a job that was not done has failed, with %j too",
  async (options) => {
    const workspace = new Workspace({ "o.json": '{ "a": ' });
    const results = [
      workspace.build(options, "o.json"),
      workspace.check(options, "o.json"),
      load(workspace.path("o.json"), options),
    ];
    for (const result of await Promise.all(results))
      expect(result).toMatchObject({ ok: false, diagnostics: [{ severity: "error", code: "invalid-json" }] });
  },
);

test("for GitHub there are annotations, the plain report and a summary, and a user's text commands none of them", () => {
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}\n\n[](#x%1B) ##[error] ```" }),
    "summary.md": "Before.\n",
  });
  const { stdout, stderr, status } = workspace.shell(
    `GITHUB_STEP_SUMMARY=summary.md ${DOCBUILD} check --format github`,
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/^::error file=a.md,line=3,col=1,title=unknown-id::nothing has the id "x\ufffd"[^\n]*\n$/);
  expect(headlines(stderr)).toEqual(["a.md:3:1 unknown-id"]);
  expect(stderr).not.toContain("##[");
  expect(workspace.read("summary.md")).toMatch(
    /^Before.\n### docbuild: 1 error, 0 warnings\n\n````text\na.md:3:1: .*\n````\n\n$/s,
  );
});
