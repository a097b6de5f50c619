/** A file that `npm run build` put in dist/. This module lies one folder deep, both as source and when bundled. */
export const packageFile = (name: string): URL => new URL(`../dist/${name}`, import.meta.url);
