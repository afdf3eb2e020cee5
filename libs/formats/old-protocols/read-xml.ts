import {
  isScalarType,
  METADATA_NAMESPACE,
  ODataError,
  primitiveTypeNamed,
  quote,
  type StructuredType,
  type TypeUse,
} from '../../edm/index.js';
import { isJsonArray, JsonNumber, type Json } from '../json-input/json-value.js';
import { isOwnLink, typeNamed, type FindProperty, type ReadBody } from './modernize.js';
import type { XmlNode } from './parse-xml.js';
import { ATOM, DATA, fromXmlName, RELATED } from './xml-names.js';

type Use = Pick<TypeUse, 'type' | 'isCollection'>;

const M = METADATA_NAMESPACE;

/** Atom or plain XML as the verbose JSON that says the same. Only the model tells an empty list from an empty text. */
export function xmlAsVerbose(root: XmlNode, expected: ReadBody, find: FindProperty): Json {
  switch (expected.kind) {
    case 'references':
      return expected.isCollection ? requireRoot(root, 'links').children.map(linkOf) : linkOf(root);
    case 'value':
      return new Map([
        ['value', valueOf(requireRoot(root, expected.name, 'value', 'element'), expected.use, find)],
      ]);
    case 'structured':
      if (expected.type.kind === 'complex')
        return valueOf(
          requireRoot(root, expected.name ?? '', 'value', 'element'),
          {
            ...expected,
            isCollection: false,
          },
          find,
        );
      if (root.namespace === ATOM && root.name === 'entry') return entryOf(root, expected.type, find, true);
      throw new ODataError(
        'InvalidBody',
        `The body must be an entry in the namespace ${ATOM}, not ${quote(root.name)} in ${quote(root.namespace)}.`,
      );
    default:
      throw new ODataError('UnsupportedMediaType', 'This body has no form in XML. Send application/json.');
  }
}

function requireRoot(root: XmlNode, ...names: string[]): XmlNode {
  if (names.includes(fromXmlName(root.name))) return root;
  throw new ODataError(
    'InvalidBody',
    `The body must be the element ${quote(names[0] ?? '')}, not ${quote(root.name)}.`,
  );
}

function linkOf(node: XmlNode): Json {
  return new Map([['uri', requireRoot(node, 'uri').text.trim()]]);
}

const childrenOf = (node: XmlNode, namespace: string, name: string): XmlNode[] =>
  node.children.filter((child) => child.namespace === namespace && child.name === name);

function entryOf(
  entry: XmlNode,
  expected: StructuredType | undefined,
  find: FindProperty,
  isOutermost = false,
): Json {
  const typeName = childrenOf(entry, ATOM, 'category')
    .find(({ attributes }) => attributes.get('scheme')?.endsWith('/dataservices/scheme'))
    ?.attributes.get('term');
  const type = typeNamed(typeName, expected);
  const parts = [entry, ...childrenOf(entry, ATOM, 'content')].flatMap(({ children }) => children);
  const holders = parts.filter(({ name }) => name === 'properties');
  // Atom lets a reader skip foreign elements, but a PUT would then reset what the client meant to set.
  const stray = parts.find(({ namespace, name }) => namespace === DATA && name !== 'properties');
  if (stray)
    throw new ODataError('InvalidBody', `The property ${quote(stray.name)} must be within m:properties.`);
  const object = membersOf(
    holders.flatMap(({ children }) => children),
    type,
    find,
  );
  const id = childrenOf(entry, ATOM, 'id')[0]?.text.trim();
  const metadata = new Map<string, Json>(typeName ? [['type', typeName]] : []);
  if (!isOutermost && id && /^https?:|\)$/.test(id)) metadata.set('uri', id);

  for (const link of childrenOf(entry, ATOM, 'link')) {
    const relation = link.attributes.get('rel')?.replace(/^https:/, 'http:') ?? '';
    if (!relation.startsWith(RELATED)) continue;
    const name = relation.slice(RELATED.length);
    const property = find(type, name);
    const related = relatedBy(link, name, property?.kind === 'navigation' ? property.type : undefined, find);
    const known = object.get(name);
    if (related === undefined) continue;
    if (known !== undefined && !(property?.isCollection && isJsonArray(known))) throw givenTwice(name);
    if (!property?.isCollection) object.set(name, related);
    else {
      const list = (known ?? []) as Json[];
      for (const item of isJsonArray(related) ? related : [related]) if (item !== null) list.push(item);
      object.set(name, list);
    }
  }
  return object.set('__metadata', metadata);
}

