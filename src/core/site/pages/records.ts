// Each block and option is printed once, before pages are cut. So the cuts go by real sizes, and a page is only put together.

import { mapAt } from "../../common/collections.js";
import { memoize } from "../../common/memoize.js";
import { encodeUrlPart, topFrom } from "../../common/url.js";
import { type HtmlContext, type HtmlStyle, plain, toHast } from "../../html/hast.js";
import { escapeHtml } from "../../html/markup.js";
import type { PartHandler, PartMaker, Sharing } from "../../html/option.js";
import { CLOSING_OF_OPTION, openingOfOption, partsOfOption } from "../../html/option.js";
import { printOwnHast } from "../../html/print.js";
import type { Address } from "../../model/address.js";
import type { OptionList } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import type { Block } from "../../model/nodes.js";
import { notableInBlock, notableProseIn } from "../../model/notable.js";
import type { Option } from "../../model/option.js";
import { type FoldedOptions, foldSiblings } from "./option-siblings.js";

/** HTML that is ready but for the URLs of its links into the book, which depend on how pages are cut. */
export interface HtmlRecord {
  /** Each hole in it has the number of one of the links. */
  html: string;
  links: readonly Address[];
  /** In bytes, with room for the URLs. */
  size: number;
}

/** Equal texts of different options have one record. */
export interface OptionRecord {
  parts: readonly HtmlRecord[];
  size: number;
}

/** No author can write this. */
const HOLE = `\0${Math.random().toString(36).slice(2)}:`;
const NUMBERED_HOLE = new RegExp(`${HOLE}(\\d+)`, "g");

/** More than the URL of any name that docbuild gives to a page. Those names come from ids, and other letters are encoded. */
function roomForNames({ sections, lists, resolution }: Manual): number {
  const isAscii =
    sections.every((section) => ASCII.test(resolution.idOf(section) ?? "")) &&
    lists.every(({ list }) => hasAsciiIds(list.options));
  return isAscii ? 100 : 510;
}

const ASCII = /^[ -~]*$/;

const hasAsciiIds = memoize((options: readonly Option[]): boolean => options.every(({ id }) => ASCII.test(id)));

const NO_LINKS: readonly Address[] = [];

const recordOf = (html: string): HtmlRecord => ({ html, links: NO_LINKS, size: Buffer.byteLength(html) });

export function printRecord({ html, links }: HtmlRecord, hrefOf: HtmlContext["hrefOf"]): string {
  if (links.length === 0) return html;
  return html.replace(NUMBERED_HOLE, (_, number: string) => escapeHtml(hrefOf(links[Number(number)] as Address)));
}

export function printOption(
  option: Option,
  { parts }: OptionRecord,
  hrefOf: HtmlContext["hrefOf"],
  sharing?: Sharing,
): string {
  let html = openingOfOption(option, sharing);
  for (const part of parts) html += printRecord(part, hrefOf);
  return html + CLOSING_OF_OPTION;
}

/** The records that hold for every book with the same look and words, since they have no notable nodes. */
const lastingFor = memoize((_style: HtmlStyle, _words: string) => ({
  ofBlock: new WeakMap<Block, HtmlRecord>(),
  ofList: memoize((_options: readonly Option[]) => ({
    ofOption: new Map<Option, OptionRecord>(),
    ofValue: new Map<unknown, Map<unknown, HtmlRecord>>(),
  })),
}));

/** The records of a manual, each made when it is first asked for. */
export class Records {
  readonly #ofBlock = new Map<Block, HtmlRecord>();
  readonly #ofList = new Map<OptionList, RecordOfOption>();
  readonly entriesOf: (list: OptionList) => FoldedOptions;
  readonly #lasting: ReturnType<typeof lastingFor>;
  readonly #context: HtmlContext;
  /** For a page's name and the way to it, wherever the link stands. */
  readonly #pathRoom: number;
  /** Those of the record that is being compiled. */
  #links: Address[] = [];

  constructor(manual: Manual, style: HtmlStyle) {
    const { resolution, pages } = manual;
    this.entriesOf = memoize((list: OptionList) => foldSiblings(list, manual));
    this.#lasting = lastingFor(style, JSON.stringify(resolution.words));
    const hrefOf = (address: Address): string => HOLE + (this.#links.push(address) - 1);
    this.#context = { style, resolution, hrefOf, level: 1, isInLink: false, onPosition: undefined, within: undefined };
    this.#pathRoom =
      [...pages.keys()].reduce((most, page) => Math.max(most, topFrom(page).length + encodeUrlPart(page).length), 0) +
      roomForNames(manual);
  }

  /** The room that a link's URL needs. */
  sizeOfUrl(id: string): number {
    return this.#pathRoom + encodeUrlPart(id).length;
  }

  compile<Value>(handler: PartHandler<Value>, value: Value): HtmlRecord {
    const record = recordOf(printOwnHast(handler(value, this.#context)));
    if (this.#links.length === 0) return record;
    [record.links, this.#links] = [this.#links, []];
    for (const { id } of record.links) record.size += this.sizeOfUrl(id);
    return record;
  }

  ofBlock(block: Block): HtmlRecord {
    const table = notableInBlock(block).length === 0 ? this.#lasting.ofBlock : this.#ofBlock;
    let record = table.get(block);
    if (!record) {
      record = this.compile(toHast, [block]);
      table.set(block, record);
    }
    return record;
  }

  ofList(list: OptionList): RecordOfOption {
    if (!this.#ofList.has(list)) this.#ofList.set(list, this.#compileList(list));
    return this.#ofList.get(list) as RecordOfOption;
  }

  #compileList(list: OptionList): RecordOfOption {
    const { options } = list;
    const { sharing } = this.entriesOf(list);
    const { ofOption, ofValue } = this.#lasting.ofList(options);
    const maker: PartMaker<HtmlRecord> = {
      own: (handler, value) => this.compile(handler, value),
      shared: (handler, value) => {
        const records = mapAt(ofValue, handler);
        return records.get(value) ?? (records.set(value, this.compile(handler, value)).get(value) as HtmlRecord);
      },
    };
    const { style, resolution } = this.#context;
    const [opening, closing] = printOwnHast(style.optionFields([plain(HOLE)]))
      .split(HOLE)
      .map(recordOf) as [HtmlRecord, HtmlRecord];
    const compiled = (option: Option): OptionRecord => {
      const { content, fields } = partsOfOption(option, this.#context, maker, sharing.get(option));
      const parts = fields.length > 0 ? content.concat(opening, fields, closing) : content;
      let size = Buffer.byteLength(openingOfOption(option, sharing.get(option))) + CLOSING_OF_OPTION.length;
      for (const part of parts) size += part.size;
      return { parts, size };
    };
    const notable = new Set<object>([
      ...notableProseIn(options).map(({ option }) => option),
      ...resolution.users.keys(),
      ...resolution.marks.keys(),
      ...sharing.keys(),
    ]);
    const ofNotable = new Map<Option, OptionRecord>();
    return (option) => {
      const table = option.original || notable.has(option) ? ofNotable : ofOption;
      let record = table.get(option);
      if (!record) {
        record = compiled(option);
        table.set(option, record);
      }
      return record;
    };
  }
}

export type RecordOfOption = (option: Option) => OptionRecord;
