// Makes the icons polygons for `clip-path`. A mask would be an image: `default-src 'self'` forbids one in a data URL,
// and from file:// browsers refuse one in a file.
import type { Plugin } from "esbuild";
import { ICONS, type Point, type Stroke } from "../theme/icons/strokes.js";

const SIDE = 24;
const PEN_RADIUS = 1;
/** A turn of up to this angle needs no rounding. */
const SLIGHT_TURN = Math.PI / 4;

const direction = ([fromX, fromY]: Point, [toX, toY]: Point): number => Math.atan2(toY - fromY, toX - fromX);

/** The pen's left edge as it comes to a point and leaves it. */
function edgeAt(before: Point, point: Point, after: Point): Point[] {
  const heading = direction(before, point);
  const leftOf = (turned: number): Point => [
    point[0] + PEN_RADIUS * Math.sin(heading + turned),
    point[1] - PEN_RADIUS * Math.cos(heading + turned),
  ];
  const change = direction(point, after) - heading;
  const turn = before === after ? Math.PI : Math.atan2(Math.sin(change), Math.cos(change));
  if (Math.abs(turn) < SLIGHT_TURN) return [leftOf(turn / 2)];
  if (turn < 0) return [leftOf(0), point, leftOf(turn)];
  const steps = Math.ceil(turn / SLIGHT_TURN);
  return Array.from({ length: steps + 1 }, (_, step) => leftOf((turn * step) / steps));
}

/** Goes along a stroke and back, and ends where it began. */
function outlineOf(stroke: Stroke): Point[] {
  const trip = [...stroke, ...stroke.slice(1, -1).reverse()];
  const at = (index: number): Point => trip.at(index % trip.length) as Point;
  const outline = trip.flatMap((point, index) => edgeAt(at(index - 1), point, at(index + 1)));
  return [...outline, ...outline.slice(0, 1)];
}

/** The outlines are joined by lines that are retraced, and so enclose nothing. */
function polygonOf(strokes: Stroke[]): string {
  const outlines = strokes.map(outlineOf);
  const wayBack = outlines.flatMap((outline) => outline.slice(0, 1)).reverse();
  const percent = (length: number): string => `${Math.round((1000 * length) / SIDE) / 10}%`;
  return `polygon(${[...outlines.flat(), ...wayBack.slice(1)].map((point) => point.map(percent).join(" ")).join(",")})`;
}

/** Gives stylesheets `@import "docbuild:icons"`. */
export const iconsPlugin: Plugin = {
  name: "icons",
  setup(build) {
    const variables = Object.entries(ICONS).map(([name, strokes]) => `--icon-${name}: ${polygonOf(strokes)};`);
    build.onResolve({ filter: /^docbuild:icons$/ }, ({ path }) => ({ path, namespace: "icons" }));
    build.onLoad({ filter: /./, namespace: "icons" }, () => ({
      contents: `:root { ${variables.join("")} }`,
      loader: "css",
    }));
  },
};
