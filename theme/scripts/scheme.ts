// Applies the light or dark scheme. It runs before the body is parsed, so that the page never flashes in the other one.
const KEY = "docbuild-scheme";
const system = matchMedia("(prefers-color-scheme: dark)");
const systemScheme = (): string => (system.matches ? "dark" : "light");

/** A `<picture>` follows the system's scheme, so its media query is replaced by one that always or never matches. */
const SCHEME_QUERY = /\(\s*prefers-color-scheme\s*:\s*(\w+)\s*\)/g;
const [ALWAYS, NEVER] = ["(min-width: 0)", "(max-width: 0)"];

/** The reader's choice, while it differs from the system's. */
let chosen: string | null = null;

function apply(): void {
  const scheme = chosen ?? systemScheme();
  document.documentElement.dataset.scheme = scheme;
  document.querySelector(".scheme-button")?.setAttribute("aria-pressed", String(scheme === "dark"));
  for (const source of document.querySelectorAll<HTMLSourceElement>("picture source[media]")) {
    source.dataset.media ??= source.media;
    source.media = source.dataset.media.replace(SCHEME_QUERY, (_, wanted) => (wanted === scheme ? ALWAYS : NEVER));
  }
}

/** Uses storage and applies the scheme. If storage is forbidden, a choice lasts for this page only. */
function withStorage(use: () => void): void {
  try {
    use();
  } catch {}
  apply();
}

const recall = (): void =>
  withStorage(() => {
    chosen = localStorage.getItem(KEY);
  });

recall();
system.addEventListener("change", apply);
for (const event of ["DOMContentLoaded", "pageshow", "storage"]) addEventListener(event, recall);
addEventListener("click", ({ target }) => {
  if (!(target instanceof Element) || !target.closest(".scheme-button")) return;
  const next = document.documentElement.dataset.scheme === "dark" ? "light" : "dark";
  chosen = next === systemScheme() ? null : next;
  withStorage(() => (chosen ? localStorage.setItem(KEY, chosen) : localStorage.removeItem(KEY)));
});

export {};
