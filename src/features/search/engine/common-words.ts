const STOP_WORDS = new Set(
  "a about an and are as at be by can do does for from how i if in into is it me my of on or over should some that the there this to up via want what when where which why with".split(
    " ",
  ),
);

const VERBS = new Set(
  "add allow change choose configure create define disable edit enable get increase keep make manage open put run set setup show specify take use write".split(
    " ",
  ),
);

/** Whether a word is a verb such as "enable", which says little when it starts a query. */
export const isCommonVerb = (word: string): boolean => VERBS.has(word);

/** Whether a word is too common to help, such as "the" or "how". */
export const isStopWord = (word: string): boolean => STOP_WORDS.has(word);
