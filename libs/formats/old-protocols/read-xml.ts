import {
  isScalarType,
  METADATA_NAMESPACE,
  ODataError,
  quote,
  type StructuredType,
  type TypeUse,
} from '../../edm/index.js';
import { isJsonArray, type Json } from '../json-input/json-value.js';
import { isOwnLink, type ReadBody, typeNamed } from './modernize.js';
import type { XmlNode } from './parse-xml.js';
import { ATOM, RELATED } from './xml-names.js';

type Use = Pick<TypeUse, 'type' | 'isCollection'>;

const M = METADATA_NAMESPACE;

/** Atom or plain XML as the verbose JSON that says the same. Only the model tells an empty list from an empty text. */
export function xmlAsVerbose(root: XmlNode, expected: ReadBody): Json {
  switch (expected.kind) {
    case 'references':
      return expected.isCollection ? requireRoot(root, 'links').children.map(linkOf) : linkOf(root);
    case 'value':
      return new Map([
        ['value', valueOf(requireRoot(root, expected.name, 'value', 'element'), expected.use)],
      ]);
    case 'structured':
      if (expected.type.kind === 'complex')
        return valueOf(requireRoot(root, expected.name ?? '', 'value', 'element'), {
          ...expected,
          isCollection: false,
        });
      if (root.namespace === ATOM && root.name === 'entry') return entryOf(root, expected.type, true);
      throw new ODataError(
        'InvalidBody',
        `The body must be an entry in the namespace ${ATOM}, not ${quote(root.name)} in ${quote(root.namespace)}.`,
      );
    default:
      throw new ODataError('UnsupportedMediaType', 'This body has no form in XML. Send application/json.');
  }
}

function requireRoot(root: XmlNode, ...names: string[]): XmlNode {
  if (names.includes(root.name)) return root;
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

function entryOf(entry: XmlNode, expected: StructuredType | undefined, isOutermost = false): Json {
  const typeName = childrenOf(entry, ATOM, 'category')
    .find(({ attributes }) => attributes.get('scheme')?.endsWith('/dataservices/scheme'))
    ?.attributes.get('term');
  const type = typeNamed(typeName, expected);
  const holders = [entry, ...childrenOf(entry, ATOM, 'content')].flatMap(({ children }) =>
    children.filter(({ name }) => name === 'properties'),
  );
  const object = membersOf(
    holders.flatMap(({ children }) => children),
    type,
  );
  const id = childrenOf(entry, ATOM, 'id')[0]?.text.trim();
  const metadata = new Map<string, Json>(typeName ? [['type', typeName]] : []);
  if (!isOutermost && id && /^https?:|\)$/.test(id)) metadata.set('uri', id);

  for (const link of childrenOf(entry, ATOM, 'link')) {
    const relation = link.attributes.get('rel')?.replace(/^https:/, 'http:') ?? '';
    if (!relation.startsWith(RELATED)) continue;
    const name = relation.slice(RELATED.length);
    const property = type?.properties.get(name);
    const related = relatedBy(link, name, property?.kind === 'navigation' ? property.type : undefined);
    const known = object.get(name);
    if (related === undefined) continue;
    if (known !== undefined && !(property?.isCollection && isJsonArray(known))) throw givenTwice(name);
    if (!property?.isCollection) object.set(name, related);
    else object.set(name, (isJsonArray(known) ? known : []).concat(related ?? []));
  }
  return object.set('__metadata', metadata);
}

/** Undefined for a link that only repeats where the property is. */
function relatedBy(link: XmlNode, name: string, type: StructuredType | undefined): Json | undefined {
  const [inline] = childrenOf(link, M, 'inline');
  const href = link.attributes.get('href') ?? '';
  if (!inline) return isOwnLink(href, name) ? undefined : new Map([['__metadata', new Map([['uri', href]])]]);
  const [[feed], [entry]] = [childrenOf(inline, ATOM, 'feed'), childrenOf(inline, ATOM, 'entry')];
  if (feed) return childrenOf(feed, ATOM, 'entry').map((one) => entryOf(one, type));
  return entry ? entryOf(entry, type) : null;
}

function membersOf(nodes: readonly XmlNode[], type: StructuredType | undefined): Map<string, Json> {
  const object = new Map<string, Json>();
  for (const node of nodes) {
    if (object.has(node.name)) throw givenTwice(node.name);
    const property = type?.properties.get(node.name);
    object.set(node.name, valueOf(node, property));
    const named = node.attributes.get(`${M} type`);
    if (!property && named) object.set(`${node.name}@odata.type`, named);
  }
  return object;
}

/** What does not fit its property is given as it is, for the reader of bodies to refuse. */
function valueOf(node: XmlNode, use: Use | undefined): Json {
  const { attributes, children, text } = node;
  if (['true', '1'].includes(attributes.get(`${M} null`) ?? '')) return null;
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
    return children.map((child) => valueOf(child, { ...use, isCollection: false }));
  const typeName = attributes.get(`${M} type`);
  const object = membersOf(
    children,
    typeNamed(typeName, use && !isScalarType(use.type) ? use.type : undefined),
  );
  return typeName && use ? object.set('__metadata', new Map([['type', typeName]])) : object;
}

function givenTwice(name: string): ODataError {
  return new ODataError('InvalidSyntax', `${quote(name)} is given a second time.`);
}
