import {
  type EntitySet,
  ODataError,
  type Parameter,
  type Property,
  type StructuredType,
} from '../../edm/index.js';
import {
  BodyFaults,
  checkFacets,
  decodeText,
  type ExpectedBody,
  isJsonType,
  mediaTypeIn,
  parseJson,
  placeOf,
  readContent,
  type Reading,
  readJsonBody,
  readValue,
  type RequestBody,
  type Screen,
  type StructuredPayload,
  toAppValue,
} from '../../formats/index.js';
import { type KeyPart, requireShownKeys, resolveEntityId, type Segment } from '../../query/index.js';
import { Doors } from '../access/doors.js';
import { argumentsInQuery } from '../operations/query-arguments.js';
import type { Exchange } from '../pipeline/exchange.js';
import { linkBaseOf } from '../pipeline/links.js';
import { readOnly } from '../policies/write-permission.js';
import { destinationOf } from '../service/odata-candidate.js';
import { enclosingBatchOf } from '../transactions/enclosing-batch.js';
import { namingOtherMethods } from './allow-header.js';
import { checkBody, checkParameter } from './check-body.js';
import { expectedAt } from './expected-at.js';
import { PayloadChecker, purposeOf } from './payload-checker.js';
import { readBytes } from './read-bytes.js';

/** The stages of a body, in order: bytes, the format and the model, then the request's purpose and the app's classes. */
export async function readBody(
  exchange: Exchange,
  path: readonly Segment[],
): Promise<RequestBody | undefined> {
  const { request, view } = exchange;
  const expected = namingOtherMethods(exchange, path, () => expectedAt(request.method, path));
  if (!expected) return undefined;
  const contentType = request.headers['content-type'];
  const isOwn = isOwnFormat(exchange, expected);
  // An interceptor of the app's, such as one for uploads, has dealt with it.
  if (isOwn && (request as { body?: unknown }).body !== undefined) return undefined;
  const bytes = await readBytes(request, view.limits.maxBodySize);
  if (isOwn) return { kind: 'media', bytes, contentType: contentType ?? '' };
  const inQuery =
    expected.kind === 'parameters' && view.model.protocol !== 'v4'
      ? argumentsInQuery(request, view, expected.parameters)
      : undefined;
  if (inQuery?.size && !/^\s*(?:\{\s*\}\s*)?$/.test(decodeText(bytes, contentType)))
    throw new ODataError(
      'InvalidParameter',
      'There are parameters in both the query and the body. Send them in one.',
    );
  const [sent, faults] = await readScreened(exchange, (reading) =>
    inQuery?.size && expected.kind === 'parameters'
      ? readJsonBody(inQuery, expected, reading)
      : namingOtherMethods(exchange, path, () => readContent({ bytes, contentType }, expected, reading)),
  );
  const body = await checkBody(sent, request.method, path, checkerOf(exchange, faults));
  faults.throwIfAny();
  return body;
}

/**
 * Which policies count shows only in reading, so that is done again whenever one has restricted more. Nothing is
 * read-only in what `writes` nothing.
 */
async function readScreened<T>(
  exchange: Exchange,
  read: (reading: Reading) => T,
  writes = true,
): Promise<[T, BodyFaults]> {
  const { rules, view } = exchange;
  for (;;) {
    const met = new Map<StructuredType, EntitySet | undefined>();
    const screen: Screen = {
      meet: (type, set) => met.set(type, met.get(type) ?? set),
      hides: (property) => rules.hides?.(property) ?? false,
      isReadOnly: (property) => writes && rules.isReadOnly(property),
      refuse: (name) => {
        throw readOnly({ name });
      },
    };
    const reading = readingOf(exchange, view.policies.size > 0 ? screen : undefined);
    const [outcome] = await Promise.allSettled([Promise.resolve(reading).then(read)]);
    let isStale = false;
    for (const [type, set] of met) {
      if (set) await new Doors(exchange).passForPolicies(set);
      isStale = await (writes ? rules.loadForWriting(type) : rules.load(type));
      if (isStale) break;
    }
    if (isStale) continue;
    if (outcome.status === 'rejected') throw outcome.reason;
    return [outcome.value, reading.faults];
  }
}

/**
 * For an update that turns out to create. A key from a URL is held to the same rules as one in a body.
 * `supplied` is what the enclosing entity gives.
 */
export async function checkAsNew(
  exchange: Exchange,
  payload: StructuredPayload,
  key: readonly KeyPart[],
  supplied: Iterable<Property>,
): Promise<StructuredPayload> {
  const faults = new BodyFaults();
  const values = new Map(payload.values);
  for (const { property, value } of key) {
    checkFacets(value, property.type, property, placeOf(payload.place ?? '', property.name), faults);
    values.set(property, value);
  }
  const checked = await checkerOf(exchange, faults, true).structured(
    { ...payload, values },
    purposeOf('create', [...supplied]),
  );
  faults.throwIfAny();
  return checked;
}

/** The app's value for a function's parameter that the URL gives as JSON. */
export async function readJsonParameter(
  exchange: Exchange,
  text: string,
  parameter: Parameter,
): Promise<unknown> {
  const [sent, faults] = await readScreened(
    exchange,
    (reading) => {
      const json = parseJson(text, reading.maxDepth, {
        maxObjects: reading.maxObjects,
        source: `the parameter ${parameter.name}`,
      });
      return readValue(json, parameter, { place: parameter.name, set: undefined }, reading);
    },
    false,
  );
  const value = await checkParameter(sent ?? null, checkerOf(exchange, faults));
  faults.throwIfAny('InvalidParameter');
  return toAppValue(value, parameter);
}

/** Whether the body is of a type that we do not read, and that the handler's `@Consumes()` names. */
function isOwnFormat({ request }: Exchange, { kind }: ExpectedBody): boolean {
  const sent = mediaTypeIn(request.headers['content-type']);
  const { consumes = [] } = destinationOf(request)?.endpoint ?? {};
  return (
    kind !== 'media' &&
    kind !== 'raw' &&
    !isJsonType(sent) &&
    consumes.some((type) => mediaTypeIn(type) === sent)
  );
}

function readingOf(exchange: Exchange, screen: Screen | undefined): Reading {
  const { model, limits, validation } = exchange.view;
  const { rootPath = '', resourcePath = '' } = destinationOf(exchange.request)?.location ?? {};
  const { root, path } = linkBaseOf(exchange, rootPath, resourcePath, []);
  return {
    model,
    faults: new BodyFaults(),
    maxDepth: limits.maxSyntaxDepth,
    maxObjects: limits.maxBodyObjects,
    ignoresUnknown: validation.unknownProperties === 'ignore',
    screen,
    idOf: (given, source) => {
      const url = enclosingBatchOf(exchange.request)?.entityId?.(given) ?? given;
      const { hides } = exchange.rules;
      const { id, segments } = resolveEntityId(url, { model, root, path, hides }, source);
      for (const { target } of segments)
        if (target.type.kind === 'entity') screen?.meet(target.type, target.set);
      requireShownKeys(segments, hides);
      return id;
    },
  };
}

function checkerOf({ view, handler }: Exchange, faults: BodyFaults, isRepeat = false): PayloadChecker {
  const requiresKeys = 'serves' in handler && handler.serves !== undefined;
  return new PayloadChecker({ faults, options: view.validation, requiresKeys, isRepeat });
}
