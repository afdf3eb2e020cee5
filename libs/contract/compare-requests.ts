import { Comparison } from './comparison.js';
import type { Contract, ContractChange, RequestGroup } from './contract.js';

/** How many requests a message names before it counts the rest. */
const NAMED = 3;

/** Compares what can be asked. The same change on many requests is told once. */
export function compareRequests(comparison: Comparison): void {
  const { old, now, next, explained, renamed } = comparison;
  const [was, is] = [groupsByRequest(old.contract), groupsByRequest(now.contract)];
  const found = new Map<string, { change: ContractChange; requests: string[] }>();
  const note = (request: string, change: ContractChange): void => {
    const entry = found.get(change.message) ?? { change, requests: [] };
    found.set(change.message, entry);
    entry.requests.push(request);
  };
  const isExplained = (request: string): boolean =>
    request.split(/[ /(),=.]/).some((name) => explained.has(name));
  const inNewNames = (text: string): string =>
    text.replace(/[^ /(),=]+/g, (name) => renamed.get(name) ?? name);

  const matched = new Set<string>();
  for (const [request, before] of was) {
    const same = is.has(request) ? request : inNewNames(request);
    const after = is.get(same);
    matched.add(same);
    if (after)
      for (const change of compareRules(before, after, inNewNames, comparison)) note(request, change);
    else if (!isExplained(request)) {
      const advice = `Keep what served it, with \`@RemovedIn('${next}')\` on the handler or its controller.`;
      note(request, { breaking: true, kind: 'removed', message: 'No longer served:', advice });
    }
  }
  for (const request of is.keys())
    if (!matched.has(request) && !isExplained(request))
      note(request, { breaking: false, kind: 'added', message: 'Now served:' });

  for (const { change, requests } of found.values()) {
    const named = requests.slice(0, NAMED).map((request) => `\`${request}\``);
    const more = requests.length > NAMED ? ` and ${requests.length - NAMED} more` : '';
    comparison.changes.push({ ...change, message: `${change.message} ${named.join(', ')}${more}.` });
  }
}

function groupsByRequest({ requests }: Contract): Map<string, RequestGroup> {
  return new Map(requests.flatMap((group) => group.requests.map((request) => [request, group] as const)));
}

function compareRules(
  before: RequestGroup,
  after: RequestGroup,
  inNewNames: (text: string) => string,
  { next, explained }: Comparison,
): ContractChange[] {
  const advice = `Keep the old settings, and put the new ones on a second handler with \`@AddedIn('${next}')\`.`;
  const lost = (message: string): ContractChange => ({ breaking: true, kind: 'removed', message, advice });
  const gained = (message: string): ContractChange => ({ breaking: false, kind: 'added', message });
  const barredBefore = (before.barred ?? []).flatMap((entry) => [entry, inNewNames(entry)]);
  const changes = [
    ...without(before.options, after.options).map((option) => lost(`\`${option}\` is taken away from`)),
    ...without(after.options, before.options).map((option) => gained(`\`${option}\` is now allowed on`)),
    ...without(after.barred ?? [], barredBefore)
      .map((entry) => entry.split(' '))
      .filter(
        ([option = '', name = '']) =>
          after.options.includes(option) && before.options.includes(option) && !explained.has(name),
      )
      .map(([option = '', name = '']) => lost(`\`${option}\` can no longer name \`${name}\` on`)),
  ];
  if (before.options.length === 0 || after.options.length === 0) return changes;

  for (const name of new Set([...Object.keys(before.limits), ...Object.keys(after.limits)])) {
    const [was, is] = [before.limits[name], after.limits[name]];
    if (JSON.stringify(was) === JSON.stringify(is)) continue;
    const narrowing = narrowingOf(was, is);
    changes.push(narrowing ? lost(`\`${name}\` ${narrowing} on`) : gained(`\`${name}\` allows more on`));
  }
  return changes;
}

type Limit = RequestGroup['limits'][string];

function narrowingOf(was: Limit, is: Limit): string | undefined {
  if (is === undefined) return undefined;
  if (was === undefined) return `is now ${[is].flat().join(', ') || 'empty'}`;
  if (typeof is === 'number') return is < Number(was) ? `is lowered from ${Number(was)} to ${is}` : undefined;
  const gone = without([was].flat().map(String), is);
  return gone.length > 0 ? `no longer has ${gone.join(', ')}` : undefined;
}

function without(all: readonly string[], others: readonly string[]): string[] {
  return all.filter((one) => !others.includes(one));
}
