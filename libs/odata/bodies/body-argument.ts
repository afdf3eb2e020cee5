import { ODataError, quote } from '../../edm/index.js';
import {
  canonicalPath,
  instanceWith,
  keyFieldsOf,
  toAppValue,
  toInstance,
  type RequestBody,
  type StructuredPayload,
} from '../../formats/index.js';
import { fieldIn, idAt, type EntityId, type Segment } from '../../query/index.js';
import { Delta, DeltaSet } from '../../writes/index.js';
import { bodyTypeOf } from '../explorer/nest-metadata.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Found } from '../pipeline/lookup.js';
import { keyOf } from './completeness.js';

/** What `@Body()` gives for a link sent to `$ref`. */
export interface EntityReference<Key = unknown> {
  /** The entity's URL, from the service root. */
  readonly '@odata.id': string;
  /** As `@Param('key')` would give it: a value, or for a composite key an object of class fields. */
  readonly key: Key;
}

/** Puts the body where `@Body()` finds it, and a handler that takes the request does too. */
export function offerBody(
  { request, handler }: Exchange,
  body: RequestBody | undefined,
  path: readonly Segment[],
  found?: Found,
): void {
  if (!body || ('serves' in handler && handler.serves)) return;
  // By name, since the app may hold both builds of this package.
  const wantsDelta = bodyTypeOf(handler.controller.type, handler.methodName)?.name === Delta.name;
  const argument = bodyArgument(body, request.method, path, wantsDelta);
  // A handler that stores the instance of a PUT must not erase what the caller could not send.
  const spared =
    body.kind === 'structured' && request.method === 'PUT' && !wantsDelta ? body.payload.spared : undefined;
  const stored = spared && found?.entity();
  for (const property of stored ? spared : []) {
    const value = fieldIn(stored as object, property);
    if (value !== undefined) Reflect.set(argument as object, property.field, value);
  }
  Object.assign(request, { body: argument });
}

function bodyArgument(
  body: RequestBody | undefined,
  method: string,
  path: readonly Segment[],
  wantsDelta = false,
): unknown {
  const last = path.at(-1);
  switch (body?.kind) {
    case undefined:
      return undefined;
    case 'structured': {
      if (method === 'POST' && !wantsDelta) return toInstance(body.payload);
      const payload = addressed(body.payload, path);
      return method === 'PATCH' || wantsDelta ? new Delta(payload) : replacement(payload);
    }
    case 'value': {
      const property = path.findLast((segment) => segment.kind === 'property')?.property;
      return property && toAppValue(body.value, property);
    }
    case 'references':
      return method !== 'POST' && path.at(-2)?.target.isCollection
        ? body.ids.map(referenceTo)
        : body.ids.map(referenceTo)[0];
    case 'delta':
      return new DeltaSet(body.items);
    case 'media':
      return Buffer.from(body.bytes.buffer, body.bytes.byteOffset, body.bytes.length);
    case 'parameters':
      return Object.fromEntries(
        (last?.kind === 'operation' ? last.operation.parameters : []).flatMap((parameter) => {
          const value = body.values.get(parameter.name);
          return value === undefined ? [] : [[parameter.name, toAppValue(value, parameter)]];
        }),
      );
  }
}

/** Only the URL says which entity is changed. */
function addressed(payload: StructuredPayload, path: readonly Segment[]): StructuredPayload {
  if (payload.isNew) return payload;
  const values = new Map([...payload.values].filter(([property]) => !keyOf(payload.type).includes(property)));
  return { ...payload, values, id: idAt(path) };
}

/** An object that is right to merge into the stored one: it has all that a PUT sets, and nothing else. */
function replacement(payload: StructuredPayload): object {
  const [changed] = [...payload.relations].find(([, { replaces }]) => !replaces) ?? [];
  if (changed) {
    const message = `This PUT takes ${quote(changed.name)} only whole. Send all its entities inline, or use PATCH.`;
    throw new ODataError('NotImplemented', message);
  }
  const delta = new Delta<Record<string, unknown>>(payload);
  return delta.put(instanceWith(delta.type, delta.key));
}

function referenceTo(id: EntityId): EntityReference {
  const fields = keyFieldsOf(id);
  const isSimple = id.key.length === 1 && id.set.type.key.some((part) => part === id.key[0]?.property);
  return { '@odata.id': canonicalPath(id), key: isSimple ? Object.values(fields)[0] : fields };
}
