// Light or dark. It runs before the body is read, so that the page never shows in the other scheme first.
const KEY = "docbuild-scheme";
const system = matchMedia("(prefers-color-scheme: dark)");
const systemScheme = (): string => (system.matches ? "dark" : "light");

/** The reader's choice, while it differs from the system's. */
let chosen: string | null = null;

function apply(): void {
  const scheme = chosen ?? systemScheme();
  document.documentElement.dataset.scheme = scheme;
  document.querySelector(".scheme-button")?.setAttribute("aria-pressed", String(scheme === "dark"));
}

/** Storage may be forbidden. Then a choice lasts for this page only. */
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
