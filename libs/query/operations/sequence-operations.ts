import { Edm, type PrimitiveType, type Scalar } from '../../edm/index.js';

type Evaluate = <T>(whole: readonly T[], part: readonly T[], same: (a: T, b: T) => boolean) => Scalar;

function standsAt<T>(
  at: number,
  whole: readonly T[],
  part: readonly T[],
  same: (a: T, b: T) => boolean,
): boolean {
  return (
    at >= 0 && at + part.length <= whole.length && part.every((item, i) => same(whole[at + i] as T, item))
  );
}

const indexOf: Evaluate = (whole, part, same) => {
  for (let at = 0; at + part.length <= whole.length; at++) if (standsAt(at, whole, part, same)) return at;
  return -1;
};

const hasSubset: Evaluate = (whole, part, same) => {
  const unused = [...whole];
  return part.every((item) => {
    const at = unused.findIndex((candidate) => same(candidate, item));
    return at >= 0 && unused.splice(at, 1).length === 1;
  });
};

const hasSubsequence: Evaluate = (whole, part, same) => {
  let at = 0;
  return part.every((item) => {
    while (at < whole.length) if (same(whole[at++] as (typeof whole)[number], item)) return true;
    return false;
  });
};

interface SequenceDefinition {
  readonly returns: PrimitiveType;
  /** Whether the answer depends on the order of the items. */
  readonly needsOrder: boolean;
  readonly evaluate: Evaluate;
}

const test = (evaluate: Evaluate, needsOrder = true): SequenceDefinition => ({
  returns: Edm.Boolean,
  needsOrder,
  evaluate,
});

/** The functions of two collections (URL Conventions 5.1.1.1.1, 5.1.1.5 and 5.1.1.6). */
export const SEQUENCE_OPERATIONS = {
  sameSequence: test((a, b, same) => a.length === b.length && standsAt(0, a, b, same)),
  sameItems: test((a, b, same) => a.length === b.length && hasSubset(a, b, same), false),
  contains: test((whole, part, same) => indexOf(whole, part, same) !== -1),
  startswith: test((whole, part, same) => standsAt(0, whole, part, same)),
  endswith: test((whole, part, same) => standsAt(whole.length - part.length, whole, part, same)),
  indexof: { ...test(indexOf), returns: Edm.Int32 },
  hassubset: test(hasSubset, false),
  hassubsequence: test(hasSubsequence),
};

export type SequenceOperation = keyof typeof SEQUENCE_OPERATIONS;

/** Where `substring` cuts. A negative start counts from the end, and a negative count takes nothing. */
export function stretchOf(length: number, start: number, count: number): [from: number, to: number] {
  const from = start < 0 ? Math.max(0, length + start) : start;
  return [from, from + Math.max(0, count)];
}
