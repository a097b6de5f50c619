import { dataLoader } from "../../../../theme/scripts/data.js";
import { WORDS } from "../../../../theme/scripts/words.js";
import { type NamesFile, namesName, type TextFile, textName } from "../engine/format.js";
import { SearchIndex } from "../engine/search-index.js";

/** A few requests at once hide a slow host's round trips, and leave connections free for the reader's next page. */
const PIECES_AT_ONCE = 3;

const nextFrame = (): Promise<void> => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));

/**
 * Loads the site's names first, since they answer most queries. Each piece of text then improves the answer, and the
 * other manuals come last.
 */
export class IndexLoader {
  names?: NamesFile;
  index?: SearchIndex;
  state: "idle" | "loading" | "failed" | "complete" = "idle";
  readonly #load = dataLoader();
  #manualCount = 0;
  /** The pieces of text that `index` has, by their names. */
  readonly #added = new Map<string, TextFile>();

  /** `onStep` is called after names load, after each piece of text, and at the end or on failure. */
  constructor(private readonly onStep: (hasNewNames: boolean) => void) {}

  /** Starts loading, or resumes where a failure stopped it. */
  async start(): Promise<void> {
    if (this.state === "loading" || this.state === "complete") return;
    this.state = "loading";
    try {
      const own = await this.#load<NamesFile>(namesName());
      await this.#extendTo([own]);
      const others = (own.others ?? []).map((_, index) => this.#load<NamesFile>(namesName(index + 1)));
      await this.#extendTo([own, ...(await Promise.all(others))]);
      this.state = "complete";
    } catch {
      this.state = "failed";
    }
    this.onStep(false);
  }

  /** One index holds all the manuals, so that their scores compare. It replaces the last once it has all of its texts. */
  async #extendTo(manuals: NamesFile[]): Promise<void> {
    if (this.#manualCount < manuals.length) {
      const index = new SearchIndex(manuals, WORDS);
      for (const texts of this.#added.values()) {
        await new Promise((resume) => setTimeout(resume));
        index.addTexts(texts);
      }
      [this.names, this.index, this.#manualCount] = [manuals[0], index, manuals.length];
      this.onStep(true);
      await nextFrame();
    }
    const queue = manuals.flatMap(({ pieceCount }, manual) =>
      Array.from({ length: pieceCount }, (_, piece) => ({ name: textName(piece, manual), manual })),
    );
    const work = async (): Promise<void> => {
      for (let next = queue.shift(); next; next = queue.shift()) {
        const texts = await this.#load<TextFile>(next.name);
        if (this.#added.has(next.name)) continue;
        this.index?.addTexts(texts, next.manual);
        this.#added.set(next.name, texts);
        this.onStep(false);
      }
    };
    await Promise.all(Array.from({ length: PIECES_AT_ONCE }, work));
  }
}
