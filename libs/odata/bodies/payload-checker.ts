import { type NavigationProperty, type Property, type StructuralProperty } from '../../edm/index.js';
import {
  type BodyFaults,
  construct,
  isStructuredPayload,
  type PayloadValue,
  placeOf,
  type RelatedItem,
  type RelationPayload,
  type StructuredPayload,
} from '../../formats/index.js';
import { checkRules } from './class-rules.js';
import { payloadValueOf, transformedValues } from './class-transforms.js';
import {
  checkAgreement,
  checkRequired,
  type Intent,
  keyOf,
  leftOut,
  suppliedThrough,
} from './completeness.js';
import { groupsFor, type ValidationOptions } from './validation-options.js';

export interface Purpose {
  readonly intent: Intent;
  /** Whose groups of rules hold: a complex value follows its entity. */
  readonly groups: 'create' | 'update';
  /** What the URL or the enclosing entity gives. */
  readonly supplied?: readonly Property[];
  readonly isAddition?: boolean;
}

export function purposeOf(intent: Intent, supplied?: readonly Property[]): Purpose {
  return { intent, supplied, groups: intent === 'create' ? 'create' : 'update' };
}

export interface Checking {
  readonly faults: BodyFaults;
  readonly options: ValidationOptions;
  /** An app's own handler may give a new entity its key. */
  readonly requiresKeys: boolean;
  /** The payload has been through once: its values are transformed, and its relations checked. */
  readonly isRepeat?: boolean;
}

/** Checks payloads for what they are meant to do and against their classes. It gives them back as the class has them. */
export class PayloadChecker {
  constructor(private readonly checking: Checking) {}

  async structured(sent: StructuredPayload, purpose: Purpose): Promise<StructuredPayload> {
    const { faults, options, requiresKeys, isRepeat } = this.checking;
    const { intent, supplied = [], isAddition } = purpose;
    const groups = groupsFor(options, purpose.groups);
    const values = isRepeat ? new Map(sent.values) : transformedValues(sent, groups, faults);
    const relations = new Map(sent.relations);
    const payload = { ...sent, values, relations, isNew: intent === 'create' };

    for (const [property, value] of values) {
      if (property.computed && payload.isNew) values.delete(property);
      else if (property.type.kind === 'complex') values.set(property, await this.value(value, purpose));
    }
    for (const [via, relation] of isRepeat ? [] : relations)
      relations.set(via, await this.relation(via, relation, intent));
    if (payload.isNew && sent.type.isAbstract) {
      const message = `${sent.type.name} is abstract. Name a type that derives from it in @odata.type.`;
      faults.add('UnknownType', placeOf(sent.place ?? '', '@odata.type'), message);
    }

    for (const [property, value] of initialValues(payload, leftOut(payload, intent, supplied)))
      values.set(property, value);
    const absent = leftOut(payload, intent, supplied);
    checkRequired(
      payload,
      requiresKeys ? absent : absent.filter((one) => !keyOf(sent.type).includes(one)),
      faults,
    );
    checkAgreement(payload, faults);
    for (const [via] of relations) {
      for (const { property } of via.constraints) if (values.get(property) === null) values.delete(property);
    }

    const properties = [
      ...[...values.keys()].filter((one) => !one.computed),
      ...[...relations].flatMap(([via, { replaces }]) => (replaces || payload.isNew ? via : [])),
      ...(sent.type.dynamic && sent.dynamic.size > 0 ? [sent.type.dynamic] : []),
      ...absent.filter(
        (one) => one.kind === 'navigation' || (one.defaultValue === undefined && !one.computedDefault),
      ),
    ];
    await checkRules(
      payload,
      { options, groups, properties, isPartial: intent === 'merge', isAddition },
      faults,
    );
    return payload;
  }

  /** The items of a collection replace the old ones, so each must be whole. */
  async value(value: PayloadValue, { intent, groups }: Purpose): Promise<PayloadValue> {
    if (isStructuredPayload(value)) return this.structured(value, { intent, groups });
    if (!Array.isArray(value)) return value;
    const items: PayloadValue[] = [];
    for (const item of value as readonly PayloadValue[]) {
      const isEntity = isStructuredPayload(item) && item.type.kind === 'entity';
      items.push(await this.value(item, { intent: isEntity ? intent : 'create', groups }));
    }
    return items;
  }

  /** An entity that says which one it is gets `intent`. Any other is new (Protocol 11.4.3.1). */
  async item<Item extends { kind: string }>(
    item: Item | RelatedItem,
    intent: Intent,
    supplied: readonly Property[],
    isTheOnlyOne = false,
  ): Promise<Item | RelatedItem> {
    if (!('payload' in item)) return item;
    const { id, type, values, dynamic, relations } = item.payload;
    const given = new Set<Property>([...supplied, ...values.keys()]);
    for (const via of relations.keys()) for (const { property } of via.constraints) given.add(property);
    const hasKey = isTheOnlyOne || keyOf(type).every((part) => given.has(part));
    const isBare = values.size + dynamic.size + relations.size === 0;
    const own = id ? (intent === 'replace' && !isBare ? intent : 'merge') : hasKey ? intent : 'create';
    return { kind: 'entity', payload: await this.structured(item.payload, purposeOf(own, supplied)) };
  }

  private async relation(
    via: NavigationProperty,
    { replaces, items }: RelationPayload,
    intent: Intent,
  ): Promise<RelationPayload> {
    const supplied = suppliedThrough(via);
    const isTheOnlyOne = via.containsTarget === true && !via.isCollection;
    const checked: RelatedItem[] = [];
    for (const item of items)
      checked.push(
        await this.item(item, replaces || intent === 'create' ? intent : 'merge', supplied, isTheOnlyOne),
      );
    return { replaces, items: checked };
  }
}

/** What the class's field initializers give for the properties that are left out. */
function initialValues(
  { type }: StructuredPayload,
  absent: readonly Property[],
): [StructuralProperty, PayloadValue][] {
  const initial = absent.length > 0 ? construct(type.class) : {};
  return absent.flatMap((property): [StructuralProperty, PayloadValue][] => {
    if (property.kind === 'navigation' || initial[property.field] === undefined) return [];
    const value = payloadValueOf(initial[property.field], property);
    return value === undefined ? [] : [[property, value]];
  });
}
