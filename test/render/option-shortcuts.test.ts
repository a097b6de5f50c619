import fc from "fast-check";
import { expect, test } from "vitest";
import { internFields } from "../../src/core/options/intern.js";
import { SEEDED, Workspace } from "../support/workspace.js";

const code = fc.constantFrom("true", "a = 1;", "{\n}", "str").map((text) => ({ _type: "literalExpression", text }));
const file = fc.constantFrom("a.nix", "b.nix", { name: "a", url: "https://a.org" }, { name: "a" });
const option = fc.record(
  {
    description: fc.constantFrom("Words.", "It's two\nlines.\n", "One.\n\nTwo.", "With `code`."),
    type: fc.constantFrom("str", "true"),
    readOnly: fc.boolean(),
    default: code,
    example: code,
    declarations: fc.array(file, { maxLength: 2 }),
    definitions: fc.array(file, { maxLength: 2 }),
  },
  { requiredKeys: ["description"] },
);

test("descriptions of bare words come out as they do for a plugin that changes nothing", async () => {
  const options = fc.sample(option, { ...SEEDED, numRuns: 120 });
  const json = JSON.stringify(Object.fromEntries(options.map((fields, index) => [`a.b${index}`, fields])));
  const entriesWith = async (plugins) => {
    const workspace = new Workspace({ "o.json": json, "idle.mjs": "export default () => () => {};" });
    await workspace.build(plugins(workspace), "o.json");
    // The two printers spell a few things differently.
    const html = workspace.html().replaceAll("<br/>", "<br>").replaceAll("&lt;", "&#x3C;").replaceAll("&gt;", ">");
    return html.match(/<dt id="opt-.*?<\/dd>\n/gs);
  };
  const direct = await entriesWith(() => ({}));
  expect(direct).toHaveLength(options.length);
  const general = await entriesWith((workspace) => ({ remarkPlugin: [workspace.path("idle.mjs")] }));
  expect(direct).toEqual(general);
});

test("sharing the equal fields of options changes no value", () => {
  const property = fc.property(fc.array(option), (all) => {
    const written = JSON.stringify(all);
    const options = JSON.parse(written).map((fields) => ({ fields }));
    internFields(options);
    expect(JSON.stringify(options.map(({ fields }) => fields))).toBe(written);
  });
  fc.assert(property, SEEDED);
});
