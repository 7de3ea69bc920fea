// A few points that stand for a long list. Reordering, splitting or scaling the list does not change which are drawn.
import { type Fund, totalOf } from '../../alm/door.js';

type Point = NonNullable<Fund['annuities']>[number] | NonNullable<Fund['protection']>[number];
type Fields = Readonly<Record<string, unknown>>;

/** For each kind of contract. */
const DRAWS = 48;
/** Where each draw falls in its slice of the total. A half would fall on the edges between equal points. */
const OFFSET = Math.SQRT1_2 - 0.2;
const AMOUNTS = ['count', 'amount', 'deathBenefit', 'maturityBenefit', 'premium', 'surrenderValues'];
const CELLS_OF_KIND = 256 * 256;

function sizeOf(point: Point): number {
  return 'amount' in point ? point.amount : Math.max(point.deathBenefit ?? 0, point.maturityBenefit ?? 0);
}

/** Cover that builds up savings has far more risk for its size than term cover, so it is drawn apart. */
function cellOf(point: Point): number {
  const [saves, years] =
    'amount' in point
      ? [false, point.firstPaymentYear ?? 1]
      : [point.term === undefined || Boolean(point.maturityBenefit), point.term ?? 0];
  return (2 * Number(saves) + Number(point.profitSharing ?? false)) * CELLS_OF_KIND + 256 * years + point.age;
}

function scaled(point: Point, factor: number): Point {
  const own: Record<string, unknown> = { ...point };
  for (const name of AMOUNTS) {
    const value = own[name] as number | readonly number[] | undefined;
    if (value !== undefined) own[name] = typeof value === 'number' ? value * factor : value.map((one) => one * factor);
  }
  return own as unknown as Point;
}

/** Orders the points of one cell by all their terms, whatever their size. */
function signature(point: Point): number {
  const codeOf = (text: string): number => [...text].reduce((code, one) => (31 * code + one.charCodeAt(0)) % 997, 1);
  const numberOf = (value: unknown): number =>
    Array.isArray(value) ? totalOf(value, Number) : typeof value === 'string' ? codeOf(value) : Number(value ?? 0);
  const terms = scaled(point, 1 / sizeOf(point)) as unknown as Fields;
  return totalOf(Object.keys(terms), (name) => codeOf(name) * Math.asinh(numberOf(terms[name])));
}

/** Those of some sorted items on which places along their running total fall, with those places from each one's start. */
function hits<Item>(items: readonly Item[], size: (item: Item) => number, places: readonly number[]) {
  const found: { item: Item; places: number[] }[] = [];
  let start = 0;
  for (const [at, item] of items.entries()) {
    const end = at + 1 < items.length ? start + size(item) : Infinity;
    const own = places.filter((place) => place >= start && place < end).map((place) => place - start);
    if (own.length > 0) found.push({ item, places: own });
    start = end;
  }
  return found;
}

function draw(points: readonly Point[]): Point[] {
  const cells = new Map<number, { key: number; size: number; points: Point[] }>();
  for (const point of points) {
    const [key, size] = [cellOf(point), sizeOf(point)];
    if (size === 0) continue;
    if (!cells.has(key)) cells.set(key, { key, size: 0, points: [] });
    const cell = cells.get(key) as { size: number; points: Point[] };
    cell.size += size;
    cell.points.push(point);
  }
  const sorted = [...cells.values()].sort((first, second) => first.key - second.key);
  return [0, 1, 2, 3].flatMap((kind) => {
    const own = sorted.filter(({ key }) => Math.floor(key / CELLS_OF_KIND) === kind);
    const slice = totalOf(own, ({ size }) => size) / DRAWS;
    const places = Array.from({ length: DRAWS }, (_, at) => (at + OFFSET) * slice);
    return hits(own, ({ size }) => size, places).flatMap((cell) => {
      const ranked = cell.item.points.map((point) => ({ point, rank: signature(point) }));
      ranked.sort((first, second) => first.rank - second.rank);
      return hits(ranked, ({ point }) => sizeOf(point), cell.places).map(({ item: { point }, places: { length } }) =>
        scaled(point, (length * slice) / sizeOf(point)),
      );
    });
  });
}

// A fund's lists are frozen, and a monitor asks for the same ones at each of its points.
const known = /* @__PURE__ */ new WeakMap<readonly Point[], readonly Point[]>();

/** Drawn in proportion to size, evenly over terms and ages, and scaled up to the list's total. */
export function policySample<Own extends Point>(points: readonly Own[]): readonly Own[] {
  if (!known.has(points)) known.set(points, draw(points));
  return known.get(points) as readonly Own[];
}
