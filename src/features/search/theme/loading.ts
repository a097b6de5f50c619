import { dataLoader } from "../../../../theme/scripts/data.js";
import { WORDS } from "../../../../theme/scripts/words.js";
import { type NamesFile, namesName, type TextFile, textName } from "../engine/format.js";
import { SearchIndex } from "../engine/search-index.js";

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
  /** For each manual in `index`, how many of its pieces of text have been added. */
  #pieces: number[] = [];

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
    if (!this.index || this.#pieces.length < manuals.length) {
      const index = new SearchIndex(manuals, WORDS);
      for (let piece = 0; piece < (this.#pieces[0] ?? 0); piece++) {
        await new Promise((resume) => setTimeout(resume));
        index.addTexts(await this.#load<TextFile>(textName(piece)));
      }
      [this.names, this.index] = [manuals[0], index];
      this.#pieces = manuals.map((_, manual) => this.#pieces[manual] ?? 0);
      this.onStep(true);
      await nextFrame();
    }
    for (const [manual, { pieceCount }] of manuals.entries())
      for (let piece = this.#pieces[manual] ?? 0; piece < pieceCount; piece++) {
        this.index.addTexts(await this.#load<TextFile>(textName(piece, manual)), manual);
        this.#pieces[manual] = piece + 1;
        this.onStep(false);
      }
  }
}
