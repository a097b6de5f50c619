import type { Node } from "../../core/model/nodes.js";
import { Resolution, type ResolvedLink } from "../../core/model/resolution.js";

/** What an export changes of a resolution, where it has other ids or addresses than a site. */
interface Relocation {
  idOf?(thing: object, id: string | undefined): string | undefined;
  resolvedLinkOf(resolved: ResolvedLink, node: Node): ResolvedLink;
}

/** A `Resolution` with an export's own ids and links, so that the writers work unchanged. */
export class Relocated extends Resolution {
  constructor(
    original: Resolution,
    private readonly relocation: Relocation,
  ) {
    super();
    Object.assign(this, original);
  }

  override idOf(thing: Parameters<Resolution["idOf"]>[0]): string | undefined {
    const id = super.idOf(thing);
    return this.relocation.idOf ? this.relocation.idOf(thing, id) : id;
  }

  override resolvedLinkOf(node: Parameters<Resolution["resolvedLinkOf"]>[0]): ResolvedLink {
    return this.relocation.resolvedLinkOf(super.resolvedLinkOf(node), node);
  }
}
