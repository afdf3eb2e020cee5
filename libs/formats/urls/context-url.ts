import { type Answer, type Segment, type Selected, valuesOf } from '../../query/index.js';
import type { ProtocolVersion } from '../http/protocol-version.js';
import { canonicalPath, encodePart, encodePath } from './encoding.js';

/** What follows `$metadata#` in an answer's context URL (Protocol, section 10). */
export function contextFragment(
  path: readonly Segment[],
  { shape, owner }: Answer,
  version: ProtocolVersion,
): string {
  const { type, extent } = shape;
  const isSingle = extent === 'single';
  if (shape.item.kind === 'reference') return isSingle ? '$ref' : 'Collection($ref)';
  const entries = selectList(shape.selected, version);
  const list = entries.length > 0 ? `(${entries.join(',')})` : '';

  const set = path.at(-1)?.target.set;
  if (type.kind === 'entity' && set) {
    const cast = type === set.type ? '' : `/${encodePart(type.qualifiedName)}`;
    return `${encodePart(set.name)}${cast}${list}${isSingle ? '/$entity' : ''}`;
  }
  const entityEnd = path.findLastIndex(({ target }) => target.type.kind === 'entity');
  const addressed = path.findLast(({ kind }, i) => i <= entityEnd && kind !== 'cast');
  const id = owner ?? (set && addressed?.kind === 'key' ? { set, key: valuesOf(addressed) } : undefined);
  if (!id) return (isSingle ? type.qualifiedName : `Collection(${type.qualifiedName})`) + list;
  const entity = path[entityEnd]?.target.type;
  const names = path.slice(entityEnd + 1).flatMap((segment) => {
    if (segment.kind === 'property') return [segment.property.name];
    return segment.kind === 'cast' ? [segment.type.qualifiedName] : [];
  });
  if (entity && entity !== id.set.type) names.unshift(entity.qualifiedName);
  return `${canonicalPath(id)}/${encodePath(names.join('/'))}${list}`;
}

/**
 * 4.01 writes every expansion with brackets. 4.0 has no empty ones: there, an expansion with nothing selected is
 * a bare name, and only beside selected properties, since alone it would say that nothing else is there.
 */
function selectList(selected: readonly Selected[], version: ProtocolVersion): string[] {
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