/** Undefined for a link that only repeats where the property is. */
function relatedBy(
  link: XmlNode,
  name: string,
  type: StructuredType | undefined,
  find: FindProperty,
): Json | undefined {
  const [inline] = childrenOf(link, M, 'inline');
  const href = link.attributes.get('href') ?? '';
  if (!inline) return isOwnLink(href, name) ? undefined : new Map([['__metadata', new Map([['uri', href]])]]);
  const [[feed], [entry]] = [childrenOf(inline, ATOM, 'feed'), childrenOf(inline, ATOM, 'entry')];
  if (feed) return childrenOf(feed, ATOM, 'entry').map((one) => entryOf(one, type, find));
  return entry ? entryOf(entry, type, find) : null;
}

function membersOf(
  nodes: readonly XmlNode[],
  type: StructuredType | undefined,
  find: FindProperty,
): Map<string, Json> {
  const object = new Map<string, Json>();
  for (const node of nodes) {
    const name = fromXmlName(node.name);
    if (object.has(name)) throw givenTwice(name);
    const property = find(type, name);
    object.set(name, property ? valueOf(node, property, find) : undeclaredOf(node, find));
    const named = node.attributes.get(`${M} type`);
    if (type && !property && named) object.set(`${name}@odata.type`, named);
  }
  return object;
}

/** A dynamic property, or a part of one. Only `m:type` says what it is. */
function undeclaredOf(node: XmlNode, find: FindProperty, implied = ''): Json {
  const named = node.attributes.get(`${M} type`) ?? implied;
  const itemType = /^Collection\((.*)\)$/.exec(named)?.[1];
  if (itemType !== undefined && node.text.trim() === '' && !isNull(node))
    return node.children.map((child) => undeclaredOf(child, find, itemType));
  const type = primitiveTypeNamed(named);
  const json = valueOf(
    node,
    type && node.children.length === 0 ? { type, isCollection: false } : undefined,
    find,
  );
  if (typeof json !== 'string' || !type) return json;
  if (type.family === 'boolean' && /^(?:true|false)$/.test(json)) return json === 'true';
  const isNumber = ['integer', 'decimal', 'float'].includes(type.family) && NUMBER.test(json);
  return isNumber ? new JsonNumber(json) : json;
}

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

const isNull = ({ attributes }: XmlNode): boolean =>
  ['true', '1'].includes(attributes.get(`${M} null`) ?? '');

/** What does not fit its property is given as it is, for the reader of bodies to refuse. */
function valueOf(node: XmlNode, use: Use | undefined, find: FindProperty): Json {
  const { attributes, children, text } = node;
  if (isNull(node)) return null;
  const hasText = text.trim() !== '';
  if (children.length === 0 && (hasText || !use || (isScalarType(use.type) && !use.isCollection))) {
    const family = use && isScalarType(use.type) ? use.type.family : 'string';
    // XML Schema has these two spellings too.
    if (family === 'boolean' && /^[01]$/.test(text.trim())) return text.trim() === '1';
    return family === 'string' ? text : family === 'binary' ? text.replace(/\s/g, '') : text.trim();
  }
  if (hasText)
    throw new ODataError('InvalidBody', `The element ${quote(node.name)} has both text and elements.`);
  if (use?.isCollection && children.every(({ name }) => name === 'element'))
    return children.map((child) => valueOf(child, { ...use, isCollection: false }, find));
  const typeName = attributes.get(`${M} type`);
  const object = membersOf(
    children,
    typeNamed(typeName, use && !isScalarType(use.type) ? use.type : undefined),
    find,
  );
  return typeName && use ? object.set('__metadata', new Map([['type', typeName]])) : object;
}

function givenTwice(name: string): ODataError {
  return new ODataError('InvalidSyntax', `${quote(name)} is given a second time.`);
}
