import { keyFieldsOf, type LinkChange, type RelatedItem } from '../../formats/index.js';
import { Delta } from './delta.js';

/** One entry of a delta payload. A key is an object of class fields. */
export type DeltaSetItem<T extends object> =
  /** An entity to update or, if there is none with its key, to add. */
  | { readonly kind: 'changed'; readonly delta: Delta<T> }
  /** An entity that exists, and is to be a member of the collection. */
  | { readonly kind: 'reference'; readonly key: Partial<T> }
  | {
      readonly kind: 'deleted';
      readonly key: Partial<T>;
      readonly reason: 'deleted' | 'changed' | undefined;
      readonly etag: string | undefined;
    }
  | {
      readonly kind: 'addedLink' | 'deletedLink';
      readonly source: Partial<T>;
      readonly relationship: keyof T & string;
      readonly target: Record<string, unknown> | undefined;
    };

/** What a PATCH of a collection sent, in order. The handler applies it. */
export class DeltaSet<T extends object = object> implements Iterable<DeltaSetItem<T>> {
  readonly items: readonly DeltaSetItem<T>[];

  /** @internal A handler gets one from `@Body()`. */
  constructor(items: readonly (RelatedItem | LinkChange)[]) {
    this.items = items.map(itemOf) as DeltaSetItem<T>[];
  }

  [Symbol.iterator](): Iterator<DeltaSetItem<T>> {
    return this.items[Symbol.iterator]();
  }
}

function itemOf(item: RelatedItem | LinkChange): DeltaSetItem<Record<string, unknown>> {
  switch (item.kind) {
    case 'entity':
      return { kind: 'changed', delta: new Delta(item.payload) };
    case 'reference':
      return { kind: 'reference', key: keyFieldsOf(item.id) };
    case 'removed':
      return { kind: 'deleted', key: keyFieldsOf(item.id), reason: item.reason, etag: item.etag };
    default: {
      const { kind, source, relationship, target } = item;
      return {
        kind,
        source: keyFieldsOf(source),
        relationship: relationship.field,
        target: target && keyFieldsOf(target),
      };
    }
  }
}
