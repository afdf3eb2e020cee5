import { oldTypeName } from '../../edm/index.js';
import { dynamicValueAt, signatureOf, type Answer, type Segment } from '../../query/index.js';
import { contentTypeOf, JSON_TYPE, type Format } from '../http/negotiation.js';
import { encodePart } from '../urls/encoding.js';
import { escapeUrl, type LinkBase } from '../urls/links.js';
import type { Payload } from '../write-answer.js';
import { ContentReader, type Item, type List, type Primitive } from './content.js';
import { dynamicValue } from './dynamic-values.js';
import { ATOM_TYPE } from './negotiation.js';
import { AtomWriter } from './write-atom.js';
import { isNullItem, writeLight } from './write-light.js';
import { writeVerbose } from './write-verbose.js';
import { writeXml } from './write-xml.js';

/** An answer in Atom, plain XML, verbose JSON or JSON light. Undefined for an entity that is null. */
export function writeOldAnswer(
  answer: Answer,
  path: readonly Segment[],
  format: Format,
  links: LinkBase,
): Payload | undefined {
  const { type, item } = answer.shape;
  const reader = new ContentReader(format, links);
  const content = dynamicContent(answer) ?? reader.whole(answer);
  const named = path.findLast(({ kind }) =>
    ['entitySet', 'property', 'dynamic', 'operation'].includes(kind),
  ) as Segment;
  const title = named.kind === 'operation' ? named.operation.name : signatureOf(named).replace(/^\//, '');
  const isEntity = type.kind === 'entity';
  if (isEntity && isNullItem(content)) return undefined;
  if (!isEntity && content.kind === 'list' && named.kind === 'property') reader.requireThree(title);

  const name = isEntity ? undefined : title;
  const contentType = contentTypeOf(format);
  if (format.mediaType === JSON_TYPE) {
    const body =
      format.metadata === 'verbose'
        ? writeVerbose(content, name, named.kind !== 'operation', format)
        : writeLight(content, contextOf(answer, content, path, links), format);
    return { contentType, body };
  }
  if (!isEntity || item.kind === 'reference') return { contentType, body: writeXml(content, name) };
  return {
    contentType: contentType.replace(ATOM_TYPE, `$&;type=${content.kind === 'list' ? 'feed' : 'entry'}`),
    body: new AtomWriter(format, links.root).document(
      content,
      title,
      escapeUrl(`${links.root}/${links.path}`),
    ),
  };
}

function dynamicContent({ shape: { item }, rows }: Answer): Primitive | undefined {
  if (item.kind !== 'value' || !item.dynamicPath) return undefined;
  const holder = rows.rows[0]?.values[item.source];
  return dynamicValue(typeof holder === 'string' ? dynamicValueAt(holder, item.dynamicPath) : null);
}

function contextOf(
  { shape }: Answer,
  content: Item | List,
  path: readonly Segment[],
  links: LinkBase,
): string {
  const { type, item } = shape;
  const isCollection = content.kind === 'list';
  const start = `${links.root}/$metadata#`;
  const end = isCollection ? '' : '/@Element';
  const set = path.at(-1)?.target.set;
  const at = path.findLastIndex(({ kind }) => kind === 'property');
  const [owner, via] = [path[at - 1]?.target.set, path[at]?.target.via];
  if (item.kind === 'reference' && owner && via)
    return `${start}${encodePart(owner.name)}/$links/${encodePart(via.name)}${via.isCollection ? end : ''}`;
  if (type.kind !== 'entity' || !set)
    return (
      start +
      (isNullItem(content)
        ? 'Edm.Null'
        : oldTypeName({ type: content.kind === 'primitive' ? content.type : type, isCollection }))
    );
  const select = links.parameters
    .find(({ option }) => option === 'select')
    ?.raw.replace(/^[^=]*/, '&$$select');
  return `${start}${encodePart(set.name)}${type === set.type ? '' : `/${encodePart(type.qualifiedName)}`}${end}${escapeUrl(select ?? '')}`;
}
