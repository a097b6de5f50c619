export interface LoadedManual {
  /** The root section. */
  readonly outline: LoadedSection;
  readonly ids: readonly LoadedId[];
  readonly options: readonly LoadedOption[];
  readonly functions: readonly LoadedFunction[];
}

export interface LoadedSection {
  /** Such as `book`, `chapter`, `section` or `function`. */
  readonly kind: string;
  readonly title: string;
  /** Absent for a group, which exists only in the sidebar. */
  readonly id?: string;
  /** The declared page. With the id, it is an address that a site always forwards. */
  readonly page: string;
  readonly children: readonly LoadedSection[];
}

export interface LoadedId {
  readonly id: string;
  readonly page: string;
  /** As in anchors.json: such as `section`, `option`, `function`, `example` or `anchor`. */
  readonly kind: string;
  /** What an empty link to it reads. */
  readonly label: string;
}

export interface LoadedOption {
  readonly id: string;
  readonly page: string;
  readonly name: string;
  /** The parts of its name. */
  readonly loc: readonly string[];
  readonly type?: string;
  readonly readOnly: boolean;
  readonly description: string;
  /** As it is shown: Nix code, or words. */
  readonly default?: string;
  readonly example?: string;
}

export interface LoadedFunction {
  readonly id: string;
  readonly page: string;
  readonly name: string;
  readonly aliases: readonly string[];
  readonly type?: string;
  /** All that its entry says, but for its implementation. */
  readonly description: string;
}
