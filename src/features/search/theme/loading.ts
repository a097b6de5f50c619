import { dataLoader } from "../../../../theme/scripts/data.js";
import { WORDS } from "../../../../theme/scripts/words.js";
import { NAMES, type NamesFile, type TextFile, textName } from "../engine/format.js";
import { SearchIndex } from "../engine/search-index.js";

const nextFrame = (): Promise<void> => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));

/** Loads the names first, since they answer most queries. Each piece of text then improves the answer. */
export class IndexLoader {
  names?: NamesFile;
  index?: SearchIndex;
  state: "idle" | "loading" | "failed" | "complete" = "idle";
  readonly #load = dataLoader();
  #pieces = 0;

  /** `onStep` is called after the names load, after each piece of text, and at the end or on failure. */
  constructor(private readonly onStep: (isFirst: boolean) => void) {}

  /** Starts loading, or resumes where a failure stopped it. */
  async start(): Promise<void> {
    if (this.state === "loading" || this.state === "complete") return;
    this.state = "loading";
    try {
      if (!this.names || !this.index) {
        this.names = await this.#load<NamesFile>(NAMES);
        this.index = new SearchIndex(this.names, WORDS);
        this.onStep(true);
        await nextFrame();
      }
      for (; this.#pieces < this.names.pieceCount; this.#pieces++) {
        this.index.addTexts(await this.#load<TextFile>(textName(this.#pieces)));
        this.onStep(false);
      }
      this.state = "complete";
    } catch {
      this.state = "failed";
    }
    this.onStep(false);
  }
}
