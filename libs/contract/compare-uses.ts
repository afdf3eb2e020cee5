import { Comparison } from './comparison.js';
import type { Csdl } from './contract.js';

const FACETS = ['MaxLength', 'Precision', 'Scale'];

/** Compares the type of a property, a parameter or a result. `subject` starts a sentence. */
export function compareUses(
  comparison: Comparison,
  subject: string,
  [old, now]: readonly [Csdl, Csdl],
  direction: 'sent' | 'received' | 'both',
  advice: string,
): void {
  const [was, is] = [comparison.old.typeOf(old), comparison.now.typeOf(now)];
  if (was !== is) {
    comparison.breaks('changed', `${subject} changed from \`${was}\` to \`${is}\`.`, advice);
    return;
  }
  const note = (isBreaking: boolean, what: string): void => {
    if (isBreaking) comparison.breaks('changed', `${subject} ${what}.`, advice);
    else comparison.keeps('changed', `${subject} ${what}.`);
  };
  if (old.$Nullable && !now.$Nullable) note(direction !== 'received', 'can no longer be null');
  if (!old.$Nullable && now.$Nullable) note(direction !== 'sent', 'can now be null');
  for (const facet of FACETS) {
    const [before, after] = [limitIn(old, facet), limitIn(now, facet)];
    if (before === after) continue;
    const shown = (limit: number): string => (limit === Infinity ? 'none' : String(limit));
    note(
      after < before && direction !== 'received',
      `has the ${facet} ${shown(after)}, not ${shown(before)}`,
    );
  }
  if (old.$SRID !== now.$SRID) note(true, 'has another coordinate system');
}

function limitIn(use: Csdl, facet: string): number {
  const value = use[`$${facet}`];
  return typeof value === 'number' ? value : Infinity;
}
