import { contentTypeOf } from "../../../core/common/content-types.js";
import { copiesOf, type Manual } from "../../../core/model/manual.js";
import type { Project } from "../../../core/settings/project.js";
import type { Format } from "../format.js";
import { findBrowser } from "./browser.js";
import { paperBook } from "./document.js";
import { pageNumbersIn } from "./page-numbers.js";
import { type Resource, withPrinter } from "./printer.js";

/** The whole book, printed by a browser. */
export const pdf: Format = (manual, project) => [{ path: "manual.pdf", render: () => printBook(manual, project) }];

async function printBook(manual: Manual, project: Project): Promise<Buffer> {
  const program = findBrowser();
  const { hasContents, htmlWith } = await paperBook(manual, project);
  const files = copiesOf(manual);
  const resourceAt = (path: string): Resource | undefined => {
    const source = files.get(path);
    const bytes = source === undefined ? undefined : project.files.bytes(source);
    return bytes && { type: contentTypeOf(path), bytes };
  };
  return withPrinter(program, async (print) => {
    const printed = (step: string, numbers: Map<string, number>, isDraft: boolean): Promise<Buffer> =>
      withElapsedTime(step, project, print({ html: htmlWith(numbers), resourceAt, isDraft }));
    // Chromium's CSS cannot tell the page that a link leads to, so a first print finds out.
    const numbers = hasContents ? pageNumbersIn(await printed("counting pages", new Map(), true)) : new Map();
    return printed("printing", numbers, false);
  });
}

/** Reports the elapsed seconds while `work` runs, since the browser reports no progress of its own. */
function withElapsedTime<T>(step: string, { onProgress }: Project, work: Promise<T>): Promise<T> {
  let seconds = 0;
  const clock = setInterval(() => onProgress?.(`${step}: ${++seconds} s`), 1000);
  return work.finally(() => clearInterval(clock));
}
