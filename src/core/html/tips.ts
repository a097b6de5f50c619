import { memoize } from "../common/memoize.js";
import { shortened } from "../common/strings.js";
import { blocksOf, type Section } from "../model/book.js";
import { blocksOfProse, type Option } from "../model/option.js";
import type { Resolution } from "../model/resolution.js";
import { signatureOf } from "../model/sections.js";
import { lineOf } from "../model/text.js";

const LONGEST_TIP = 260;
const LONGEST_TYPE = 100;

/** An option's or a function's type, and on a second line its first sentence. */
export const tipAbout = memoize((resolution: Resolution, subject: Option | Section): string | undefined => {
  const isOption = "fields" in subject;
  const type = isOption ? subject.type : signatureOf(subject, resolution);
  const [first] = isOption ? blocksOfProse(subject.description) : blocksOf(subject);
  const sentence =
    first?.type === "paragraph"
      ? lineOf([first], resolution).replace(/(?<!\b(?:e\.g|i\.e))([.!?]) \p{Lu}.*/su, "$1")
      : "";
  return type || sentence
    ? `${shortened(type ?? "", LONGEST_TYPE)}\n${shortened(sentence, LONGEST_TIP - LONGEST_TYPE)}`
    : undefined;
});
