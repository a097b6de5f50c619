import { editCommand } from "../../core/addresses/commands.js";
import { parseAddress, type RedirectsFile } from "../../core/addresses/redirects-file.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import { addressText } from "../../core/model/address.js";
import { type EditedEntry, Entries } from "./entries.js";

const isSame = (a: string, b: string): boolean => {
  const [left, right] = [parseAddress(a), parseAddress(b)];
  return a === b || (left !== undefined && right !== undefined && addressText(left) === addressText(right));
};

/** Changes a redirects file in memory. Entries that it does not touch keep their text, so that diffs stay small. */
export class RedirectsEditor {
  readonly #entries: Entries;
  readonly #leadingSpace: string;
  readonly #isOneLine: boolean;
  readonly #escapes: boolean;

  constructor(private readonly file: RedirectsFile) {
    const { text } = file.origin;
    const entries = file.entries.map(({ id, addresses, at }, index) => {
      const previous = file.entries[index - 1]?.at;
      const gap = text.slice(previous ? previous.offset + previous.length : 0, at.offset);
      const written = text.slice(at.offset, at.offset + at.length);
      return {
        id,
        addresses: addresses.map((address) => address.text),
        written,
        leadingSpace: gap.replace(/^\s*[{,]/, ""),
      };
    });
    this.#entries = new Entries(entries);
    const [first] = entries;
    this.#leadingSpace = first?.leadingSpace.replace(/^\s*\n/, "\n") ?? "\n  ";
    this.#isOneLine = first !== undefined && first.addresses.length > 0 && !first.written?.includes("\n");
    // Upstream's helper escapes all that is not ASCII.
    this.#escapes = !/\P{ASCII}/u.test(text);
  }

  has(id: string): boolean {
    return this.#entries.withId(id).length > 0;
  }

  addContent(id: string, page: string): void {
    if (this.has(id))
      this.#refuse(`"${id}" has an entry already`, `if it moved, run: ${this.#command("move-content", id, page)}`);
    const entry: EditedEntry = { id, addresses: [], leadingSpace: this.#leadingSpace };
    this.#entries.add(entry);
    this.#makeCurrent(entry, page);
  }

  moveContent(id: string, page: string): void {
    this.#makeCurrent(this.#entry(id), page);
  }

  renameIdentifier(id: string, newId: string): void {
    const entry = this.#entry(id);
    if (id === newId) this.#refuse(`"${id}" is the old name and the new one`, "give the old id, then the new");
    if (this.has(newId))
      this.#refuse(
        `"${newId}" has an entry already`,
        `to merge the two, run: ${this.#command("remove-and-redirect", id, newId)}`,
      );
    const page = entry.addresses[0]?.split("#")[0];
    if (page === undefined)
      this.#refuse(`"${id}" has no address`, `run: ${this.#command("move-content", id, "index.html")}`);
    this.#entries.rename(entry, newId);
    this.#makeCurrent(entry, page);
  }

  removeAndRedirect(id: string, targetId: string): void {
    if (id === targetId)
      this.#refuse(`"${id}" cannot be redirected to itself`, "name the id that takes over its links");
    this.#merge([this.#entry(id)], this.#entry(targetId));
  }

  /** Only for an address that still leads somewhere afterwards: another entry has it, or it is this one's current one. */
  dropAddress(id: string, address: string): void {
    const entry = this.#entry(id);
    const [current = "", ...former] = entry.addresses;
    if (!former.some((other) => isSame(other, address)))
      this.#refuse(`${address} is no former address of "${id}"`, "copy it from the entry");
    const anchor = parseAddress(address)?.id;
    const isKept = this.#entries
      .all()
      .some(
        (other) => other.id === anchor || (other !== entry && other.addresses.some((text) => isSame(text, address))),
      );
    if (!isKept)
      this.#refuse(
        `no other entry has ${address}, so links to it would die`,
        "add it to the entry that should have it first",
      );
    this.#entries.setAddresses(entry, [current, ...former.filter((other) => !isSame(other, address))]);
  }

  /** Joins the lists of a key that a merge left twice, and drops a current address that is repeated as a former one. */
  tidy(): void {
    for (const id of new Set(this.#entries.all().map(({ id }) => id))) {
      const [first, ...repeats] = this.#entries.withId(id);
      if (first && repeats.length > 0) this.#merge(repeats, first);
    }
    for (const entry of this.#entries.all()) {
      this.#entries.setAddresses(
        entry,
        entry.addresses.filter((address, index) => index === 0 || address !== entry.addresses[0]),
      );
    }
  }

  toString(): string {
    const { text } = this.file.origin;
    const last = this.file.entries.at(-1)?.at;
    const entries = this.#entries.all().map((entry) => entry.leadingSpace + (entry.written ?? this.#print(entry)));
    const closing = last ? text.slice(last.offset + last.length) : "\n}\n";
    if (entries.length === 0) return last ? "{}\n" : text;
    return `${text.slice(0, text.indexOf("{") + 1)}${entries.join(",")}${closing}`;
  }

  #print({ id, addresses }: EditedEntry): string {
    const quote = (value: string): string =>
      this.#escapes
        ? JSON.stringify(value).replace(
            /[\u007f-\uffff]/g,
            (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
          )
        : JSON.stringify(value);
    if (this.#isOneLine) return `${quote(id)}: [${addresses.map(quote).join(", ")}]`;
    const inner = this.#leadingSpace + this.#leadingSpace.replace("\n", "");
    return `${quote(id)}: [${addresses.map((address) => inner + quote(address)).join(",")}${this.#leadingSpace}]`;
  }

  /** Content may come back to an address that it, or other content, had before. That is no former address any more. */
  #makeCurrent(entry: EditedEntry, page: string): void {
    const address = `${page}#${entry.id}`;
    if (!parseAddress(address) || page.includes("#") || /\s/.test(entry.id))
      this.#refuse(`${address} is no address in the site`, "give the id, then the page alone, such as index.html");
    for (const other of this.#entries.withFormerAddress(address)) {
      const rest = other.addresses.filter((text, index) => index === 0 || text !== address);
      this.#entries.setAddresses(other, rest);
    }
    this.#entries.setAddresses(entry, [address, ...entry.addresses.filter((text) => !isSame(text, address))]);
  }

  #merge(entries: EditedEntry[], into: EditedEntry): void {
    this.#entries.setAddresses(into, [...new Set([into, ...entries].flatMap(({ addresses }) => addresses))]);
    for (const entry of entries) this.#entries.remove(entry);
  }

  #entry(id: string): EditedEntry {
    const [entry] = this.#entries.withId(id);
    if (entry) return entry;
    const ids = this.#entries.all().map((other) => other.id);
    const add = `add it first, with the page that it was published on: ${this.#command("add-content", id, "index.html")}`;
    return this.#refuse(`"${id}" has no entry`, didYouMean(id, ids) ?? add);
  }

  #command(edit: string, ...words: string[]): string {
    return editCommand(this.file.origin.file, edit, ...words);
  }

  #refuse(message: string, hint: string): never {
    throw new FatalError("redirect-edit-failed", message, { file: this.file.origin.file }, hint);
  }
}
