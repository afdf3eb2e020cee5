import type { ScalarType, Value } from '../../edm/index.js';
import type { SortKey } from '../tree/expression.js';
import { Evaluator, type Frame } from './evaluator.js';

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

export function compileOrder(order: readonly SortKey[], evaluator: Evaluator): Ordering {
  const keys = order.map(({ expression }) => evaluator.scalar(expression));
  const terms = order.map(({ expression, descending }) => ({
    type: expression.type as ScalarType,
    sign: descending ? -1 : 1,
  }));

  const keysOf = (frame: Frame): Value[] => keys.map((key) => key(frame));

  const compare = (a: readonly Value[], b: readonly Value[]): number => {
    for (let i = 0; i < terms.length; i++) {
      const x = a[i] ?? null;
      const y = b[i] ?? null;
      if (x === y) continue;
      const { type, sign } = terms[i] as (typeof terms)[number];
      const difference = x === null ? -1 : y === null ? 1 : type.compare(x, y);
      if (difference !== 0) return sign * difference;
    }
    return 0;
  };
  const byValues = (a: Keyed, b: Keyed): number => compare(a.values, b.values);

  function sort(frames: readonly Frame[], wanted = Infinity): readonly Frame[] {
    if (keys.length === 0 || frames.length < 2) return frames;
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
