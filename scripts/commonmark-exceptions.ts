/** The examples of CommonMark 0.31.2 that the dialect reads otherwise, by their numbers. */
export const EXCEPTIONS: Record<string, number[]> = {
  // Quotes are curled, and `--` is a dash.
  typography: [14, 46, 55, 87, 106, 199, 211, 212, 354, 361, 365, 382, 387, 397, 510, 592, 621, 622, 624, 626, 634],
  // It is text, since option descriptions are full of `<name>`.
  "raw HTML": [
    21, 31, 148, 149, 150, 151, 152, 153, 154, 155, 156, 157, 158, 159, 160, 161, 162, 163, 164, 165, 166, 167, 168,
    169, 170, 171, 172, 173, 174, 175, 176, 177, 178, 180, 182, 183, 184, 186, 187, 188, 189, 190, 191, 192, 193, 203,
    346, 477, 478, 479, 493, 496, 526, 538, 615, 616, 617, 618, 619, 625, 629, 630, 631, 632, 633, 645, 646,
  ],
  // In a description they are links.
  "bare URLs": [604, 610, 613],
  // They vanish, and what follows one is Markdown.
  comments: [179, 181, 185, 310, 311, 627, 628],
};
