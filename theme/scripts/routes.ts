import type { Route, Shard } from "../../src/browser/protocol.js";

/** The best route for an anchor. A generated id may be on several pages, so those that it was asked of come first. */
export function routeIn({ routes, options }: Shard, anchor: string, pages: string[]): Route | undefined {
  const matches = (route: Route): boolean => route[0] === anchor;
  const [optionRoutes, otherRoutes] = [options.filter(matches), routes.filter(matches)];
  const candidates = [...optionRoutes.filter(([, from]) => from), ...otherRoutes, ...optionRoutes];
  const [onPage] = pages.flatMap((page) => candidates.filter(([, from]) => from && from === page));
  return onPage ?? candidates[0];
}
