// Passes the search query to the page of a chosen result, so that the page can open the tab that has the match.
const KEY = "docbuild-arrival";
const EVENT = "docbuild:arrival";

interface Arrival {
  query: string;
  hash: string;
}

export function announceResult(arrival: Arrival): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(arrival));
  } catch {
    // Storage may be forbidden. The result still leads to its section.
  }
}

/** Signals an arrival without a page load, for a result on the current page. */
export const arriveHere = (): void => void dispatchEvent(new Event(EVENT));

function takeArrival(): Arrival | null {
  try {
    const stored = sessionStorage.getItem(KEY);
    sessionStorage.removeItem(KEY);
    return JSON.parse(stored ?? "null");
  } catch {
    return null;
  }
}

export function onArrival(use: (query: string) => void): void {
  const check = (): void => {
    const arrival = takeArrival();
    if (arrival?.hash === location.hash) use(arrival.query);
  };
  check();
  addEventListener(EVENT, check);
}
