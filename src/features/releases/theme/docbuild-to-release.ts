// Hands an address of the root or of an alias on to its release. It replaces the entry in the history, so Back works.
location.replace(`${document.currentScript?.dataset.to}${location.search}${location.hash}`);
