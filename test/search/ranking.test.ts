import { beforeAll, expect, test } from "vitest";
import { book, include, optionsJson, Workspace } from "../support/workspace.js";

const NAMES = [
  "services.nginx.enable",
  "services.nginx.package",
  "services.nginx.enableReload",
  "services.blog.nginx.enable",
  "services.nginxplus.enable",
  "systemd.services.<name>.enable",
  "services.nginx.virtualHosts.<name>.root",
  "services.nginx.openFirewall",
  "services.a.b.openFirewall",
  "networking.firewall.allowedTCPPorts",
  "networking.hostName",
  "services.x.hostNames",
  "services.x.virtualhostname",
  "users.users.<name>.extraGroups",
  "nix.settings",
];

const workspace = new Workspace({
  ...book(
    {
      "a.md":
        "# Rolling back changes {#rollback}\n\nA zebra crossed. 这是安装指南。 Use the // operator.\n\n## C++ - compilers {#cpp}",
    },
    include("options", "source: o.json"),
  ),
  "o.json": optionsJson(
    Object.fromEntries(
      NAMES.map((name) => [name, { type: "boolean", description: name === "nix.settings" ? "Tunes the daemon." : "" }]),
    ),
  ),
});
beforeAll(() => workspace.build());

const found = async (query, ...flags) =>
  JSON.parse((await workspace.call(["search", "site", query, "--format", "json", ...flags])).stdout).results;

test.each([
  ["enable nginx", "services.nginx.enable"],
  ["NGINX", "services.nginx.enable"],
  ["services.ngnix.enable", "services.nginx.enable"],
  ["nginx pakage", "services.nginx.package"],
  ["allowed tcp", "networking.firewall.allowedTCPPorts"],
  ["services.*.openFirewall", "services.nginx.openFirewall"],
  ['networking.hostName = "a.b";', "networking.hostName"],
  ["users.users.alice.extraGroups", "users.users.<name>.extraGroups"],
  ['services.nginx.virtualHosts."example.org".root', "services.nginx.virtualHosts.<name>.root"],
  ["services.nginx.virtualHosts.example.org.root", "services.nginx.virtualHosts.<name>.root"],
  ["nix.settings.anything", "nix.settings"],
  ["settings daemon", "nix.settings"],
  ["rolling back", "Rolling back changes"],
  ["c++", "C++ - compilers"],
  ["zebra \u0301", "Rolling back changes"],
  ['# networking.hostName = "a::b"; # mine', "networking.hostName"],
  ['"networking.hostName"', "networking.hostName"],
  ["config.networking.hostName", "networking.hostName"],
  ["home-manager.users.alice.services.nginx.package = pkgs.x;", "services.nginx.package"],
  ["error: The option `networking.hostName' is defined twice", "networking.hostName"],
  ['services.nginx.virtualHosts."= /a".root', "services.nginx.virtualHosts.<name>.root"],
  ["extra_groups", "users.users.<name>.extraGroups"],
  ["host name", "networking.hostName"],
  ["how do I turn on nginx", "services.nginx.enable"],
  ["tuning daemons quickly", "nix.settings"],
  ["zébra", "Rolling back changes"],
  ["zebra", "Rolling back changes"],
  ["安装", "Rolling back changes"],
  ["//", "Rolling back changes"],
])("%s finds %s first", async (query, title) => {
  expect((await found(query))[0].title).toBe(title);
});

test("whole parts come before prefixes, and those before substrings", async () => {
  expect((await found("hostname")).map(({ title }) => title)).toEqual([
    "networking.hostName",
    "services.x.hostNames",
    "services.x.virtualhostname",
  ]);
});

test("results have an id, a kind and a URL, and may be limited or none", async () => {
  expect(await found("extraGroups")).toMatchObject([
    {
      id: "opt-users.users._name_.extraGroups",
      kind: "option",
      type: "boolean",
      url: "index.html#opt-users.users._name_.extraGroups",
    },
  ]);
  expect(await found("nginx", "--limit", "2")).toHaveLength(2);
  expect(await found("nginx", "--kind", "section")).toEqual([]);
  expect(workspace.run("search site qqqq")).toMatchObject({ status: 0, stdout: "", stderr: "No match.\n" });
});

test("a guess says that it is one, and a short word is not found inside another", async () => {
  const guesses = [];
  for (const query of ["nginx", "ngnix", "services.ngnix.enable", "zebra giraffe crossed", "nix.settings.x"])
    guesses.push((await found(query))[0].guess);
  expect(guesses).toEqual([
    undefined,
    "a similar spelling",
    "a similar spelling",
    "without “giraffe”",
    "it may hold this setting",
  ]);
  expect((await workspace.call("search site ngnix --limit 1")).stdout).toContain(
    "enable (a guess: a similar spelling)\n",
  );
  expect(await found("in")).toEqual([]);
});

test("--no-search leaves all of it out", async () => {
  await workspace.build({ output: "bare", search: false });
  expect(Object.keys(workspace.snapshot("bare")).filter((name) => name.includes("search"))).toEqual([]);
  expect((await workspace.call("search bare x")).stderr).toContain("no-search-index");
});
