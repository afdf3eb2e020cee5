import type { SetDeclaration } from '../builder/declarations.js';
import { choices } from '../description/option-checks.js';
import {
  type EntitySet,
  type EntityType,
  isOfType,
  type NavigationProperty,
  propertyByField,
} from '../model/model.js';
import { checkIdentifier } from '../model/names.js';
import { navigationPaths } from '../model/property-paths.js';
import type { ClassCatalog } from './class-catalog.js';
import type { Discovery } from './discovery.js';
import { statedType } from './field-type.js';
import { fieldOf } from './known-class.js';
import type { Drafts } from './structured-types.js';

type Sets = ReadonlyMap<string, EntitySet>;

export function createEntitySets(discovery: Discovery, drafts: Drafts, catalog: ClassCatalog): Sets {
  const sets = new Map<string, EntitySet & { bindings: Map<NavigationProperty, EntitySet> }>();
  const add = (name: string, type: EntityType): unknown =>
    sets.set(name, { kind: 'set', name, type, bindings: new Map() });

  for (const { name, class: target } of discovery.sets) {
    checkIdentifier(name, `an entity set of ${target.name}`, 'Give entitySet() another.');
    add(name, drafts.of(target).type as EntityType);
  }
  for (const target of discovery.reachedEntities) {
    const type = drafts.of(target).type as EntityType;
    let { name } = type;
    while (sets.has(name)) name += '_';
    if (nearestSets(type, sets).length === 0) add(name, type);
  }

  for (const set of sets.values()) {
    const declared = discovery.sets.find(({ name }) => name === set.name)?.bindings ?? [];
    for (const binding of declared) checkBinding(binding, set, catalog);
    for (const { property, owner } of navigationPaths(set.type)) {
      const binding = declared.findLast(({ owner: target, field }) => {
        return discovery.shapes.has(target) && propertyByField(drafts.of(target).type, field) === property;
      });
      const call = `bind(${owner === set.type ? '' : `${owner.class.name}, `}'${property.field}'`;
      set.bindings.set(
        property,
        binding ? namedSet(binding.target, property, set, sets) : onlySet(property, set, sets, call),
      );
    }
  }
  return sets;
}

function checkBinding(
  { owner, field }: SetDeclaration['bindings'][number],
  set: EntitySet,
  catalog: ClassCatalog,
): void {
  const subject = `bind() on the entity set '${set.name}'`;
  const known = catalog.get(owner);
  const type = statedType(fieldOf(known, field, subject), false);
  if (type?.kind !== 'class' || catalog.get(type.class).kind !== 'entity') {
    throw new Error(
      `${subject} names ${owner.name}.${field}, which is no navigation property. Add @Navigation() to it.`,
    );
  }
}

function namedSet(name: string, navigation: NavigationProperty, from: EntitySet, sets: Sets): EntitySet {
  const fitting = [...sets.values()].filter((set) => isOfType(navigation.type, set.type));
  const target = fitting.find((set) => set.name === name);
  if (target) return target;
  throw new Error(
    `'${from.name}' binds '${navigation.field}' to '${name}', which is no entity set of ${navigation.type.class.name}. ${choices(
      name,
      fitting.map((set) => set.name),
    )}`,
  );
}

function onlySet(navigation: NavigationProperty, from: EntitySet, sets: Sets, call: string): EntitySet {
  const candidates = nearestSets(navigation.type, sets);
  const [first] = candidates;
  if (first && candidates.length === 1) return first;
  const { name } = navigation.type.class;
  const place = `${navigation.declaringType.class.name}.${navigation.field}`;
  throw new Error(
    first
      ? `From '${from.name}', ${place} could lead to ${candidates.map((set) => `'${set.name}'`).join(' or ')}. Choose with builder.entitySet('${from.name}', ${from.type.class.name}).${call}, '${first.name}').`
      : `${place} leads to ${name}, which is in no entity set. Add one with builder.entitySet().`,
  );
}

/** The sets of the type itself, or else those of the nearest base type that has any. */
function nearestSets(type: EntityType | undefined, sets: Sets): EntitySet[] {
  if (!type) return [];
  const own = [...sets.values()].filter((set) => set.type === type);
  return own.length > 0 ? own : nearestSets(type.baseType, sets);
}
