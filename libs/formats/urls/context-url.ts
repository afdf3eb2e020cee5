import type { EntitySet } from '../../edm/index.js';
import { type Answer, containerAt, idAt, idOf, type Segment, type Selected } from '../../query/index.js';
import type { Format } from '../http/negotiation.js';
import { canonicalPath, containedPath, encodePart, encodePath } from './encoding.js';

/** What follows `$metadata#` in an answer's context URL (Protocol, section 10). */
export function contextFragment(
  path: readonly Segment[],
  answer: Answer,
  version: Format['version'],
): string {
  const { shape, owner } = answer;
  const { type, extent } = shape;
  const isSingle = extent === 'single';
  if (shape.item.kind === 'reference') return isSingle ? '$ref' : 'Collection($ref)';
  const entries = selectList(shape.selected, version);
  const list = entries.length > 0 ? `(${entries.join(',')})` : '';

  const set = path.at(-1)?.target.set;
  const place = type.kind === 'entity' && set && placeOf(set, path, answer);
  if (place) {
    const cast = type === set.type ? '' : `/${encodePart(type.qualifiedName)}`;
    return `${place}${cast}${list}${isSingle && set.kind !== 'singleton' ? '/$entity' : ''}`;
  }
  const entityEnd = path.findLastIndex(({ target }) => target.type.kind === 'entity');
  const id = type.kind === 'entity' || !set ? undefined : (owner ?? idAt(path.slice(0, entityEnd + 1)));
  if (!id) return (isSingle ? type.qualifiedName : `Collection(${type.qualifiedName})`) + list;
  const entity = path[entityEnd]?.target.type;
  const names = path.slice(entityEnd + 1).flatMap((segment) => {
    if (segment.kind === 'property') return [segment.property.name];
    if (segment.kind === 'dynamic') return [segment.name];
    return segment.kind === 'cast' ? [segment.type.qualifiedName] : [];
  });
  if (entity && entity !== id.set.type) names.unshift(entity.qualifiedName);
  return `${canonicalPath(id)}/${encodePath(names.join('/'))}${list}`;
}

/** The name of a set or singleton, or the URL of a containment navigation property if its container is known. */
function placeOf(
  set: EntitySet,
  path: readonly Segment[],
  { shape, rows, owner }: Answer,
): string | undefined {
  if (set.kind !== 'contained') return encodePart(set.name);
  const end = path.findLastIndex(({ kind }) => kind === 'property');
  const start = path.findLastIndex(({ target }, i) => i < end && target.type.kind === 'entity') + 1;
  const properties = path
    .slice(start, end + 1)
    .flatMap((step) => (step.kind === 'property' ? [step.property] : []));
  const [row] = shape.extent === 'single' ? rows.rows : [];
  const identity = shape.item.kind === 'object' ? shape.item.identity : undefined;
  const container = owner
    ? { id: owner, path: properties }
    : (containerAt(path) ?? (row && identity && idOf(identity, row)?.container));
  if (container) return containedPath(container);
  return needsNoKey(set) ? encodePath(set.name) : undefined;
}

function needsNoKey({ container }: EntitySet): boolean {
  const outer = container?.set;
  return (
    outer?.kind === 'singleton' || (outer?.container?.property.isCollection === false && needsNoKey(outer))
  );
}

/**
 * 4.01 writes every expansion with brackets. 4.0 has no empty ones: there, an expansion with nothing selected is
 * a bare name, and only beside selected properties, since alone it would say that nothing else is there.
 */
function selectList(selected: readonly Selected[], version: Format['version']): string[] {
  if (selected.length === 0) return [];
  const selects = selected.some((entry) => !entry.nested);
  const entries = selected.flatMap(({ path, nested: inner, recursive }) => {
    const name = encodePath(path);
    if (!inner) return [name];
    const list = selectList(inner, version);
    if (list.length > 0 || version === '4.01') return [`${name}${recursive ? '+' : ''}(${list.join(',')})`];
    return selects ? [name] : [];
  });
  return [...new Set(entries)];
}
