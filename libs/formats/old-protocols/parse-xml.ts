import { parseXml, XmlElement as ParsedElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { ODataError, quote } from '../../edm/index.js';
import { type Content, decodeText } from '../http/content.js';
import type { Reading } from '../payloads/expected-body.js';

/** An element, with its namespaces resolved. */
export interface XmlNode {
  readonly namespace: string;
  readonly name: string;
  /** By `namespace name`, or the bare name. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlNode[];
  readonly text: string;
}

/** The prefixes that an element declares, and those of the elements around it. */
interface Scope {
  readonly own: ReadonlyMap<string, string>;
  readonly outer?: Scope;
}

const DECLARED_ENCODING = /^<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)/;

/** A tag or an attribute costs about as much as two values of JSON. */
const MARKS_PER_OBJECT = 5;

/** No entity but XML's own five is ever expanded. */
export function readXml(
  { bytes, contentType = '' }: Content,
  { maxDepth, maxObjects }: Pick<Reading, 'maxDepth' | 'maxObjects'>,
): XmlNode {
  const declared = DECLARED_ENCODING.exec(Buffer.from(bytes.subarray(0, 200)).toString('latin1'))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  const charset = declared && !/^utf-?16/i.test(declared) ? `;charset=${declared}` : '';
  const text = decodeText(bytes, contentType + charset).trimStart();
  requireFewMarks(text, MARKS_PER_OBJECT * maxObjects);
  const tooDeep = (): ODataError =>
    new ODataError('LimitExceeded', `The XML nests deeper than ${maxDepth} (limits.maxSyntaxDepth).`);
  if (/<!DOCTYPE/i.test(text.slice(0, text.search(/<[^?!]/) + 1 || undefined))) throw hasDoctype();

  let document: ReturnType<typeof parseXml>;
  try {
    document = parseXml(text, { preserveDocumentType: true });
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    if (!(error instanceof XmlError)) throw error;
    const [cause = ''] = error.message.split(/ \(line \d+/, 1);
    throw new ODataError(
      'InvalidSyntax',
      `The body is not well-formed XML: ${cause.slice(0, 200)} at line ${error.line}, column ${error.column}.`,
    );
  }
  if (document.children.some(({ type }) => type === 'doctype')) throw hasDoctype();

  const convert = (element: ParsedElement, outer: Scope, depth: number): XmlNode => {
    if (depth > maxDepth) throw tooDeep();
    const all = Object.entries(element.attributes);
    const isPrefix = ([name]: [string, string]): boolean => /^xmlns(?::|$)/.test(name);
    const declarations = all
      .filter(isPrefix)
      .map(([name, uri]) => [name.slice('xmlns:'.length), uri] as const);
    const scope = declarations.length > 0 ? { own: new Map(declarations), outer } : outer;
    const attributes = all
      .filter((one) => !isPrefix(one))
      .map(([name, value]) => [name.includes(':') ? resolve(name, scope).join(' ') : name, value] as const);
    const [namespace, name] = resolve(element.name, scope);
    return {
      namespace,
      name,
      attributes: attributes.length > 0 ? new Map(attributes) : NO_ATTRIBUTES,
      children: element.children.flatMap((child) =>
        child instanceof ParsedElement ? convert(child, scope, depth + 1) : [],
      ),
      text: element.children.reduce((own, child) => (child instanceof XmlText ? own + child.text : own), ''),
    };
  };
  return convert(document.root as ParsedElement, OUTERMOST, 1);
}

const NO_ATTRIBUTES: XmlNode['attributes'] = new Map();

const OUTERMOST: Scope = {
  own: new Map([
    ['', ''],
    ['xml', 'xml'],
  ]),
};

function resolve(name: string, innermost: Scope): [namespace: string, name: string] {
  const colon = name.indexOf(':');
  const prefix = name.slice(0, Math.max(colon, 0));
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
    const uri = scope.own.get(prefix);
    // odata.org prints the W3C's names with https, and clients have copied that.
    if (uri !== undefined) return [uri.replace(/^https:/, 'http:'), name.slice(colon + 1)];
  }
  throw new ODataError('InvalidSyntax', `The XML uses the prefix ${quote(prefix)} without declaring it.`);
}

function requireFewMarks(text: string, most: number): void {
  const mark = /<(?!\/)|=\s*["']/g;
  for (let count = 0; mark.test(text);)
    if (++count > most)
      throw new ODataError(
        'PayloadTooLarge',
        `The XML has more than ${most} elements and attributes (limits.maxBodyObjects).`,
      );
}

function hasDoctype(): ODataError {
  return new ODataError('InvalidSyntax', 'The XML has a DOCTYPE, which is refused. Leave it out.');
}
