import { oldTypeName } from '../../edm/index.js';
import type { Format } from '../http/negotiation.js';
import type { Item, List, Media, Member, Structured } from './content.js';
import { jsonList, jsonObject, jsonText, oldJsonScalar } from './json-scalars.js';

/** `name` is that of a property or an operation, for all but entities and links. */
export function writeVerbose(
  content: Item | List,
  name: string | undefined,
  isProperty: boolean,
  format: Format,
): string {
  const json = valueOf(content, format);
  const isBare = name === undefined || (content.kind === 'list' && !isProperty);
  return `{"d":${isBare ? json : jsonObject([[name, json]])}}`;
}

function valueOf(content: Item | List, format: Format): string {
  switch (content.kind) {
    case 'primitive':
      return oldJsonScalar(content, format);
    case 'reference':
      return jsonObject([['uri', jsonText(content.url)]]);
    case 'structured':
      if (content.isNull) return 'null';
      return jsonObject([
        ['__metadata', metadataOf(content, format)],
        ...content.members.map((member) => [member.name, memberOf(member, format)] as const),
      ]);
    case 'list': {
      const { type, count, items, next } = content;
      const isTyped = type.kind !== 'entity' && format.version === '3.0';
      return jsonObject([
        [
          '__metadata',
          isTyped ? JSON.stringify({ type: oldTypeName({ type, isCollection: true }) }) : undefined,
        ],
        ['__count', jsonText(count)],
        ['results', jsonList(items, (item) => valueOf(item, format))],
        ['__next', jsonText(next)],
      ]);
    }
  }
}

function memberOf(member: Member, format: Format): string {
  if (member.kind === 'dynamic') return JSON.stringify(member.json);
  if (member.kind === 'stream') return JSON.stringify({ __mediaresource: mediaOf(member) });
  if (member.kind === 'property') return valueOf(member.content, format);
  return member.content
    ? valueOf(member.content, format)
    : JSON.stringify({ __deferred: { uri: member.url } });
}

function mediaOf({ url, contentType }: Media): object {
  return { edit_media: url, media_src: url, content_type: contentType };
}

function metadataOf({ id, type, etag, media, members }: Structured, { version }: Format): string | undefined {
  const links = members.flatMap((one) =>
    one.kind === 'navigation' ? [[one.name, { associationuri: one.linksUrl }] as const] : [],
  );
  const isThree = version === '3.0';
  const properties = isThree && id && links.length > 0 ? Object.fromEntries(links) : undefined;
  return (
    type &&
    JSON.stringify({
      id: isThree ? id : undefined,
      uri: id,
      type: type.qualifiedName,
      etag,
      ...(media && mediaOf(media)),
      properties,
    })
  );
}
