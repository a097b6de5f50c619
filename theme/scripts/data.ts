import { DATA_CALLBACK, dataPath } from "../../src/core/addresses/protocol.js";
import { loadScript, TOP } from "./dom.js";

type Receiver = (name: string, value: unknown) => void;

/** Adds a listener for the data files that load. Listeners are chained, since several of the theme's scripts listen. */
export function onData(receive: Receiver): void {
  const scope = window as unknown as Record<string, unknown>;
  const earlier = scope[DATA_CALLBACK];
  const chained: Receiver = (name, value) => {
    if (typeof earlier === "function") earlier(name, value);
    receive(name, value);
  };
  scope[DATA_CALLBACK] = chained;
}

/** Returns a function that loads a data file once. `root` leads from the page to the folder of a site. */
export function dataLoader(root = TOP): <T>(name: string) => Promise<T> {
  const values = new Map<string, unknown>();
  const loading = new Map<string, Promise<void>>();
  // Check the running script's URL, since other releases have data files of the same names.
  const isOurs = (name: string): boolean => document.currentScript?.getAttribute("src") === root + dataPath(name);
  onData((name, value) => loading.has(name) && isOurs(name) && values.set(name, value));
  return async <T>(name: string): Promise<T> => {
    // A script can load without delivering its data, as when a host sends an error page or half of the file.
    const check = (): void => {
      if (!values.has(name)) throw new Error(`${name} is damaged`);
    };
    if (!loading.has(name)) loading.set(name, loadScript(root + dataPath(name)).then(check));
    await loading.get(name)?.catch((error) => {
      loading.delete(name);
      throw error;
    });
    return values.get(name) as T;
  };
}
