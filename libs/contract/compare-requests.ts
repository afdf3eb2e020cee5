import { Comparison } from './comparison.js';
import type { ContractChange, Csdl, RequestGroup } from './contract.js';
import { sharedPath } from './request-paths.js';
import { capability, Schema } from './schema.js';

/** How many requests a message names before it counts the rest. */
const NAMED = 3;

/** The annotations of a set that list what an option may not name, at any depth. */
const RESTRICTIONS = [
  ['$filter', 'FilterRestrictions', 'NonFilterableProperties'],
  ['$orderby', 'SortRestrictions', 'NonSortableProperties'],
  ['$expand', 'ExpandRestrictions', 'NonExpandableProperties'],
] as const;

/** A request, with only those of its barred properties that both contracts have, by their new names. */
type Rules = Omit<RequestGroup, 'requests' | 'barred'> & {
  readonly request: string;
  readonly barred: string[];
};

/** Compares what can be asked. The same change on many requests is told once. */
export function compareRequests(comparison: Comparison): void {
  const { old, now, next } = comparison;
  const [was, is] = [sharedRequests(comparison, old), sharedRequests(comparison, now)];
  const found = new Map<string, { change: ContractChange; requests: string[] }>();
  const note = (request: string, change: ContractChange): void => {
    const entry = found.get(change.message) ?? { change, requests: [] };
    found.set(change.message, entry);
    entry.requests.push(request);
  };

  for (const [identity, before] of was) {
    const after = is.get(identity);
    if (after) for (const change of compareRules(before, after, next)) note(before.request, change);
    else {
      const advice = `Keep what served it, with \`@RemovedIn('${next}')\` on the handler or its controller.`;
      note(before.request, { breaking: true, kind: 'removed', message: 'No longer served:', advice });
    }
  }
  for (const [identity, { request }] of is)
    if (!was.has(identity)) note(request, { breaking: false, kind: 'added', message: 'Now served:' });

  for (const { change, requests } of found.values()) {
    const named = requests.slice(0, NAMED).map((request) => `\`${request}\``);
    const more = requests.length > NAMED ? ` and ${requests.length - NAMED} more` : '';
    comparison.changes.push({ ...change, message: `${change.message} ${named.join(', ')}${more}.` });
  }
}

/** The requests of one contract that the model of the other could have too, by what they share. */
function sharedRequests(comparison: Comparison, schema: Schema): Map<string, Rules> {
  const all = new Map<string, Rules>();
  for (const { requests, barred: own = [], ...rules } of schema.contract.requests) {
    for (const request of requests) {
      const [method = '', path = ''] = request.split(' ');
      const identity = sharedPath(comparison, schema, path);
      if (identity === undefined) continue;
      const barred = [...own, ...(method === 'GET' ? barredBelow(schema.roots.get(path)) : [])].flatMap(
        (entry) => {
          const [option = '', name = ''] = entry.split(' ');
          const named = sharedPath(comparison, schema, `${path}/${name}`);
          const tail = named?.split('/').slice(-name.split('/').length);
          return tail ? `${option} ${tail.join('/')}` : [];
        },
      );
      all.set(`${method} ${identity}`, { ...rules, request, barred });
    }
  }
  return all;
}

/** The barred properties of complex and derived types, which a request's own list lacks. */
function barredBelow(root: Csdl = {}): string[] {
  return RESTRICTIONS.flatMap(([option, term, member]) => {
    const paths = ((capability(root, term) as Csdl | undefined)?.[member] ?? []) as string[];
    return paths.filter((path) => path.includes('/')).map((path) => `${option} ${path}`);
  });
}

function compareRules(before: Rules, after: Rules, next: string): ContractChange[] {
  const advice = `Keep the old settings, and put the new ones on a second handler with \`@AddedIn('${next}')\`.`;
  const lost = (message: string): ContractChange => ({ breaking: true, kind: 'removed', message, advice });
  const gained = (message: string): ContractChange => ({ breaking: false, kind: 'added', message });
  const barredOnlyIn = (one: Rules, other: Rules): string[][] =>
    without(one.barred, other.barred)
      .map((entry) => entry.split(' '))
      .filter(([option = '']) => one.options.includes(option) && other.options.includes(option));
  const changes = [
    ...without(before.options, after.options).map((option) => lost(`\`${option}\` is taken away from`)),
    ...without(after.options, before.options).map((option) => gained(`\`${option}\` is now allowed on`)),
    ...barredOnlyIn(after, before).map(([option = '', name = '']) =>
      lost(`\`${option}\` can no longer name \`${name}\` on`),
    ),
    ...barredOnlyIn(before, after).map(([option = '', name = '']) =>
      gained(`\`${option}\` can now name \`${name}\` on`),
    ),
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
