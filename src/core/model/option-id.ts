/** The id of an option, from its prefix and name, as nixos-render-docs makes it. */
export const idFromName = (name: string): string => name.replace(/[*<>[\]:"\s]/g, "_");
