import { idFromName } from "../../model/option-id.js";

/** An option's id as ndg writes it today, and as its older releases did. */
export function ndgOptionIds(name: string): string[] {
  const id = idFromName(`option-${name}`);
  return [id, id.replaceAll(".", "_")];
}
