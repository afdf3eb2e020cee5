import type {
  ClassConvention,
  ClassDescription,
  FieldDescription,
} from '../description/class-description.js';
import { choices } from '../description/option-checks.js';
import type { Class } from '../model/model.js';

/** A class that stands in front of an ORM's. */
export interface Front {
  readonly class: Class;
  readonly storedClass: Class;
  /** All of its own fields, with what our decorators and the builder say of them. */
  readonly declared: ReadonlyMap<string, FieldDescription | undefined>;
}

/** What the ORM says of the stored class, told in the fields of the class in front of it. */
export function describeFront(orms: readonly ClassConvention[] = [], front: Front): ClassDescription[] {
  return orms.flatMap((orm) => describeThrough(orm, front) ?? []);
}

function describeThrough(orm: ClassConvention, front: Front): ClassDescription | undefined {
  const stored = orm.describe(front.storedClass);
  if (!stored) return undefined;
  const { declared } = front;
  const pathOf = (field: string): string => declared.get(field)?.storedAs ?? field;
  const inFront = (storedFields: readonly string[] = []): string[] =>
    storedFields.flatMap((name) => [...declared.keys()].find((field) => pathOf(field) === name) ?? []);

  const fields = new Map<string, FieldDescription>();
  for (const [field, said] of declared) {
    const place = `${front.class.name}.${field}`;
    if (!said && !stored.fields.has(field)) continue;
    const found = follow(front.storedClass, pathOf(field).split('.'), place, orm);
    const foreignKey = inFront(found.foreignKey);
    fields.set(field, {
      ...found,
      // Related and embedded entities may have classes in front of them too.
      ...(found.type?.kind === 'class' && { type: undefined, jsType: undefined }),
      foreignKey: foreignKey.length === found.foreignKey?.length ? foreignKey : [],
      partner: undefined,
      references: undefined,
      storedPartner: found.partner,
      storedReferences: found.references,
    });
  }
  const key = inFront(stored.key);
  return { fields, key: key.length === stored.key?.length ? key : [], storage: stored.storage };
}

function follow(
  owner: Class,
  path: readonly string[],
  place: string,
  orm: ClassConvention,
): FieldDescription {
  const [first = '', ...rest] = path;
  const fields = orm.describe(owner)?.fields;
  // The members of a JSON column are unknown to the ORM.
  if (!fields) return {};
  const found = fields.get(first);
  if (!found) {
    throw new Error(
      `${place} is stored as '${first}', which is no column or relation of ${owner.name}. ${choices(first, fields.keys())} Name the right one with the option 'storedAs'.`,
    );
  }
  if (rest.length === 0) return found;
  if (found.isRelation || found.isCollection || (found.type && found.type.kind !== 'class')) {
    throw new Error(
      `${place} is stored as '${path.join('.')}', but ${owner.name}.${first} is no embedded entity or JSON object. A path cannot go through it; for a relation, use a navigation property.`,
    );
  }
  const inner = found.type ? follow(found.type.class, rest, place, orm) : {};
  return { ...inner, excludedBy: found.excludedBy ?? inner.excludedBy };
}
