import type { Stream, StructuredType } from '../../../edm/index.js';
import type { Expression } from '../../tree/expression.js';
import { downcast, propertyOf } from '../../tree/nodes.js';
import type { ProjectedDictionary, ProjectedStream, Selected } from '../../tree/projection.js';
import { type Context, notBuilt } from '../context/context.js';
import { cast } from '../context/cursor.js';
import { noteProperty } from '../context/names.js';
import type { Operand, RowForm } from '../context/scope.js';
import { dictionaryOf, mediaOf, streamsIn } from '../context/visibility.js';
import { useDictionary } from '../paths/dynamic-properties.js';
import { about, type Asked, type Head, notExpandable, requireEnd } from './items.js';

interface Undeclared {
  readonly streams: ProjectedStream<Expression>[];
  readonly dynamic: ProjectedDictionary<Expression>[];
  readonly selected: Selected[];
}

const pathOf = ({ cast: type }: Head, name: string): string =>
  type ? `${type.qualifiedName}/${name}` : name;

/** What is not among a type's `properties`: its streams and its dynamic properties, those of derived types included. */
export function projectUndeclared(
  instance: Operand,
  form: RowForm,
  asked: Asked,
  context: Context,
): Undeclared {
  const shown: Undeclared = { streams: [], dynamic: [], selected: [] };
  const own = instance.expression.type as StructuredType;
  for (const type of [own, ...own.derivedTypes]) {
    const media = mediaOf(type, context);
    for (const [name, stream] of [
      ...(media ? [[undefined, media] as const] : []),
      ...streamsIn(type, context),
    ]) {
      if (!shown.streams.some((each) => each.stream.bytes === stream.bytes))
        addStream(shown, cast(instance, stream.bytes.declaringType), name, stream, asked);
    }
    const holder = dictionaryOf(type, context);
    if (holder && asked.implicitly && !shown.dynamic.some((each) => each.holder === holder))
      shown.dynamic.push({
        holder,
        source: propertyOf(downcast(instance.expression, holder.declaringType), holder),
      });
  }
  const isDynamic = ({ target }: Head): boolean =>
    typeof target === 'string' && target !== '*' && !form.members.has(target);
  const [expanded] = asked.expands.filter(isDynamic);
  if (expanded) throw notExpandable(expanded, expanded.target as string);
  for (const head of asked.selects.filter(isDynamic)) addDynamic(shown, instance, head, context);
  return shown;
}

function addStream(
  shown: Undeclared,
  owner: Operand,
  name: string | undefined,
  stream: Stream,
  asked: Asked,
): void {
  const { implicitly, selects, expands } = about(stream, asked);
  const label = name ?? '$value';
  const named = [...selects, ...expands];
  if (name !== undefined && !implicitly && named.length === 0) return;
  for (const head of named) {
    requireEnd(head, label);
    // Expanding a stream tells as much as following its URL.
    for (const purpose of expands.includes(head) ? (['select', 'navigate'] as const) : (['select'] as const))
      noteProperty(head.rest.context, head.at, owner, { ...stream.bytes, name: label }, purpose);
    if (name !== undefined)
      shown.selected.push({ path: pathOf(head, name), ...(expands.includes(head) && { nested: [] }) });
  }
  shown.streams.push({
    name,
    stream,
    isNamed: named.length > 0,
    contentType: stream.contentType && propertyOf(owner.expression, stream.contentType),
    bytes: expands.length > 0 ? propertyOf(owner.expression, stream.bytes) : undefined,
  });
}

function addDynamic(shown: Undeclared, instance: Operand, head: Head, context: Context): void {
  const name = head.target as string;
  const { rest, at } = head;
  if (rest.steps.length > 0 || rest.options)
    throw notBuilt({ ...context, source: rest.context.source }, at, 'Selecting a part of a dynamic property');
  const owner = head.cast ? cast(instance, head.cast) : instance;
  const holder = (owner.expression.type as StructuredType).dynamic;
  if (!holder) return;
  const source = useDictionary(owner, holder, { name, position: at.position }, 'select', rest.context);
  shown.dynamic.push({ holder, source, names: [name] });
  shown.selected.push({ path: pathOf(head, name) });
}
