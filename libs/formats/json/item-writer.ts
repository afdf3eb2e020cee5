import {
  idOf,
  type ItemShape,
  type NestedShape,
  type ObjectProjection,
  pageOf,
  type ProjectedMember,
  type Row,
} from '../../query/index.js';
import type { Format } from '../http/negotiation.js';
import { canonicalPath, encodePath, keyPredicate } from '../urls/encoding.js';
import { type LinkBase, nestedNextLink } from '../urls/links.js';
import { scalarWriter, typeAnnotation, writeCount } from './scalars.js';

type ObjectShape = ObjectProjection<number, NestedShape>;
type Member = ProjectedMember<number, NestedShape>;

/** The path by which an item was reached. Only a nested next link asks for it. */
export type PathTo = () => string;

export type WriteItem = (row: Row, path: PathTo) => string;

const quoted = JSON.stringify;

/** Turns shapes into closures once, so that each row costs only its own text. */
export class ItemWriter {
  constructor(
    private readonly format: Format,
    private readonly links: LinkBase,
  ) {}

  item(shape: ItemShape): WriteItem {
    if (shape.kind === 'value') {
      const write = scalarWriter(shape.type, this.format);
      return ({ values }) => write(values[shape.source] ?? null);
    }
    const members = this.members(shape);
    const isNull = shape.kind === 'object' ? shape.isNull : undefined;
    return (row, path) =>
      isNull !== undefined && row.values[isNull] ? 'null' : `{${members(row, path).slice(1)}}`;
  }

  /** The items of a collection, each known by its key. */
  list(shape: ItemShape): (rows: readonly Row[], path: PathTo) => string {
    const write = this.item(shape);
    const identity = shape.kind === 'object' ? shape.identity : undefined;
    return (rows, path) => {
      let text = '';
      for (const row of rows) {
        const pathToRow = (): string => path() + keyPredicate((identity && idOf(identity, row))?.key ?? []);
        text += (text && ',') + write(row, pathToRow);
      }
      return `[${text}]`;
    };
  }

  /** What stands between an object's braces, each member after a comma. */
  members(shape: Exclude<ItemShape, { kind: 'value' }>): WriteItem {
    if (shape.kind === 'reference') return (row) => `,"@odata.id":${quoted(this.idUrl(shape, row))}`;
    const parts = [...this.control(shape), ...shape.members.map((member) => this.member(member))];
    return (row, path) => {
      let text = '';
      for (const part of parts) text += part(row, path);
      return text;
    };
  }

  private idUrl(identity: ObjectShape['identity'], row: Row): string | null {
    const id = identity && idOf(identity, row);
    return id ? `${this.links.root}/${canonicalPath(id)}` : null;
  }

  /** The control information that the metadata level asks for (JSON Format 3.1). */
  private control(shape: ObjectShape): WriteItem[] {
    const { metadata } = this.format;
    if (metadata === 'none') return [];
    const { type, typeName, identity, members, links } = shape;
    const parts: WriteItem[] = [];
    if (type && (metadata === 'full' || typeName !== undefined)) {
      parts.push(({ values }) => {
        const actual = typeName === undefined ? type.qualifiedName : values[typeName];
        const isImplied = metadata === 'minimal' && actual === type.qualifiedName;
        return typeof actual !== 'string' || isImplied ? '' : `,"@odata.type":${quoted(`#${actual}`)}`;
      });
    }
    const showsKey = identity?.key.every(({ property }) =>
      members.some((member) => member.property === property),
    );
    if (identity && (metadata === 'full' || !showsKey))
      parts.push((row) => `,"@odata.id":${quoted(this.idUrl(identity, row))}`);
    if (identity && metadata === 'full') {
      parts.push((row) => {
        const id = this.idUrl(identity, row);
        const link = (name: string): string =>
          `,${quoted(`${name}@odata.navigationLink`)}:${quoted(`${id ?? ''}/${encodePath(name)}`)}`;
        return id === null ? '' : links.map(({ name }) => link(name)).join('');
      });
    }
    return parts;
  }

  private member(member: Member): WriteItem {
    const { content, when } = member;
    const label = this.typeOf(member) + `,${quoted(member.name)}:`;
    let write: WriteItem;
    if (content.kind === 'nested') {
      write = this.nested(member, content.nested, label);
    } else if (content.kind === 'value') {
      const value = scalarWriter(content.type, this.format);
      write = ({ values }) => label + value(values[content.source] ?? null);
    } else {
      const object = this.item(content);
      write = (row, path) => label + object(row, () => `${path()}/${encodePath(member.path)}`);
    }
    return when === undefined ? write : (row, path) => (row.values[when] === true ? write(row, path) : '');
  }

  /** A client cannot look up the type of a property that `$metadata` does not declare. */
  private typeOf({ name, property, content }: Member): string {
    const { metadata } = this.format;
    if (metadata === 'none' || (metadata === 'minimal' && property) || property?.kind === 'navigation')
      return '';
    const type =
      content.kind === 'value' ? content.type : content.kind === 'nested' ? content.nested.type : undefined;
    const annotation = type && typeAnnotation(type, content.kind === 'nested');
    return annotation ? `,${quoted(`${name}@odata.type`)}:${quoted(annotation)}` : '';
  }

  private nested({ name, path: step }: Member, shape: NestedShape, label: string): WriteItem {
    const [countLabel, nextLabel] = [
      `,${quoted(`${name}@odata.count`)}:`,
      `,${quoted(`${name}@odata.nextLink`)}:`,
    ];
    const [one, many] =
      shape.extent === 'single' ? [this.item(shape.item)] : [undefined, this.list(shape.item)];
    return (row, ownerPath) => {
      const { rows, count, next } = pageOf(shape, row.children[shape.child] ?? { rows: [] });
      const path = (): string => `${ownerPath()}/${encodePath(step)}`;
      if (one) return label + (rows[0] ? one(rows[0], path) : 'null');
      const counted = count === undefined ? '' : countLabel + writeCount(count, this.format);
      if (shape.extent === 'count') return counted;
      const more = next ? nextLabel + quoted(nestedNextLink(this.links, path(), shape, next)) : '';
      return counted + label + (many?.(rows, path) ?? '') + more;
    };
  }
}
