import type { ScalarType, Value } from '../../edm/index.js';
import type { SortKey } from '../tree/expression.js';
import type { Evaluator, Frame } from './evaluator.js';

export interface Ordering {
  keysOf(frame: Frame): Value[];
  compare(a: readonly Value[], b: readonly Value[]): number;
  sort(frames: readonly Frame[]): readonly Frame[];
}

export function compileOrder(order: readonly SortKey[], evaluator: Evaluator): Ordering {
  const keys = order.map(({ expression }) => evaluator.scalar(expression));
  const terms = order.map(({ expression, descending }) => ({
    type: expression.type as ScalarType,
    sign: descending ? -1 : 1,
  }));

  const keysOf = (frame: Frame): Value[] => keys.map((key) => key(frame));
  const compare = (a: readonly Value[], b: readonly Value[]): number => {
    let i = 0;
    for (const { type, sign } of terms) {
      const x = a[i] ?? null;
      const y = b[i++] ?? null;
      if (x === y) continue;
      const difference = x === null ? -1 : y === null ? 1 : type.compare(x, y);
      if (difference !== 0) return sign * difference;
    }
    return 0;
  };
  const sort = (frames: readonly Frame[]): readonly Frame[] =>
    keys.length === 0 || frames.length < 2
      ? frames
      : frames
          .map((frame) => ({ frame, values: keysOf(frame) }))
          .sort((a, b) => compare(a.values, b.values))
          .map(({ frame }) => frame);
  return { keysOf, compare, sort };
}
