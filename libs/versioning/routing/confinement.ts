import type { ApiVersionId } from '../../api-version/index.js';
import type { Resolution } from './request-state.js';
import type { PathMatch, RouteSource } from './route-source.js';
import { rawRequestOf } from '../nest/messages.js';

/** Keeps a request that a source has made by itself from reaching any route but that source's. */
export interface Confinement {
  readonly source: RouteSource;
  /** What the request is answered with, through the app's exception filters, in place of being routed. */
  readonly refusal?: { readonly error: unknown; readonly version: ApiVersionId | undefined };
}

const CONFINEMENT = Symbol.for('api-version:confinement');

export function confine(request: object, confinement: Confinement): void {
  (request as { [CONFINEMENT]?: Confinement })[CONFINEMENT] = confinement;
}

export function confinementOf(request: object): Confinement | undefined {
  return (rawRequestOf(request) as { [CONFINEMENT]?: Confinement })[CONFINEMENT];
}

/** `own` is the source's view of the path. What would have gone to another route is not found. */
export async function confined(
  { refusal }: Confinement,
  own: PathMatch,
  resolve: () => Promise<Resolution> | undefined,
): Promise<Resolution> {
  const { decision } = (refusal ? undefined : await resolve()) ?? {};
  if (decision?.source === own) return { decision: { ...decision, yields: false } };
  const { error, version } = refusal ?? {
    error: own.notFound(decision?.version),
    version: decision?.version,
  };
  return { decision: { outcome: { kind: 'refuse', error }, source: own, version } };
}
