import { detached, isLasting, Reuse, type EdmType, type Value } from '../../edm/index.js';
import {
  idOf,
  pageOf,
  type ItemShape,
  type NestedShape,
  type ObjectShape,
  type PagedRows,
  type Row,
} from '../../query/index.js';
import { withinLength } from '../answer-length.js';
import { dynamicEntries } from '../dynamic-values.js';
import type { Format } from '../http/negotiation.js';
import { encodePath, keyPart } from '../urls/encoding.js';
import { nestedNextLink, type LinkBase } from '../urls/links.js';
import { controlInformation, idMember, typeAnnotation, type Member } from './control-information.js';
import { scalarWriter, writeCount } from './scalars.js';
import { streamMembers } from './stream-members.js';

/** The path by which an item was reached. Only a nested next link asks for it. */
export type PathTo = () => string;

export type WriteItem = (row: Row, path: PathTo) => string;

const quoted = JSON.stringify;

const KNOWN = { members: new Reuse<WriteItem>(), listed: new Reuse<WriteItem>() };

/** A client chooses the host. */
const LONGEST_KEPT_ROOT = 300;

/** The writer for the rows of an answer, which later requests take over. */
export function rowWriter(
  kind: keyof typeof KNOWN,
  shape: ItemShape,
  format: Format,
  links: LinkBase,
): WriteItem {
  const inputsWith = (root: string): unknown[] => [
    format.metadata,
    format.ieee754Compatible,
    format.omits,
    root,
    links.writesIds,
  ];
  const known = KNOWN[kind].find(shape, inputsWith(links.root));
  if (known) return known;

  const writer = new ItemWriter(format, links);
  const write = writer[kind](shape);
  if (!isLasting(shape) || writer.linksPages || links.root.length > LONGEST_KEPT_ROOT) return write;

  // That one holds on to its request's query.
  const root = detached(links.root);
  const general = { root, path: '', parameters: [], usesSkipToken: false, writesIds: links.writesIds };
  return KNOWN[kind].keep(shape, inputsWith(root), new ItemWriter(format, general)[kind](shape));
}

/** Turns shapes into closures once, so that each row costs only its own text. */
export class ItemWriter {
  /** Whether it may write a nested next link, which repeats parts of its request. */
  linksPages = false;

  constructor(
    private readonly format: Format,
    private readonly links: LinkBase,
  ) {}

  /** `implied` is the type that a client expects here, if that is not the shape's own. */
  item(shape: ItemShape, implied?: EdmType): WriteItem {
    if (shape.kind === 'value') {
      const write = scalarWriter(shape.type, this.format);
      return ({ values }) => write(values[shape.source] ?? null);
    }
    if (shape.kind === 'object' && this.hasOnlyValues(shape, implied)) return this.values(shape);
    const members = this.members(shape, implied);
    const isNull = shape.kind === 'object' ? shape.isNull : undefined;
    return (row, path) =>
      isNull !== undefined && row.values[isNull] ? 'null' : `{${members(row, path).slice(1)}}`;
  }

  /** An item of a collection, in which it is known by its key. */
  listed(shape: ItemShape, implied?: EdmType): WriteItem {
    const write = this.item(shape, implied);
    const identity = shape.kind === 'object' ? shape.identity : undefined;
    if (!this.linksPages) return write;
    return (row, path) =>
      write(row, () => {
        const id = identity && idOf(identity, row);
        return path() + (id ? keyPart(id) : '()');
      });
  }

  private list(shape: ItemShape, implied?: EdmType): (rows: readonly Row[], path: PathTo) => string {
    const write = this.listed(shape, implied);
    return (rows, path) => {
      let text = '';
      for (const row of rows) text = withinLength(text + (text && ',') + write(row, path));
      return `[${text}]`;
    };
  }

  /** What stands between an object's braces, each member after a comma. */
  members(shape: ItemShape, implied?: EdmType): WriteItem {
    if (shape.kind === 'value') {
      const write = this.item(shape);
      return (row, path) => `,"value":${write(row, path)}`;
    }
    if (shape.kind === 'reference') return idMember(shape, this.links.root);
    const control = controlInformation(shape, implied ?? shape.type, this.format, this.links);
    const streams = (shape.streams ?? []).map((stream) =>
      streamMembers(shape, stream, this.format, this.links.root),
    );
    const media = streams.filter((_, i) => shape.streams?.[i]?.name === undefined);
    const parts: WriteItem[] = [
      ...control,
      ...media,
      ...shape.members.map((member) => this.member(member)),
      ...streams.filter((stream) => !media.includes(stream)),
      ...(shape.dynamic?.length ? [this.dynamic(shape)] : []),
    ];
    return (row, path) => {
      let text = '';
      for (const part of parts) text = withinLength(text + part(row, path));
      return text;
    };
  }

