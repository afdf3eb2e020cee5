import { compareOperations } from './compare-operations.js';
import { compareRequests } from './compare-requests.js';
import { compareTypes } from './compare-types.js';
import { compareUses } from './compare-uses.js';
import { Comparison } from './comparison.js';
import type { Contract, ContractChange } from './contract.js';
import { capability, coreTerm, Schema } from './schema.js';

/** All that differs for a client of `old`. Advice names `next`, the first version that `old` no longer binds. */
export function compareContracts(old: Contract, now: Contract, next: string): ContractChange[] {
  const comparison = new Comparison(old, now, next);
  compareRoots(comparison);
  compareSwitches(comparison);
  compareTypes(comparison);
  compareOperations(comparison);
  compareRequests(comparison);
  return comparison.changes;
}

/** These are the service's, so no decorator can keep them for one version. */
function compareSwitches(comparison: Comparison): void {
  const { old, now } = comparison;
  const switchesOf = ({ contract, container }: Schema): string[] => [
    ...((old.contract.routing && contract.routing) ?? []).map((name) => `routing.${name}`),
    ...(capability(container, 'BatchSupported') ? ['$batch'] : []),
  ];
  const [was, is] = [switchesOf(old), switchesOf(now)];
  for (const name of was)
    if (!is.includes(name))
      comparison.breaks(
        'removed',
        `\`${name}\` is switched off.`,
        'Keep it on, and add a second service without it.',
      );
  for (const name of is) if (!was.includes(name)) comparison.keeps('added', `\`${name}\` is switched on.`);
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
  const [spoke, speaks] = [old.contract.protocol ?? 'v4', now.contract.protocol ?? 'v4'];
  if (spoke !== speaks)
    comparison.breaks(
      'changed',
      `The protocol changed from \`${spoke}\` to \`${speaks}\`.`,
      'Keep it, and add a second service with the new one.',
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
    if (!before) comparison.keeps('added', `${subject} is new.`);
    else if (!after) {
      const type = old.local(before.$Type);
      // A decorator on the class would take all of its sets away.
      const advice = now.types.has(type)
        ? comparison.byBuilder
        : `Keep it, and give the class \`${old.classOf(type).name}\` \`@RemovedIn('${next}')\`.`;
      comparison.breaks('removed', `${subject} is removed.`, advice);
    } else {
      compareUses(comparison, subject, [before, after], 'both', comparison.byBuilder);
      if (coreTerm(after, 'OptimisticConcurrency') && !coreTerm(before, 'OptimisticConcurrency'))
        comparison.breaks('changed', `${subject} now requires \`If-Match\`.`, comparison.byBuilder);
      if (capability(before, 'ChangeTracking') && !capability(after, 'ChangeTracking'))
        comparison.breaks(
          'removed',
          `${subject} no longer tracks changes.`,
          comparison.replaceIt('controller'),
        );
    }
  }
}
