import { type Family, ODataError, type ScalarType } from '../../edm/index.js';
import { type BatchRequest, encodePart } from '../../formats/index.js';
import type { Target } from '../../query/index.js';
import type { Destination, ODataCandidate } from '../service/odata-candidate.js';
import { isRead } from '../service/view.js';
import { joinsTransaction } from '../transactions/participation.js';
import type { Outer } from './outer.js';
import { messageOf, standIn } from './part-message.js';
import type { PartUrl } from './part-url.js';
import { References } from './references.js';

/** Any key leads to the same handler as the one that an entity is yet to get. */
const SOME_LITERAL: Partial<Record<Family, string>> = {
  string: "'a'",
  boolean: 'true',
  date: '2000-01-01',
  dateTimeOffset: '2000-01-01T00:00:00Z',
  timeOfDay: '00:00:00',
  duration: "duration'PT0S'",
  guid: '00000000-0000-0000-0000-000000000000',
  binary: "binary'AA'",
};

/** Routes a change set without running it, and finds the first request that a rollback would not undo. */
export async function findIrreversible(
  outer: Outer,
  requests: readonly BatchRequest[],
  earlier: References,
): Promise<BatchRequest | undefined> {
  if (typeof outer.view.transaction === 'function') return undefined;
  const references = new References(outer, earlier);
  for (const request of requests) {
    const resolved = resolvedIfPossible(request, references);
    // It will fail, and nothing after it will run.
    if (!resolved) return undefined;
    const routing = await outer.router.foresee(
      standIn(outer, messageOf(outer, resolved.request, resolved.url)),
    );
    const destination = (routing?.candidate as Partial<ODataCandidate> | undefined)?.destination;
    const route = destination?.error ? undefined : destination?.route;
    if (route && !isRead(route) && !joinsTransaction(outer.view, route)) return request;
    references.note(request.id, {
      hasSucceeded: true,
      url: locationAfter(request, resolved.url, destination),
      etag: '*',
    });
  }
  return undefined;
}

function resolvedIfPossible(
  request: BatchRequest,
  references: References,
): ReturnType<References['resolve']> | undefined {
  try {
    return references.resolve(request);
  } catch (error) {
    if (error instanceof ODataError) return undefined;
    throw error;
  }
}

function locationAfter(
  { method }: BatchRequest,
  url: PartUrl,
  destination: Destination | undefined,
): PartUrl {
  const target = destination?.path?.at(-1)?.target;
  if (method !== 'POST' || !target?.set) return url;
  const { kind, name } = target.set;
  const collection = kind === 'contained' ? url.resourcePath : encodePart(name);
  return { ...url, resourcePath: collection + (kind === 'singleton' ? '' : someKey(target)) };
}

function someKey({ type }: Target): string {
  const literal = (scalar: ScalarType): string =>
    scalar.kind === 'enum' ? `'${scalar.members[0]?.name ?? ''}'` : (SOME_LITERAL[scalar.family] ?? '0');
  const parts = type.kind === 'entity' ? type.key : [];
  return `(${parts.map((part) => `${encodePart(part.name)}=${encodePart(literal(part.type))}`).join()})`;
}
