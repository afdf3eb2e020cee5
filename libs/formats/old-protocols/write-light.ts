import { oldTypeName } from '../../edm/index.js';
import type { Format } from '../http/negotiation.js';
import type { Item, List, Media, Reference, Structured } from './content.js';
import { jsonList, jsonObject, jsonText, oldJsonScalar } from './json-scalars.js';

type Members = (readonly [string, string | undefined])[];

/** JSON light, the JSON of OData 3. `context` is the URL in `odata.metadata`. */
export function writeLight(content: Item | List, context: string, format: Format): string {
  const start: Members = format.metadata === 'none' ? [] : [['odata.metadata', jsonText(context)]];
  if (content.kind === 'list') {
    const { count, items, next } = content;
    return jsonObject([
      ...start,
      ['odata.count', jsonText(count)],
      ['value', jsonList(items, (item) => valueOf(item, format))],
      ['odata.nextLink', jsonText(next)],
    ]);
  }
  if (isNullItem(content)) return jsonObject([...start, ['odata.null', 'true']]);
  return jsonObject([
    ...start,
    ...(content.kind === 'primitive'
      ? [['value', oldJsonScalar(content, format)] as const]
      : membersOf(content, format)),
  ]);
}

export function isNullItem(item: Item | List): boolean {
  return item.kind === 'primitive' ? item.value === null : item.kind === 'structured' && item.isNull;
}

function valueOf(content: Item | List, format: Format): string {
  if (content.kind === 'list') return jsonList(content.items, (item) => valueOf(item, format));
  if (content.kind === 'primitive') return oldJsonScalar(content, format);
  return isNullItem(content) ? 'null' : jsonObject(membersOf(content, format));
}

function membersOf(item: Structured | Reference, format: Format): Members {
  if (item.kind === 'reference') return [['url', jsonText(item.url)]];
  const { type, isExpected, id, showsKey, etag, media } = item;
  const [isFull, hasAny] = [format.metadata === 'full', format.metadata !== 'none'];
  const when = (isShown: boolean, name: string, text: string | undefined): Members[number] => [
    name,
    isShown ? jsonText(text) : undefined,
  ];
  const streamOf = (start: string, stream: Media | undefined): Members => [
    when(isFull, `${start}odata.mediaEditLink`, stream?.url),
    when(isFull, `${start}odata.mediaReadLink`, stream?.url),
    when(hasAny, `${start}odata.mediaContentType`, stream?.contentType),
  ];

  const members = item.members.flatMap((member): Members => {
    const { name } = member;
    if (member.kind === 'dynamic') return [[name, JSON.stringify(member.json)]];
    if (member.kind === 'stream') return streamOf(`${name}@`, member);
    const { content } = member;
    const list = content?.kind === 'list' ? content : undefined;
    const before =
      member.kind === 'navigation'
        ? [
            when(isFull, `${name}@odata.navigationLinkUrl`, member.url),
            when(isFull, `${name}@odata.associationLinkUrl`, member.linksUrl),
          ]
        : [when(member.isDeclared ? isFull : hasAny, `${name}@odata.type`, typeToTell(member.content))];
    return [
      ...before,
      [`${name}@odata.count`, jsonText(list?.count)],
      [name, content && valueOf(content, format)],
      [`${name}@odata.nextLink`, jsonText(list?.next)],
    ];
  });
  return [
    when(isFull || (hasAny && !isExpected), 'odata.type', type?.qualifiedName),
    when(isFull || (hasAny && !showsKey), 'odata.id', id),
    when(hasAny, 'odata.etag', etag),
    when(isFull, 'odata.editLink', id),
    ...streamOf('', media),
    ...members,
  ];
}

/** JSON itself tells a string, a Boolean and an Int32. */
function typeToTell(content: Item | List): string | undefined {
  if (content.kind !== 'list' && (content.kind !== 'primitive' || content.value === null)) return undefined;
  const name = oldTypeName({ type: content.type, isCollection: content.kind === 'list' });
  return ['Edm.String', 'Edm.Boolean', 'Edm.Int32'].includes(name) ? undefined : name;
}
