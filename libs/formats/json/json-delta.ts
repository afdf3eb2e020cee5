import type { EntitySet } from '../../edm/index.js';
import type { EntityId, Row, Shape } from '../../query/index.js';
import type { Format } from '../http/negotiation.js';
import { canonicalPath, encodePart } from '../urls/encoding.js';
import type { LinkBase } from '../urls/links.js';
import { ItemWriter } from './item-writer.js';
import { scalarWriter } from './scalars.js';

/** An entity as it is now, or one that has left the tracked collection. */
export type Change = { readonly id: EntityId } & (
  { readonly row: Row } | { readonly reason: 'deleted' | 'changed' }
);

/** One page of the answer to a delta link. */
export interface DeltaAnswer {
  readonly set: EntitySet;
  readonly shape: Shape;
  readonly changes: readonly Change[];
  readonly link: { readonly kind: 'nextLink' | 'deltaLink'; readonly url: string };
}

const quoted = JSON.stringify;

/** JSON Format, section 15. It has its context at every metadata level, since nothing else says that it is a delta. */
export function writeJsonDelta(
  { set, shape, changes, link }: DeltaAnswer,
  format: Format,
  links: LinkBase,
): string {
  const item = new ItemWriter(format, links).item(shape.item);
  const items = changes.map((change) =>
    'row' in change
      ? item(change.row, () => canonicalPath(change.id))
      : removed(change.id, change.reason, format, links),
  );
  const context = `${links.root}/$metadata#${encodePart(set.name)}/$delta`;
  return `{"@odata.context":${quoted(context)},"value":[${items.join()}],"@odata.${link.kind}":${quoted(link.url)}}`;
}

/** The 4.0 form also has the annotation and the key of 4.01, which its readers skip and many clients look for. */
function removed(id: EntityId, reason: string, format: Format, { root }: LinkBase): string {
  const url = quoted(`${root}/${canonicalPath(id)}`);
  const annotation = ['@odata.removed', quoted({ reason })] as const;
  const own = new Map<string, string>(
    format.version === '4.01'
      ? [annotation, ['@odata.id', url]]
      : [
          ['@odata.context', quoted(`${root}/$metadata#${encodePart(id.set.name)}/$deletedEntity`)],
          annotation,
          ['id', url],
          ['reason', quoted(reason)],
        ],
  );
  for (const { property, value } of id.key)
    if (!own.has(property.name)) own.set(property.name, scalarWriter(property.type, format)(value));
  return `{${Array.from(own, ([name, value]) => `${quoted(name)}:${value}`).join()}}`;
}
