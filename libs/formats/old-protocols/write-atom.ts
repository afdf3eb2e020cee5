import { METADATA_NAMESPACE } from '../../edm/index.js';
import { type Format, XML_TYPE } from '../http/negotiation.js';
import type { Item, List, Member } from './content.js';
import { ATOM_TYPE } from './negotiation.js';
import { propertyTags } from './write-xml.js';
import { ATOM, type Attributes, DATA, DECLARATION, joined, tag, textTag } from './xml-names.js';

/** Writes the feeds and entries of one answer. */
export class AtomWriter {
  /** Atom demands the time of the last change, which a model does not know. */
  private readonly updated = textTag('updated', new Date().toISOString().replace(/\.\d+/, ''));

  constructor(
    private readonly format: Format,
    private readonly root: string,
  ) {}

  document(content: Item | List, title: string, url: string): string {
    const namespaces = {
      xmlns: ATOM,
      'xmlns:d': DATA,
      'xmlns:m': METADATA_NAMESPACE,
      'xml:base': `${this.root}/`,
    };
    return DECLARATION + this.content(content, title, url, namespaces);
  }

  private content(content: Item | List, title: string, url: string, attributes: Attributes = {}): string {
    if (content.kind !== 'list') return this.entry(content, attributes);
    const { count, items, next } = content;
    const parts = [
      textTag('id', url),
      textTag('title', title, { type: 'text' }),
      this.updated,
      tag('link', { rel: 'self', title, href: url }),
      items.length === 0 ? AUTHOR : '',
      textTag('m:count', count),
      joined(items, (item) => this.entry(item)),
      next === undefined ? '' : tag('link', { rel: 'next', href: next }),
    ];
    return tag('feed', attributes, parts.join(''));
  }

  private entry(item: Item, attributes: Attributes = {}): string {
    if (item.kind === 'reference')
      return tag('entry', attributes, textTag('id', item.url) + tag('title') + this.updated + AUTHOR);
    if (item.kind !== 'structured' || item.isNull) return '';
    const { id = '', type, etag, media, members } = item;
    const properties = tag('m:properties', {}, propertyTags(members));
    const parts = [
      textTag('id', id),
      type ? tag('category', { term: type.qualifiedName, scheme: `${DATA}/scheme` }) : '',
      id && tag('link', { rel: 'edit', title: type?.name, href: this.relative(id) }),
      joined(members, (member) => this.links(member)),
      tag('title'),
      this.updated,
      AUTHOR,
      media
        ? tag('link', { rel: 'edit-media', href: this.relative(media.url) }) +
          tag('content', { type: media.contentType, src: this.relative(media.url) }) +
          properties
        : tag('content', { type: XML_TYPE }, properties),
    ];
    return tag('entry', { ...attributes, 'm:etag': etag }, parts.join(''));
  }

  private links(member: Member): string {
    const { name: title } = member;
    const link = (relation: string, type: string, url: string, content?: string): string =>
      tag('link', { rel: `${DATA}/${relation}/${title}`, type, title, href: this.relative(url) }, content);
    if (member.kind === 'stream')
      return (
        link('mediaresource', member.contentType, member.url) +
        link('edit-media', member.contentType, member.url)
      );
    if (member.kind !== 'navigation') return '';
    const inline = member.content && tag('m:inline', {}, this.content(member.content, title, member.url));
    const related = link(
      'related',
      `${ATOM_TYPE};type=${member.isCollection ? 'feed' : 'entry'}`,
      member.url,
      inline,
    );
    return this.format.version === '3.0'
      ? related + link('relatedlinks', XML_TYPE, member.linksUrl)
      : related;
  }

  /** Some readers take a colon in a key for the end of a scheme. */
  private relative(url: string): string {
    const path = url.startsWith(`${this.root}/`) ? url.slice(this.root.length + 1) : url;
    return path.includes(':') ? url : path;
  }
}

const AUTHOR = '<author><name/></author>';
