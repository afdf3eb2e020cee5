import { METADATA_NAMESPACE, oldText, oldTypeName, type Scalar } from '../../edm/index.js';
import type { Item, List, Member } from './content.js';
import { dynamicValue } from './dynamic-values.js';
import { isNullItem } from './write-light.js';
import { DATA, DECLARATION, joined, tag, textTag, xmlName, type Attributes } from './xml-names.js';

const NAMESPACES = { 'xmlns:d': DATA, 'xmlns:m': METADATA_NAMESPACE };

/** A property, an operation's values, or links, as a document of their own. */
export function writeXml(content: Item | List, name: string | undefined): string {
  if (name !== undefined) return DECLARATION + valueTag(name, content, NAMESPACES);
  const urlOf = (item: Item): string => (item.kind === 'reference' ? item.url : '');
  if (content.kind !== 'list') return DECLARATION + textTag('uri', urlOf(content), { xmlns: DATA });
  const links =
    textTag('m:count', content.count) +
    joined(content.items, (item) => textTag('uri', urlOf(item))) +
    textTag('next', content.next);
  return DECLARATION + tag('links', { xmlns: DATA, 'xmlns:m': METADATA_NAMESPACE }, links);
}

export function propertyTags(members: readonly Member[]): string {
  return joined(members, (member) => {
    if (member.kind === 'dynamic') return valueTag(member.name, dynamicValue(member.json));
    return member.kind === 'property' ? valueTag(member.name, member.content) : '';
  });
}

function valueTag(name: string, content: Item | List, more: Attributes = {}): string {
  const own = `d:${xmlName(name)}`;
  if (content.kind === 'reference') return textTag(own, content.url, more);
  if (content.kind === 'list') {
    const items =
      joined(content.items, (item) => valueTag('element', item)) + textTag('m:next', content.next);
    return tag(
      own,
      { ...more, 'm:type': oldTypeName({ type: content.type, isCollection: true }) },
      textTag('m:count', content.count) + items,
    );
  }
  const type = content.type && oldTypeName({ type: content.type, isCollection: false });
  const attributes = { ...more, 'm:type': type === 'Edm.String' ? undefined : type };
  if (isNullItem(content)) return tag(own, { ...attributes, 'm:null': 'true' });
  if (content.kind === 'structured') return tag(own, attributes, propertyTags(content.members));
  return withText(own, oldText(content.type, content.value as Scalar), attributes);
}

function withText(name: string, text: string, attributes: Attributes): string {
  return textTag(name, text, { ...attributes, 'xml:space': text === text.trim() ? undefined : 'preserve' });
}
