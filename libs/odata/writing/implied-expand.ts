import { isOfType, type StructuredType } from '../../edm/index.js';
import { encodePart, type RequestBody, type StructuredPayload } from '../../formats/index.js';
import { parseQueryOptions, type QueryOptionsSyntax, splitQuery } from '../../uri/index.js';

/** The options for the answer to a deep insert, which shows what was inserted (Protocol 11.4.2.2) unless told what to. */
export function expandingWhatWasInserted(
  options: QueryOptionsSyntax,
  body: RequestBody | undefined,
  type: StructuredType,
): QueryOptionsSyntax | undefined {
  const text = !options.expand && body?.kind === 'structured' && expansionOf([body.payload], type);
  if (!text) return undefined;
  const { expand } = parseQueryOptions(splitQuery(`$expand=${encodePart(text)}`), { maxDepth: text.length });
  return { ...options, expand };
}

function expansionOf(payloads: readonly StructuredPayload[], type: StructuredType): string {
  const relations = payloads.flatMap(({ relations: own }) => [...own]);
  return [...new Set(relations.map(([property]) => property))]
    .flatMap((property) => {
      const inserted = relations
        .flatMap(([other, { items }]) => (other === property ? items : []))
        .flatMap((item) => (item.kind === 'entity' ? [item.payload] : []));
      if (inserted.length === 0) return [];
      const { declaringType, name } = property;
      const path = isOfType(type, declaringType) ? name : `${declaringType.qualifiedName}/${name}`;
      const inner = expansionOf(inserted, property.type);
      return inner ? `${path}($expand=${inner})` : path;
    })
    .join();
}
