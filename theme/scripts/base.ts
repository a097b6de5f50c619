// Sets the `<base>` of 404.html from this script's own URL. The page can be served at any depth, so it tries this
// script in each folder above it.
const script = document.currentScript as HTMLScriptElement;
if (!document.querySelector("base")) {
  const base = document.createElement("base");
  base.href = new URL(`../${script.dataset.folder ?? ""}`, script.src).href;
  document.head.prepend(base);
}

export {};
