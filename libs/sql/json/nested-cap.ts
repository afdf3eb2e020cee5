import type { JsonShape } from '../../formats/index.js';
import { RowBudget, type Read } from '../../query/index.js';

/** The last is about what 1,000 parents leave to each. Below it, too many tries would be in vain. */
const CAPS = [1000, 300, 90];

/** Deeper statements near the limits of SQLite's parser. */
const MAX_DEPTH = 4;

/**
 * One statement cannot be stopped when its nested rows pass the response's budget. So this gives the most rows that
 * each nested collection may have for that to be impossible. If one turns out to have more, the rows are read anew.
 */
export function nestedCapOf(
  read: Read,
  members: JsonShape,
  limit: number,
  budget: RowBudget | undefined,
): number | undefined {
  if (read.children.length === 0) return 0;
  const own = budget?.capOf(read) === undefined ? 0 : 1;
  return CAPS.find(
    (cap) => limit * (own + mostRowsBelow(read, members, cap, 1)) <= (budget?.left ?? Infinity),
  );
}

function mostRowsBelow(parent: Read, members: JsonShape, cap: number, depth: number): number {
  let rows = 0;
  for (const member of members) {
    if (member.kind === 'value') continue;
    if (depth > MAX_DEPTH) return NaN;
    const read = parent.children[member.child] as Read;
    rows +=
      Math.min(read.limit ?? Infinity, cap + 1) * (1 + mostRowsBelow(read, member.members, cap, depth + 1));
  }
  return rows;
}
