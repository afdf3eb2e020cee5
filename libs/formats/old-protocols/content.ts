import {
  isOfType,
  ODataError,
  Property,
  quote,
  type EdmType,
  type ScalarType,
  type StructuredType,
  type Value,
} from '../../edm/index.js';
import {
  etagIn,
  idOf,
  pageOf,
  typeIn,
  type Answer,
  type ItemShape,
  type NextPage,
  type PagedRows,
  type Row,
  type Shape,
} from '../../query/index.js';
import { dynamicEntries } from '../dynamic-values.js';
import type { Format } from '../http/negotiation.js';
import { mediaTypeOf } from '../streams.js';
import { canonicalPath, encodePart, encodePath, keyPart } from '../urls/encoding.js';
import { nestedNextLink, nextLink, type LinkBase } from '../urls/links.js';

// An answer as the formats of OData 2 and 3 all see it. Each of them only spells this out.

export type Item = Primitive | Structured | Reference;

export interface Primitive {
  readonly kind: 'primitive';
  readonly type: ScalarType;
  readonly value: Value;
}

export interface Reference {
  readonly kind: 'reference';
  readonly url: string;
}

/** An entity, a complex value, or a row that `$apply` has made. */
export interface Structured {
  readonly kind: 'structured';
  readonly type: StructuredType | undefined;
  /** Whether that is the type which a client expects here. */
  readonly isExpected: boolean;
  readonly isNull: boolean;
  /** Absolute. Only an entity has one. */
  readonly id?: string;
  readonly showsKey: boolean;
  readonly etag?: string;
  readonly media?: Media;
  readonly members: readonly Member[];
}

export interface List {
  readonly kind: 'list';
  readonly type: EdmType;
  readonly items: readonly Item[];
  readonly count?: number;
  readonly next?: string;
}

export interface Media {
  readonly url: string;
  readonly contentType: string;
}

export type Member = { readonly name: string } & (
  | { readonly kind: 'property'; readonly content: Item | List; readonly isDeclared: boolean }
  | { readonly kind: 'dynamic'; readonly json: unknown }
  | ({ readonly kind: 'stream' } & Media)
  /** `content` is there if it is expanded. */
  | {
      readonly kind: 'navigation';
      readonly isCollection: boolean;
      readonly url: string;
      readonly linksUrl: string;
      readonly content?: Item | List;
    }
);

const NULL: Structured = {
  kind: 'structured',
  type: undefined,
  isExpected: true,
  isNull: true,
  showsKey: false,
  members: [],
};

type PathTo = () => string;

/** Reads rows by their shape. */
export class ContentReader {
  constructor(
    private readonly format: Format,
    private readonly links: LinkBase,
  ) {}

  whole({ shape, rows }: Answer): Item | List {
    const path = (): string => this.links.path.replace(/(\(\)|%28%29)?\/?$/, '');
    return this.content(shape, rows, path, (next) => nextLink(this.links, next), shape.type);
  }

  private content(
    shape: Shape,
    read: PagedRows,
    path: PathTo,
    link: (next: NextPage) => string,
    expected: EdmType,
  ): Item | List {
    const { rows, count, next } = pageOf(shape, read);
    if (shape.extent === 'single') return rows[0] ? this.item(shape.item, rows[0], path, expected) : NULL;
    const identity = shape.item.kind === 'object' ? shape.item.identity : undefined;
    const items = rows.map((row) => {
      const id = identity && idOf(identity, row);
      return this.item(shape.item, row, () => path() + (id ? keyPart(id) : '()'), expected);
    });
    return { kind: 'list', type: shape.type, items, count, next: next && link(next) };
  }

  private item(shape: ItemShape, row: Row, path: PathTo, expected: EdmType | undefined): Item {
    if (shape.kind === 'value')
      return { kind: 'primitive', type: shape.type, value: row.values[shape.source] ?? null };
    if (shape.kind === 'reference') {
      const id = idOf(shape, row);
      return id ? { kind: 'reference', url: `${this.links.root}/${canonicalPath(id)}` } : NULL;
    }
    const type = typeIn(shape, row);
    if (shape.isNull !== undefined && row.values[shape.isNull]) return { ...NULL, type: shape.type };
    const key = shape.identity && idOf(shape.identity, row);
    const id = key && `${this.links.root}/${canonicalPath(key)}`;
    const urlOf = (property: Pick<Property, 'name' | 'declaringType'>, before = ''): string => {
      const cast =
        !key || isOfType(key.set.type, property.declaringType)
          ? ''
          : `/${encodePart(property.declaringType.qualifiedName)}`;
      return `${id ?? ''}${cast}${before}/${encodePart(property.name)}`;
    };
    const navigation = (property: Property, content?: Item | List): Member => {
      const { name, isCollection } = property;
      return {
        kind: 'navigation',
        name,
        isCollection,
        url: urlOf(property),
        linksUrl: urlOf(property, '/$links'),
        content,
      };
    };

    const members: Member[] = [];
    for (const { name, path: step, property, when, content } of shape.members) {
      if (when !== undefined && row.values[when] !== true) continue;
      const inner = (): string => `${path()}/${encodePath(step)}`;
      const value =
        content.kind === 'nested'
          ? this.content(
              content.nested,
              row.children[content.nested.child] ?? { rows: [] },
              inner,
              (next) => nestedNextLink(this.links, inner(), content.nested, next),
              property?.type ?? content.nested.type,
            )
          : this.item(content, row, inner, property?.type);
      if (value.kind === 'list' && property?.kind === 'structural') this.requireThree(name);
      members.push(
        property?.kind === 'navigation'
          ? navigation(property, value)
          : { kind: 'property', name, content: value, isDeclared: property !== undefined },
      );
    }
    for (const property of id ? shape.links : [])
      if (
        type?.properties.get(property.name) === property &&
        !members.some(({ name }) => name === property.name)
      )
        members.push(navigation(property));
    // Verbose JSON keeps this name for itself, and data under it could pass for the entity's URL.
    for (const [name, json] of dynamicEntries(shape, row))
      if (name !== '__metadata') members.push({ kind: 'dynamic', name, json });

    let media: Media | undefined;
    for (const { name, stream, contentType: kept } of shape.streams ?? []) {
      if (!id || !type || !isOfType(type, stream.bytes.declaringType)) continue;
      const contentType = mediaTypeOf(stream, kept === undefined ? undefined : row.values[kept]);
      if (name === undefined) media = { url: `${id}/$value`, contentType };
      else
        members.push({
          kind: 'stream',
          name: this.requireThree(name),
          url: urlOf({ name, declaringType: stream.bytes.declaringType }),
          contentType,
        });
    }
    const showsKey =
      key?.key.every(({ property }) => shape.members.some((one) => one.property === property)) ?? false;
    return {
      kind: 'structured',
      type,
      isExpected: type === expected,
      isNull: false,
      id,
      showsKey,
      etag: id && etagIn(shape, row),
      media,
      members,
    };
  }

  requireThree(name: string): string {
    if (this.format.version !== '2.0') return name;
    const message = `${quote(name)} has no form before OData 3.0. Raise MaxDataServiceVersion, or leave it out with $select.`;
    throw new ODataError('InvalidHeader', message);
  }
}
