// Added to each page by `docbuild serve`: reloads when the site changes, and shows faults over the page.

import { decodeUrlPart, pageUrl } from "../../../core/common/url.js";
import { PREVIEW_STATE, type PreviewState } from "../protocol.js";
import { showFaults, showStopped } from "./panel.js";
import { rememberPlace, restorePlace } from "./place.js";

/** The polling interval. Tabs poll because a browser allows only six open connections to one host. */
const ASK_MS = 120;
const RETRY_MS = 300;
/** How long a reload waits for the reader's own navigation, which it would cancel. A download never leaves the page. */
const LEAVE_MS = 1500;

const { version } = (document.currentScript as HTMLScriptElement).dataset;

let isLeaving = false;

const successorIn = ({ renamed }: PreviewState): string | undefined =>
  new Map(renamed).get(decodeUrlPart(location.pathname.slice(1)));

function reload(successor: string | undefined): void {
  const path = successor && `/${pageUrl(successor)}`;
  rememberPlace(path ?? location.pathname);
  if (path) location.replace(path + location.search);
  else location.reload();
}

/** Fetches the preview's state, or "same" if the revision is unchanged. Undefined if the server does not answer. */
async function ask(revision: string): Promise<PreviewState | "same" | undefined> {
  try {
    const response = await fetch(`${PREVIEW_STATE}?${revision}`);
    if (response.status === 204) return "same";
    return response.ok ? await response.json() : undefined;
  } catch {
    return undefined;
  }
}

async function follow(revision: string, hasFailed = false): Promise<void> {
  const state = document.hidden ? "same" : await ask(revision);
  if (state === "same") setTimeout(follow, ASK_MS, revision);
  else if (!state) {
    // Report a stopped server only after two failures, since leaving the page also fails a request.
    if (hasFailed) showStopped();
    setTimeout(follow, RETRY_MS, "", true);
  } else if (state.version === version && !successorIn(state)) {
    showFaults(state);
    setTimeout(follow, ASK_MS, state.revision);
  } else if (isLeaving) {
    isLeaving = false;
    setTimeout(follow, LEAVE_MS, "");
  } else reload(successorIn(state));
}

addEventListener("beforeunload", () => {
  isLeaving = true;
});
addEventListener("pageshow", () => {
  isLeaving = false;
});
void follow("");
restorePlace();
