// Tells docbuild's files by how they start, since hosts and archives may drop the manifest, and tools may minify pages.
import { chunksOf } from "./hashed-files.js";

/** Pairs of a path and a content, of files that nobody has a reason to write by hand. */
const GENERATED: [RegExp, RegExp][] = [
  [/^assets\/docbuild(-[\w-]+)?\.(js|css|svg)$/, /^/],
  [/^assets\/data\/.*\.js$/, /^docbuildData\(/],
  [/^anchors\.json$/, /^\s*\{\s*"version": ?1,\s*"pages": ?\[/],
  [/^reference\.json$/, /^\s*\{\s*"version": ?1,\s*"(release|changesPage|removed)":/],
  // Pages that only forward.
  [/\.x?html?$/i, /assets\/docbuild-[\w-]+\.js[^<>]* data-(to|otherwise)=/],
  [/\.x?html?$/i, /<h1>This page has moved<\/h1>.*location\.replace\(document\.links\[0\]/s],
];

function startOf(file: string): string {
  const [chunk] = chunksOf(file);
  return String(chunk ?? "");
}

/** `path` is the file's place in its site. */
export const isGenerated = (path: string, file: string): boolean =>
  GENERATED.some(([name, content]) => name.test(path) && content.test(startOf(file)));

const PAGES = [
  /<meta name="?generator"? content="?docbuild["\s/>]/,
  // The plain 404.html of docbuild 0.2 names no generator.
  /"noindex"\/>\s<title>Page not found<\/title>\s<\/head>\s<body><main><h1>Page not found<\/h1><p>There is no page/,
];

export const looksLikeOurPage = (file: string): boolean => PAGES.some((page) => page.test(startOf(file)));
