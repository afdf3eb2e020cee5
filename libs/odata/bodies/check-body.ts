import { isScalarType, type Property } from '../../edm/index.js';
import type { PayloadValue, RequestBody, StructuredPayload } from '../../formats/index.js';
import { idAt, type Segment } from '../../query/index.js';
import { type Intent, suppliedThrough } from './completeness.js';
import { type PayloadChecker, purposeOf } from './payload-checker.js';

const INTENTS: Partial<Record<string, Intent>> = { POST: 'create', PUT: 'replace' };

/** Checks a body for what its request is to do, and against the app's classes. */
export async function checkBody(
  body: RequestBody,
  method: string,
  path: readonly Segment[],
  checker: PayloadChecker,
): Promise<RequestBody> {
  const intent = INTENTS[method] ?? 'merge';
  const { via } = path.at(-1)?.target ?? {};
  const key = idAt(path)?.key.map(({ property }) => property) ?? [];
  const supplied = [...key, ...(via?.kind === 'navigation' ? suppliedThrough(via) : [])];
  switch (body.kind) {
    case 'structured': {
      const values = new Map([...body.payload.values].filter(([property]) => !property.computed));
      const purpose = purposeOf(intent, supplied);
      const groups = body.payload.type.kind === 'complex' ? 'update' : purpose.groups;
      return {
        ...body,
        payload: await checker.structured({ ...body.payload, values }, { ...purpose, groups }),
      };
    }
    case 'value':
      return { ...body, value: await checkProperty(body.value, method === 'POST', path, checker) };
    case 'delta': {
      const items: (typeof body.items)[number][] = [];
      for (const item of body.items) items.push(await checker.item(item, 'merge', supplied));
      return { ...body, items };
    }
    case 'parameters': {
      const values = new Map<string, PayloadValue>();
      for (const [name, value] of body.values) values.set(name, await checkParameter(value, checker));
      return { ...body, values };
    }
    default:
      return body;
  }
}

/** A complex value must be whole, whereas an entity may be sent in part (JSON Format 18). */
export function checkParameter(value: PayloadValue, checker: PayloadChecker): Promise<PayloadValue> {
  const first = [value].flat()[0] as Partial<StructuredPayload> | null | undefined;
  return checker.value(value, purposeOf(first?.type?.kind === 'entity' ? 'merge' : 'create'));
}

/** A property's own URL is no way round its rules: it is checked as a PATCH of its owner would be. */
async function checkProperty(
  value: PayloadValue,
  isAddition: boolean,
  path: readonly Segment[],
  checker: PayloadChecker,
): Promise<PayloadValue> {
  const at = path.findLastIndex(({ kind }) => kind === 'property');
  const property: Property | undefined = path[at]?.target.via;
  const type = path[at - 1]?.target.type;
  if (property?.kind !== 'structural' || !type || isScalarType(type)) return value;
  const values = new Map([[property, isAddition ? [value] : value]]);
  const owner = { type, values, dynamic: new Map(), relations: new Map() };
  const checked = (await checker.structured(owner, { ...purposeOf('merge'), isAddition })).values.get(
    property,
  );
  const result = isAddition ? (checked as PayloadValue[] | undefined)?.[0] : checked;
  return result === undefined ? value : result;
}
