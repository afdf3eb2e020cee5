import { type Model, ODataError, type Property, quote } from '../../edm/index.js';
import { parseResourcePath, pathWithin } from '../../uri/index.js';
import { bindResourcePath } from './bind-path.js';
import { type EntityId, idAt } from './entity-id.js';
import type { Segment } from './resource-path.js';

/** What the ids in one request are read against. */
export interface IdBase {
  readonly model: Model;
  /** The absolute service root, without a closing slash. */
  readonly root: string;
  /** The request's path after the root, as it was sent. */
  readonly path: string;
  readonly hides?: (property: Property) => boolean;
}

/** Reads the URL in `$id`, `@id` or `@odata.bind`, which `source` names. Nothing is looked up or fetched. */
export function parseEntityId(url: string, base: IdBase, source: string): EntityId {
  return resolveEntityId(url, base, source).id;
}

/** The id, with its path from the service root as text and as segments. */
export function resolveEntityId(
  url: string,
  base: IdBase,
  source: string,
): { id: EntityId; text: string; segments: readonly Segment[] } {
  const invalid = (why: string): ODataError =>
    new ODataError('InvalidEntityId', `${source} holds ${quote(url)}, which ${why}`, { source, position: 0 });
  const text = pathWithin(url, base.root, base.path);
  if (text === undefined) throw invalid(`is outside this service. Give a URL below ${base.root}/.`);

  const syntax = parseResourcePath(text, { maxDepth: MAX_DEPTH, isOld: base.model.protocol !== 'v4' });
  const { segments, error } = bindResourcePath(syntax, base.model, () => undefined, undefined, base.hides);
  if (error) throw Object.assign(invalid(`names no entity. ${error.message}`), { cause: error });
  const id = segments.every(isCanonical) ? idAt(segments) : undefined;
  if (!id) throw invalid('is not the URL of one entity. Give its set and key, as in Products(1).');
  return { id, text, segments };
}

const MAX_DEPTH = 100;

/** Where any other segment leads, only the data could tell. */
function isCanonical(segment: Segment): boolean {
  if (segment.kind !== 'property') return ['entitySet', 'key', 'cast'].includes(segment.kind);
  return segment.property.kind === 'structural' || segment.property.containsTarget === true;
}
