// Matches functions by the shape of their types, whatever the variables are called.

const TOKEN = /[A-Za-z_][\w']*|->|::|\S/g;
/** The types that doc comments also write in lower case, where they would look like variables. */
const CONCRETE =
  /^(any|attrs|attrset|bool|boolean|derivation|float|function|int|integer|list|null|number|package|path|set|str|string)$/;
/** Beyond this many arguments, their other orders are too many to try. */
const MOST_REORDERED = 4;

/** A type's arguments and then its result, each as tokens. A name before it is dropped. */
function stepsOf(type: string): string[][] {
  const bare = type.replaceAll("→", "->").replace(/^[\w'. -]*::/, "");
  const steps: string[][] = [[]];
  let depth = 0;
  for (const token of bare.match(TOKEN) ?? []) {
    depth += "([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0;
    if (token === "->" && depth === 0) steps.push([]);
    else steps.at(-1)?.push(token);
  }
  return steps.filter((step) => step.length > 0);
}

/** Prints a type with its variables numbered in their order. */
function shapeOf(steps: string[][]): string {
  const variables: string[] = [];
  const print = (token: string, at: number, step: string[]): string => {
    const isVariable = /^([a-z].*|[A-Z][\d']*)$/.test(token) && !CONCRETE.test(token);
    if (!isVariable || /^[:=?]/.test(step[at + 1] ?? "")) return token.toLowerCase();
    if (!variables.includes(token)) variables.push(token);
    return `#${variables.indexOf(token)}`;
  };
  return steps.map((step) => step.map(print).join("")).join("->");
}

const ordersOf = <T>(items: T[]): T[][] =>
  items.length < 2 || items.length > MOST_REORDERED
    ? [items]
    : items.flatMap((item, at) => ordersOf(items.filter((_, other) => other !== at)).map((rest) => [item, ...rest]));

const squeezed = (type: string): string => type.toLowerCase().replace(/\s/g, "");

/** Scores a type: best is the same shape, then its arguments in another order, then a type that has the query in it. */
export function typeRanker(query: string): (type: string) => number {
  const wanted = stepsOf(query);
  const [shape, literal] = [shapeOf(wanted), squeezed(query)];
  const reordered = new Set(ordersOf(wanted.slice(0, -1)).map((order) => shapeOf([...order, ...wanted.slice(-1)])));
  return (type) => {
    const steps = stepsOf(type);
    if (steps.length === 0) return 0;
    const own = shapeOf(steps);
    if (own === shape) return 4;
    if (reordered.has(own)) return 3;
    const isInside = wanted.length > 0 && steps.some((_, at) => shapeOf(steps.slice(at, at + wanted.length)) === shape);
    return isInside || squeezed(type).includes(literal) ? 1 + 1 / steps.length : 0;
  };
}
