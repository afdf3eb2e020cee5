import { Edm, type ScalarType, type Value } from '../../edm/index.js';
import type { SortKey } from '../tree/expression.js';
import { type Evaluate, Evaluator, type Frame } from './evaluator.js';

export interface Ordering {
  keysOf(frame: Frame): Value[];
  compare(a: readonly Value[], b: readonly Value[]): number;
  /** It may leave out all but the first `wanted`. */
  sort(frames: readonly Frame[], wanted?: number): readonly Frame[];
}

interface Keyed {
  readonly frame: Frame;
  readonly values: readonly Value[];
}

type Comparison<T> = (a: T, b: T) => number;

function comparisonOf(type: ScalarType, descending: boolean): Comparison<Value> {
  const sign = descending ? -1 : 1;
  return (x, y) => (x === y ? 0 : sign * (x === null ? -1 : y === null ? 1 : type.compare(x, y)));
}

/** Without these, JavaScript's own order of texts is that of their code points. */
const SURROGATE = /[\ud800-\udfff]/;

function placeComparison(values: readonly Value[], { expression, descending }: SortKey): Comparison<number> {
  const type = expression.type as ScalarType;
  if (type !== Edm.String || !values.every((value) => typeof value === 'string' && !SURROGATE.test(value))) {
    const compare = comparisonOf(type, descending);
    return (a, b) => compare(values[a] ?? null, values[b] ?? null);
  }
  const [texts, sign] = [values as readonly string[], descending ? -1 : 1];
  return (a, b) => ((texts[a] as string) < (texts[b] as string) ? -sign : texts[a] === texts[b] ? 0 : sign);
}

export function compileOrder(order: readonly SortKey[], evaluator: Evaluator): Ordering {
  const keys = order.map(({ expression }) => evaluator.scalar(expression));
  const comparisons = order.map(({ expression, descending }) =>
    comparisonOf(expression.type as ScalarType, descending),
  );
  const keysOf = (frame: Frame): Value[] => keys.map((key) => key(frame));
  const compare = (a: readonly Value[], b: readonly Value[]): number => {
    for (let i = 0; i < comparisons.length; i++) {
      const difference = (comparisons[i] as Comparison<Value>)(a[i] ?? null, b[i] ?? null);
      if (difference !== 0) return difference;
    }
    return 0;
  };
  const byValues = (a: Keyed, b: Keyed): number => compare(a.values, b.values);

  /** With the values of each key in one array, a comparison reaches them in a third of the steps through memory. */
  function sortWhole(frames: readonly Frame[]): Frame[] {
    const byPlace = order
      .map((key, i) => placeComparison(frames.map(keys[i] as Evaluate<Value>), key))
      .reduceRight((later, first) => (a, b) => first(a, b) || later(a, b));
    return frames
      .map((_, place) => place)
      .sort(byPlace)
      .map((place) => frames[place] as Frame);
  }

  function sort(frames: readonly Frame[], wanted = Infinity): readonly Frame[] {
    if (keys.length === 0 || frames.length < 2) return frames;
    if (frames.length <= 2 * wanted) return sortWhole(frames);
    const best: Keyed[] = [];
    // For a page of a long collection, most rows need only lose against the last that is in so far.
    let last: Keyed | undefined;
    for (const frame of frames) {
      const values = keysOf(frame);
      if (last && compare(values, last.values) >= 0) continue;
      if (best.push({ frame, values }) <= 2 * wanted) continue;
      best.sort(byValues).length = wanted;
      last = best.at(-1);
    }
    return best.sort(byValues).map(({ frame }) => frame);
  }

  return { keysOf, compare, sort };
}
