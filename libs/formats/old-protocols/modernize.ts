import {
  Edm,
  fromOldText,
  isScalarType,
  type NavigationProperty,
  type Property,
  type StructuredType,
  type TypeUse,
} from '../../edm/index.js';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../json-input/json-value.js';
import { parseJson } from '../json-input/parse-json.js';
import type { ExpectedBody } from '../payloads/expected-body.js';
import { encodePart } from '../urls/encoding.js';

export type ReadBody = Exclude<ExpectedBody, { kind: 'media' | 'raw' | 'delta' }>;

/** A property that the caller may not see is not found, and so is read as any unknown name is. */
export type FindProperty = (type: StructuredType | undefined, name: string) => Property | undefined;

type Use = Pick<TypeUse, 'type' | 'isCollection'>;

/**
 * A body in verbose JSON or JSON light as OData 4 has it. It refuses nothing: what it cannot make sense of stays as it
 * is for the one reader of bodies, which also knows what the caller may see.
 */
export function modernize(sent: Json, expected: ReadBody, find: FindProperty): Json {
  const hasOwnD =
    expected.kind === 'structured'
      ? find(expected.type, 'd') !== undefined
      : expected.kind === 'parameters' || ('name' in expected && expected.name === 'd');
  const json = (hasOwnD ? undefined : onlyMember(sent, 'd')) ?? sent;
  switch (expected.kind) {
    case 'structured': {
      if (isJsonObject(json) && json.get('odata.null') === true) return null;
      const { type, name } = expected;
      const wrapped = name === undefined || find(type, name) ? undefined : onlyMember(json, name);
      return valueOf(wrapped === undefined ? json : wrapped, { type, isCollection: false }, find);
    }
    case 'value': {
      if (isJsonObject(json) && json.get('odata.null') === true) return new Map([['value', null]]);
      const [inner = json] = [expected.name, 'value']
        .map((name) => onlyMember(json, name))
        .filter((one) => one !== undefined);
      const isBare = inner === json && !(expected.use.isCollection && isJsonArray(listIn(json)));
      return isBare ? json : new Map([['value', valueOf(inner, expected.use, find)]]);
    }
    case 'references': {
      const links = listIn(onlyMember(json, 'value') ?? json);
      return isJsonArray(links) ? links.map(referenceOf) : referenceOf(json);
    }
    case 'parameters':
      if (!isJsonObject(json)) return json;
      return new Map(
        [...json].map(([name, value]) => [
          name,
          valueOf(
            value,
            expected.parameters.find((one) => one.name === name),
            find,
          ),
        ]),
      );
  }
}

/** Annotations and metadata aside. */
function onlyMember(json: Json, name: string): Json | undefined {
  if (!isJsonObject(json)) return undefined;
  return [...json.keys()].every((key) => key === name || /[.@]|^__(?:metadata|count)$/.test(key))
    ? json.get(name)
    : undefined;
}

function listIn(json: Json): Json {
  return onlyMember(json, 'results') ?? json;
}

function textIn(json: Json | undefined, ...path: string[]): string | undefined {
  const found = path.reduce((at, name) => (isJsonObject(at) ? at.get(name) : undefined), json);
  return typeof found === 'string' ? found : undefined;
}

function referenceOf(json: Json): Json {
  const url = textIn(json, 'uri') ?? textIn(json, 'url');
  return url === undefined ? json : new Map([['@odata.id', url]]);
}

function valueOf(json: Json, use: Use | undefined, find: FindProperty): Json {
  if (!use) return json;
  const { type } = use;
  if (use.isCollection) {
    const list = listIn(json);
    return isJsonArray(list) ? list.map((item) => valueOf(item, { type, isCollection: false }, find)) : json;
  }
  if (!isScalarType(type)) return isJsonObject(json) ? objectOf(json, type, find) : json;
  if (typeof json !== 'string') return json;
  return type.family === 'json' && type.parse(json) !== undefined
    ? parseJson(type.parse(json) as string, Infinity)
    : fromOldText(type, json);
}

export function typeNamed(
  name: string | undefined,
  expected: StructuredType | undefined,
): StructuredType | undefined {
  return expected?.derivedTypes.find(({ qualifiedName }) => qualifiedName === name) ?? expected;
}

function objectOf(json: JsonObject, expected: StructuredType, find: FindProperty): Json {
  const typeName = textIn(json, '__metadata', 'type') ?? textIn(json, 'odata.type');
  const type = typeNamed(typeName, expected) as StructuredType;
  const object = new Map<string, Json>(typeName === undefined ? [] : [['@odata.type', typeName]]);
  for (const [name, value] of json) {
    const property = find(type, name);
    const isControl = name === '__metadata' || /^[^@]*\./.test(name);
    if (isControl || (isJsonObject(value) && value.has('__mediaresource'))) continue;
    const deferred = textIn(value, '__deferred', 'uri');
    if (deferred !== undefined && isOwnLink(deferred, name)) continue;
    if (property?.kind === 'navigation') addRelated(object, property, value, find);
    // The type of a dynamic property, which OData 4 knows by another name.
    else if (value === 'Edm.DateTime' && name.endsWith('@odata.type')) object.set(name, 'Edm.DateTimeOffset');
    else if (!property && json.get(`${name}@odata.type`) === 'Edm.DateTime')
      object.set(name, valueOf(value, { type: Edm.DateTimeOffset, isCollection: false }, find));
    else
      object.set(
        name,
        name.endsWith('@odata.bind') && isJsonArray(value)
          ? ((object.get(name) as Json[] | undefined) ?? []).concat(value)
          : valueOf(value, property, find),
      );
  }
  return object;
}

/** Clients send back the links that they were given. */
export function isOwnLink(url: string, name: string): boolean {
  return url === '' || url.endsWith(`/${encodePart(name)}`) || url.endsWith(`/${name}`);
}

/** In these protocols an entity that has a URL is only linked, and a collection only ever added to. */
function addRelated(
  object: Map<string, Json>,
  { name, type, isCollection }: NavigationProperty,
  sent: Json,
  find: FindProperty,
): void {
  const urlOf = (item: Json): string | undefined =>
    textIn(item, '__metadata', 'uri') ?? textIn(item, '__deferred', 'uri') ?? textIn(item, 'odata.id');
  const inline = (item: Json): Json => valueOf(item, { type, isCollection: false }, find);
  const [bind, list] = [`${name}@odata.bind`, urlOf(sent) === undefined ? listIn(sent) : [sent]];
  if (!isCollection || !isJsonArray(list)) {
    if (!isCollection || sent !== null)
      object.set(urlOf(sent) === undefined ? name : bind, urlOf(sent) ?? inline(sent));
    return;
  }
  const [urls, others] = [
    list.flatMap((item) => urlOf(item) ?? []),
    list.filter((item) => urlOf(item) === undefined),
  ];
  const known = object.get(bind);
  if (urls.length > 0) object.set(bind, [...(isJsonArray(known) ? known : []), ...urls]);
  if (others.length > 0) object.set(`${name}@delta`, others.map(inline));
}
