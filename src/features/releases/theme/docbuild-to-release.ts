// Hands an address of the root or of an alias on to its release. It replaces the entry in the history, so Back works.
const { to, anchor = "" } = (document.currentScript as HTMLScriptElement).dataset;
location.replace(`${to}${location.search}${location.hash || anchor}`);
