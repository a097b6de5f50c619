// Gives 404.html its base, which the address of this script tells. The page asks for it in each folder above its own.
const script = document.currentScript as HTMLScriptElement;
if (!document.querySelector("base")) {
  const base = document.createElement("base");
  base.href = new URL(`../${script.dataset.folder ?? ""}`, script.src).href;
  document.head.prepend(base);
}

export {};
