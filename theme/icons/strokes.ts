// The theme's icons, as strokes of a round pen on a square of 24. `scripts/icons.ts` makes them `--icon-…` in CSS.

export type Point = [x: number, y: number];
export type Stroke = Point[];

const DEGREES_PER_STEP = 18;

/** From the coordinates of its points: x, y, x, y, and so on. */
const line = (...coordinates: number[]): Stroke =>
  coordinates.flatMap((x, index): Stroke => (index % 2 === 0 ? [[x, coordinates[index + 1] as number]] : []));

/** Angles are in degrees, clockwise from the right. */
function around(x: number, y: number, radius: number, degrees: number): Point {
  const angle = (degrees * Math.PI) / 180;
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

function arc(x: number, y: number, radius: number, from = 0, to = 360): Stroke {
  const steps = Math.ceil(Math.abs(to - from) / DEGREES_PER_STEP);
  return Array.from({ length: steps + 1 }, (_, step) => around(x, y, radius, from + ((to - from) * step) / steps));
}

const dot = (x: number, y: number): Stroke => line(x, y, x, y + 0.2);

const rays = [0, 45, 90, 135, 180, 225, 270, 315].map((angle) => [
  around(12, 12, 7.5, angle),
  around(12, 12, 9.5, angle),
]);

export const ICONS: Record<string, Stroke[]> = {
  alert: [line(12, 3.5, 2.5, 20, 21.5, 20, 12, 3.5), line(12, 10, 12, 14), dot(12, 17)],
  bulb: [[...line(9, 16.5), ...arc(12, 9, 6, 135, 405), ...line(15, 16.5, 9, 16.5)], line(10, 20.5, 14, 20.5)],
  check: [line(5, 12.5, 9.5, 17, 19, 7.5)],
  chevron: [line(9.5, 6.5, 15, 12, 9.5, 17.5)],
  close: [line(6, 6, 18, 18), line(18, 6, 6, 18)],
  copy: [line(9, 9, 20, 9, 20, 20, 9, 20, 9, 9), line(15, 5.5, 15, 4, 4, 4, 4, 15, 5.5, 15)],
  flag: [line(5.5, 21, 5.5, 4, 19, 4, 16, 8.5, 19, 13, 5.5, 13)],
  hash: [line(10, 4, 8, 20), line(16, 4, 14, 20), line(5, 9, 20, 9), line(4, 15, 19, 15)],
  info: [arc(12, 12, 9), line(12, 11, 12, 16.5), dot(12, 7.5)],
  list: [6.5, 12, 17.5].flatMap((y) => [dot(4.5, y - 0.1), line(9.5, y, 20, y)]),
  menu: [6.5, 12, 17.5].map((y) => line(4, y, 20, y)),
  moon: [[...arc(12, 12, 8, 14, 256), ...arc(16.3, 7.7, 7.2, 198, 61)]],
  pencil: [line(4, 20, 5, 15.5, 16.5, 4, 20, 7.5, 8.5, 19, 4, 20)],
  search: [arc(10.5, 10.5, 6.5), line(15.5, 15.5, 20, 20)],
  stop: [
    line(8.3, 3, 15.7, 3, 21, 8.3, 21, 15.7, 15.7, 21, 8.3, 21, 3, 15.7, 3, 8.3, 8.3, 3),
    line(12, 7.5, 12, 13),
    dot(12, 16.5),
  ],
  sun: [arc(12, 12, 4), ...rays],
};
