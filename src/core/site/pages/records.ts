// Each block and option is printed once, before pages are cut. So the cuts go by real sizes, and a page is only put together.
import { mapAt } from "../../common/collections.js";
import { memoize } from "../../common/memoize.js";
import { encodeUrlPart, topFrom } from "../../common/url.js";
import { type Hast, type HtmlContext, type HtmlStyle, toHast } from "../../html/hast.js";
import { optionToHast } from "../../html/option.js";
import { printOwnHast } from "../../html/print.js";
import type { Address } from "../../model/address.js";
import type { OptionList } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import type { Block } from "../../model/nodes.js";
import { notableInBlock, notableProseIn } from "../../model/notable.js";
import type { Option } from "../../model/option.js";

/** HTML that is ready but for the URLs of its links into the book, which depend on how pages are cut. */
export interface HtmlRecord {
  /** What stands before, between and after those URLs. */
  parts: readonly Buffer[];
  links: readonly Address[];
  /** In bytes, with room for the URLs. */
  size: number;
}

/** More than the name that docbuild gives to a page, if that is in ASCII. */
const NAME_ROOM = 100;

/** Stands for a URL while HTML is printed. No author can write it. */
const HOLE = `\0${Math.random()}\0`;

const NO_LINKS: readonly Address[] = [];

/** What holds for every book that has the same look and words: the records without notable nodes, and options' fields. */
const lastingFor = memoize((_style: HtmlStyle, _words: string) => ({
  ofBlock: new WeakMap<Block, HtmlRecord>(),
  ofList: memoize((_options: readonly Option[]) => ({
    records: [] as HtmlRecord[],
    fields: new Map<unknown, Map<unknown, Hast[]>>(),
  })),
}));

/** The records of a manual, each made when it is first asked for. */
export class Records {
  readonly #records = new Map<Block | Option, HtmlRecord>();
  readonly #lasting: ReturnType<typeof lastingFor>;
  readonly #context: HtmlContext;
  /** For a page's name and the way to it, wherever the link stands. */
  readonly #pathRoom: number;
  #links: Address[] = [];

  constructor({ resolution, pages }: Manual, style: HtmlStyle) {
    this.#lasting = lastingFor(style, JSON.stringify(resolution.words));
    const hrefOf = (address: Address): string => {
      this.#links.push(address);
      return HOLE;
    };
    this.#context = { style, resolution, hrefOf, level: 1, isInLink: false, onPosition: undefined, share: undefined };
    this.#pathRoom = [...pages.keys()].reduce(
      (most, page) => Math.max(most, NAME_ROOM + topFrom(page).length + encodeUrlPart(page).length),
      0,
    );
  }

  /** The room that a link's URL needs. */
  sizeOfUrl(id: string): number {
    return this.#pathRoom + encodeUrlPart(id).length;
  }

  compile(make: (context: HtmlContext) => Hast[], context = this.#context): HtmlRecord {
    const html = printOwnHast(make(context));
    const links = this.#links;
    if (links.length === 0) {
      const bytes = Buffer.from(html);
      return { parts: [bytes], links: NO_LINKS, size: bytes.length };
    }
    this.#links = [];
    const parts = html.split(HOLE).map((part) => Buffer.from(part));
    const room = links.reduce((sum, { id }) => sum + this.sizeOfUrl(id), 0);
    return { parts, links, size: parts.reduce((sum, { length }) => sum + length, room) };
  }

  ofBlock(block: Block): HtmlRecord {
    const table = notableInBlock(block).length === 0 ? this.#lasting.ofBlock : this.#records;
    let record = table.get(block);
    if (!record) {
      record = this.compile((context) => toHast([block], context));
      table.set(block, record);
    }
    return record;
  }

  /** Compiles its options, unless that is done. */
  addList({ options }: OptionList): void {
    if (this.#records.has(options[0] as Option)) return;
    const { records, fields } = this.#lasting.ofList(options);
    const share: HtmlContext["share"] = (make, value, context) => {
      const printed = mapAt(fields, make);
      if (!printed.has(value)) printed.set(value, [{ type: "raw", value: printOwnHast(make(value, context)) }]);
      return printed.get(value) as Hast[];
    };
    const context = { ...this.#context, share };
    const { users, marks } = context.resolution;
    const notable = new Set(notableProseIn(options).map(({ option }) => option));
    for (const [index, option] of options.entries()) {
      const lasts = !notable.has(option) && !users.has(option) && !marks.has(option);
      const record =
        (lasts && records[index]) || this.compile(() => optionToHast(option, context, () => context), context);
      if (lasts) records[index] = record;
      this.#records.set(option, record);
    }
  }

  /** Undefined if its list was not added, as for pages that are never cut. */
  ofOption(option: Option): HtmlRecord | undefined {
    return this.#records.get(option);
  }
}
