import {
  isOfType,
  ODataError,
  type Stream,
  type StructuralProperty,
  type StructuredType,
} from '../../edm/index.js';
import type { PayloadValue, RequestBody } from '../../formats/index.js';
import type { Segment } from '../../query/index.js';
import { type Address, propertiesOn } from '../address.js';
import { remove } from '../plan/remove.js';
import { type Change, update } from '../plan/update.js';
import {
  assign,
  assignValue,
  emptyPayload,
  isUpdatable,
  openComplex,
  relationsIn,
  withDefaults,
} from '../plan/values.js';
import type { Write } from '../plan/write.js';
import type { PropertyPath, StoredEntity } from '../store.js';
import { bodyOf, entityAt, type Outcome, type WriteRequest } from './request.js';

type Steps = readonly Segment[];

/** A property or a stream, at its own URL (Protocol 11.4.7 to 11.4.9). */
export async function writePart(
  write: Write,
  { entity, steps }: Address & { kind: 'part' },
  request: WriteRequest,
): Promise<Outcome> {
  const { method, precondition } = request;
  const found = await entityAt(write, entity);
  const last = steps.findLast(({ kind }) => kind !== 'cast') as Segment;
  if (method === 'DELETE' && last.kind === 'stream' && !last.property) {
    await remove(write, found, precondition);
    return undefined;
  }
  const path = propertiesOn(steps);
  requireUpdatable(found.type, path);
  const change =
    last.kind === 'stream'
      ? streamChange(path, last, request)
      : last.kind === 'dynamic'
        ? dynamicChange(path, steps, request)
        : propertyChange(steps, request);
  await update(write, found, { ...change, precondition });
  return { kind: 'updated', id: found.id };
}

export function setStream(
  entity: StoredEntity,
  path: PropertyPath,
  { bytes, contentType }: Stream,
  body: (RequestBody & { kind: 'media' }) | undefined,
): void {
  entity.setBytes([...path, bytes], body?.bytes ?? null);
  if (contentType && (body ?? contentType.nullable))
    entity.set([...path, contentType], body?.contentType ?? null);
}

function streamChange(
  path: PropertyPath,
  { stream, property }: Segment & { kind: 'stream' },
  request: WriteRequest,
): Change {
  const body = request.method === 'DELETE' ? undefined : bodyOf(request, 'media');
  if (!body && property && !property.nullable) throw notNullable(property.name);
  return {
    edit: (entity) => {
      setStream(entity, path, stream, body);
    },
  };
}

function dynamicChange(path: PropertyPath, steps: Steps, { method }: WriteRequest): Change {
  const [step, inner] = steps.filter((each) => each.kind === 'dynamic');
  if (!step || inner || method !== 'DELETE')
    throw new ODataError(
      'NotImplemented',
      'At its own path a dynamic property can only be deleted, and whole. PATCH what holds it.',
    );
  return {
    edit: (entity) => {
      entity.setDynamic([...path, step.holder], new Map([[step.name, null]]), false);
    },
  };
}

function propertyChange(steps: Steps, request: WriteRequest): Change {
  const { method } = request;
  const path = propertiesOn(steps);
  const { name, isCollection, nullable } = path.at(-1) as StructuralProperty;
  const value = method === 'DELETE' ? (isCollection ? [] : null) : valueIn(request);
  if (value === null && !nullable) throw notNullable(name);
  if (isCollection && steps.at(-1)?.kind === 'cast' && method !== 'POST')
    throw new ODataError('NotImplemented', `${name} is replaced whole. Leave out the cast.`);
  const mode = method === 'PUT' ? 'replace' : 'merge';
  return {
    mode,
    relations: relationsIn(method === 'POST' ? [value] : value, path),
    edit(entity) {
      openOwners(entity, path);
      if (method === 'POST') entity.append(path, withDefaults(value));
      else assignValue(entity, path, value, mode);
    },
  };
}

/** A complex value around the property may be null so far, and is then made. */
function openOwners(entity: StoredEntity, path: PropertyPath): void {
  path.slice(1).forEach((member, i) => {
    const type = path[i]?.type as StructuredType;
    const owner = isOfType(type, member.declaringType) ? type : member.declaringType;
    if (openComplex(entity, path.slice(0, i + 1), owner, [member]))
      assign(entity, path.slice(0, i + 1), emptyPayload(owner), 'create');
  });
}

function valueIn(request: WriteRequest): PayloadValue {
  return request.body?.kind === 'structured' ? request.body.payload : bodyOf(request, 'value').value;
}

function requireUpdatable(type: StructuredType, path: PropertyPath): void {
  const fixed = path.find((property) => property.kind === 'structural' && !isUpdatable(type, property));
  if (fixed)
    throw new ODataError(
      'NotAllowed',
      `${fixed.name} cannot be changed: it is a key, immutable, or set by the service.`,
    );
}

function notNullable(name: string): ODataError {
  return new ODataError('ConstraintViolated', `${name} cannot be null. Give it another value with PUT.`);
}