  private hasOnlyValues(shape: ObjectShape, implied: EdmType | undefined): boolean {
    const { format, links } = this;
    const { members, isNull, streams, dynamic } = shape;
    if (format.omits || format.metadata === 'full' || isNull !== undefined) return false;
    if (members.length === 0 || streams?.length || dynamic?.length) return false;
    return (
      members.every(
        ({ content, property, when }) => content.kind === 'value' && property && when === undefined,
      ) && controlInformation(shape, implied ?? shape.type, format, links).length === 0
    );
  }

  /** The usual object, without a call for each member. */
  private values({ members }: ObjectShape): WriteItem {
    const parts = members.map(({ name, content }, i) => {
      const { source, type } = content as ItemShape & { kind: 'value' };
      return {
        label: `${i === 0 ? '{' : ','}${quoted(name)}:`,
        source,
        write: scalarWriter(type, this.format),
      };
    });
    return ({ values }) => {
      let text = '';
      for (const { label, source, write } of parts)
        text = withinLength(text + label + write(values[source] ?? null));
      return `${text}}`;
    };
  }

  private dynamic(shape: ObjectShape): WriteItem {
    return (row) => {
      let text = '';
      for (const [name, value] of dynamicEntries(shape, row))
        if (value !== null || !this.format.omits) text += `,${quoted(name)}:${quoted(value)}`;
      return text;
    };
  }

  /** Tells the rows in which the client has asked to be spared a member (Protocol 8.2.8.6). */
  private omission({ property, content }: Member): ((row: Row) => boolean) | undefined {
    const { omits } = this.format;
    if (!omits || property?.kind === 'navigation') return undefined;
    if (content.kind === 'object')
      return ({ values }) => content.isNull !== undefined && values[content.isNull] === true;
    if (content.kind !== 'value') return undefined;
    const spared: Value = omits === 'defaults' ? (property?.defaultValue ?? null) : null;
    return ({ values }) => {
      const value = values[content.source] ?? null;
      return value === null || spared === null ? value === spared : content.type.compare(value, spared) === 0;
    };
  }

  private member(member: Member): WriteItem {
    const [write, isOmitted] = [this.present(member), this.omission(member)];
    return isOmitted ? (row, path) => (isOmitted(row) ? '' : write(row, path)) : write;
  }

  private present(member: Member): WriteItem {
    const { name, content, when } = member;
    const label = `,${quoted(name)}:`;
    const typed = typeAnnotation(member, this.format);
    let write: WriteItem;
    if (content.kind === 'nested') {
      write = this.nested(member, content.nested, typed(null) + label);
    } else if (content.kind === 'value') {
      const scalar = scalarWriter(content.type, this.format);
      write = ({ values }) => {
        const value = values[content.source] ?? null;
        return typed(value) + label + scalar(value);
      };
    } else {
      const object = this.item(content);
      write = (row, path) => label + object(row, () => `${path()}/${encodePath(member.path)}`);
    }
    return when === undefined ? write : (row, path) => (row.values[when] === true ? write(row, path) : '');
  }

  private nested({ name, path: step, property }: Member, shape: NestedShape, label: string): WriteItem {
    const steps = encodePath(shape.link?.cast ? `${step}/${shape.link.cast}` : step);
    const childrenOf = (row: Row): PagedRows => pageOf(shape, row.children[shape.child] ?? { rows: [] });
    if (shape.extent === 'single') {
      const item = this.item(shape.item, property?.type);
      return (row, path) => {
        const [child] = childrenOf(row).rows;
        return label + (child ? item(child, () => `${path()}/${steps}`) : 'null');
      };
    }
    this.linksPages = true;
    const list = this.list(shape.item, property?.type);
    const [countLabel, nextLabel] = [
      `,${quoted(`${name}@odata.count`)}:`,
      `,${quoted(`${name}@odata.nextLink`)}:`,
    ];
    return (row, ownerPath) => {
      const { rows, count, next } = childrenOf(row);
      const counted = count === undefined ? '' : countLabel + writeCount(count, this.format);
      if (shape.extent === 'count') return counted;
      const path = (): string => `${ownerPath()}/${steps}`;
      const more = next ? nextLabel + quoted(nestedNextLink(this.links, path(), shape, next)) : '';
      return counted + label + list(rows, path) + more;
    };
  }
}
