import type { Fault } from "../../core/diagnostics/collector.js";
import { descendants, type Element, elementsIn } from "./xml.js";

/** The ways to write "the element with this id". Only `element()` may go on to a child, or start at the document. */
const POINTERS = [
  /^([^\s()/]+)$/,
  /^element\(([^\s()/]*)((?:\/\d+)*)\)$/,
  /^xpointer\(id\(["']([^"']+)["']\)\)$/,
  /^xpointer\(\/\/\*\[@(?:xml:)?id=["']([^"']+)["']\]\)$/,
];

/** The element that an `xi:include` picks with its `xpointer`. */
export function pointedAt(root: Element, pointer: string): Element | Fault {
  const [, id, steps = ""] = POINTERS.map((form) => form.exec(pointer.trim())).find(Boolean) ?? [];
  const hint = 'give the wanted element an xml:id, and name it as xpointer="ID"';
  if (id === undefined || id + steps === "")
    return { code: "invalid-include", message: `docbuild cannot follow the xpointer "${pointer}"`, hint };
  let found: Element | undefined = id
    ? [root, ...descendants(root)].find(({ attributes }) => attributes.get("id") === id)
    : { ...root, children: [root] };
  for (const step of steps.split("/").slice(1)) found = found && elementsIn(found)[Number(step) - 1];
  return found ?? { code: "invalid-include", message: `the xpointer "${pointer}" matches no element`, hint };
}
