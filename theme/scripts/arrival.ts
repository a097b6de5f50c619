// Passes the search query to the page of a chosen result, so that the page can open the tab that has the match.
import { keep, recall } from "./storage.js";

const EVENT = "docbuild:arrival";

interface Arrival {
  query: string;
  hash: string;
}

export const announceResult = (arrival: Arrival): void => keep("arrival", arrival);

/** Signals an arrival without a page load, for a result on the current page. */
export const arriveHere = (): void => void dispatchEvent(new Event(EVENT));

export function onArrival(use: (query: string) => void): void {
  const check = (): void => {
    const arrival = recall<Arrival>("arrival");
    if (arrival) keep("arrival", undefined);
    if (arrival?.hash === location.hash) use(arrival.query);
  };
  check();
  addEventListener(EVENT, check);
}
