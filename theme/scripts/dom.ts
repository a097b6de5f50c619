import { decodeUrlPart, pageUrl } from "../../src/core/common/url.js";

/** Builds an element. Strings become text nodes, so nothing that a user wrote can become markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export const linkTo = (target: Element, ...children: (Node | string)[]): HTMLElement =>
  make("a", { href: pageUrl("", target.id) }, ...children);

/** A name that may wrap after its dots. */
export const breakable = (name: string): (Node | string)[] =>
  name.split(/(?<=\.)/).flatMap((part) => [part, make("wbr")]);

/** The relative path from this page to the site's root, taken from the `src` of the running script. */
export const TOP = document.currentScript?.getAttribute("src")?.match(/^(\.\.\/)*/)?.[0] ?? "";

export const currentAnchor = (): string => decodeUrlPart(location.hash.slice(1));

export function loadScript(src: string): Promise<void> {
  return new Promise((loaded, failed) => {
    const script = make("script", { src });
    script.addEventListener("load", () => loaded());
    script.addEventListener("error", () => failed(new Error(`cannot load ${src}`)));
    document.head.append(script);
  });
}

/** The page's address with some parameters set, and without those that have no value. */
export function addressWith(parameters: Record<string, string | undefined>): URL {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(parameters)) {
    if (value) url.searchParams.set(name, value);
    // Deleting would also rewrite the other parameters.
    else if (url.searchParams.has(name)) url.searchParams.delete(name);
  }
  return url;
}

export function writeHistory(how: "pushState" | "replaceState", state: unknown, url?: URL): void {
  try {
    history[how](state, "", url);
  } catch {
    // Some browsers throw when the history is updated too often.
  }
}

/** Sets or removes one parameter of the address, without a new entry in the history. */
export function setParameter(name: string, value: string | undefined): void {
  const url = addressWith({ [name]: value });
  if (url.href !== location.href) writeHistory("replaceState", history.state, url);
}
