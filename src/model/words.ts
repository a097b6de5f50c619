/** The words that docbuild adds to a manual's content. `{}` is a gap. */
export const ENGLISH = {
  // Titles, where the source has none
  manual: "Manual",
  documentation: "Documentation",
  options: "Options",
  untitled: "Untitled",
  removedOptions: "Removed options",
  // Labels
  sectionCalled: "the section called “{}”",
  appendix: "Appendix\u00a0{}",
  example: "Example",
  figure: "Figure",
  // Admonitions and other blocks
  note: "Note",
  tip: "Tip",
  important: "Important",
  warning: "Warning",
  caution: "Caution",
  attention: "Attention",
  danger: "Danger",
  error: "Error",
  hint: "Hint",
  seeAlso: "See also",
  details: "Details",
  done: "Done",
  notDone: "Not done",
  backToReference: "Back to reference {}",
  // Options and functions
  type: "Type",
  readOnly: "(read only)",
  default: "Default",
  formerNames: "Formerly",
  removed: "Removed",
  usedIn: "Used in",
  more: "{} more",
  relatedPackages: "Related packages",
  declarations: "Declared by",
  definitions: "Defined by",
  inputs: "Inputs",
  definedIn: "Defined in {}.",
  alsoKnownAs: "Also known as {}.",
  implementation: "Implementation",
};

export type Words = typeof ENGLISH;
