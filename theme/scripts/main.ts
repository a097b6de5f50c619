import type { NavItem } from "../../src/core/addresses/protocol.js";
import { addCopyButtons } from "./copy.js";
import { onData } from "./data.js";
import { keepDirections } from "./direction.js";
import { addGroupIndexes } from "./group-index.js";
import { wrapNamesAtDots } from "./names.js";
import { explainLostAnchors, explainMissingOption } from "./notice.js";
import { addOptionIndexes } from "./option-index.js";
import { addOutline } from "./outline.js";
import { connectMenuButton, fillSidebar } from "./sidebar.js";
import { addTabs } from "./tabs.js";
import { addTips } from "./tips.js";

const find = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;
const [main, sidebar] = [find("main"), find(".sidebar")];

onData((name, items) => name.startsWith("nav-") && fillSidebar(sidebar, items as NavItem[]));
connectMenuButton(find(".menu-button"), sidebar);
// The next steps shift the text, so they run at once, while the browser still keeps the anchor in view.
addTabs(main);
wrapNamesAtDots(main);
addOptionIndexes(main);
addGroupIndexes(main);
explainMissingOption(main);
explainLostAnchors(main);
keepDirections();

// The remaining steps shift nothing, so they wait until after the first paint.
requestAnimationFrame(() =>
  setTimeout(() => {
    addOutline(main);
    addCopyButtons(main);
    addTips(main);
  }),
);
