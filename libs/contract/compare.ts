import { compareOperations } from './compare-operations.js';
import { compareRequests } from './compare-requests.js';
import { compareTypes } from './compare-types.js';
import { compareUses } from './compare-uses.js';
import { Comparison } from './comparison.js';
import type { Contract, ContractChange } from './contract.js';
import { coreTerm } from './schema.js';

/** All that differs for a client of `old`. Advice names `next`, the first version that `old` no longer binds. */
export function compareContracts(old: Contract, now: Contract, next: string): ContractChange[] {
  const comparison = new Comparison(old, now, next);
  compareRoots(comparison);
  compareTypes(comparison);
  compareOperations(comparison);
  compareRequests(comparison);
  return comparison.changes;
}

function compareRoots(comparison: Comparison): void {
  const { old, now, next } = comparison;
  const [was, is] = [old.contract.routePrefix, now.contract.routePrefix];
  if (was !== is)
    comparison.breaks(
      'changed',
      `The route prefix changed from \`${was}\` to \`${is}\`.`,
      'Keep it, and add a second service at the new one.',
    );
  if (old.namespace !== now.namespace)
    comparison.breaks(
      'renamed',
      `The namespace \`${old.namespace}\` is renamed to \`${now.namespace}\`.`,
      comparison.byBuilder,
    );

  for (const name of new Set([...old.roots.keys(), ...now.roots.keys()])) {
    const [before, after] = [old.roots.get(name), now.roots.get(name)];
    // An import comes and goes with its operation.
    if ((before ?? after)?.$Type === undefined) continue;
    const subject = `The ${(before ?? after)?.$Collection ? 'entity set' : 'singleton'} \`${name}\``;
    if (!before || !after) comparison.explained.add(name);
    if (!before) comparison.keeps('added', `${subject} is new.`);
    else if (!after) {
      const owner = old.classOf(old.local(before.$Type)).name;
      comparison.breaks(
        'removed',
        `${subject} is removed.`,
        `Keep it, and give the class \`${owner}\` \`@RemovedIn('${next}')\`.`,
      );
    } else {
      compareUses(comparison, subject, [before, after], 'both', comparison.byBuilder);
      if (coreTerm(after, 'OptimisticConcurrency') && !coreTerm(before, 'OptimisticConcurrency'))
        comparison.breaks('changed', `${subject} now requires \`If-Match\`.`, comparison.byBuilder);
    }
  }
}
