import type { SetDeclaration } from '../builder/declarations.js';
import { choices } from '../description/option-checks.js';
import { type EntitySet, isOfType, type NavigationProperty, propertyByField } from '../model/model.js';
import { navigationPaths, type PropertyPath } from '../model/property-paths.js';
import type { ClassCatalog } from './class-catalog.js';
import type { Discovery } from './discovery.js';
import { containersOf, nearestSets, type Sets } from './entity-sets.js';
import { statedType } from './field-type.js';
import { fieldOf } from './known-class.js';
import type { Drafts } from './structured-types.js';

/** Gives each navigation property of each set its target. What a root declares holds in all that it contains. */
export function bindSets(sets: Sets, discovery: Discovery, drafts: Drafts, catalog: ClassCatalog): void {
  for (const root of discovery.sets)
    for (const binding of root.bindings) checkBinding(binding, root, catalog);
  for (const set of sets.values()) {
    const root = containersOf(set).at(-1) ?? set;
    const declared = discovery.sets.find(({ name }) => name === root.name)?.bindings ?? [];
    for (const path of navigationPaths(set.type)) {
      const { property } = path;
      if (property.containsTarget) continue;
      const binding = declared.findLast(
        ({ owner, field }) =>
          discovery.shapes.has(owner) && propertyByField(drafts.of(owner).type, field) === property,
      );
      const target =
        containerReachedBy(property, set) ?? (binding && namedSet(binding.target, property, set, sets));
      set.bindings.set(property, target ?? onlySet(path, set, root, sets));
    }
  }
}

function containerReachedBy(navigation: NavigationProperty, { container }: EntitySet): EntitySet | undefined {
  if (!container) return undefined;
  const { property, set } = container;
  return property.partner === navigation || navigation.partner === property ? set : undefined;
}

function checkBinding(
  { owner, field }: SetDeclaration['bindings'][number],
  set: SetDeclaration,
  catalog: ClassCatalog,
): void {
  const subject = `bind() on the ${set.kind === 'set' ? 'entity set' : 'singleton'} '${set.name}'`;
  const known = fieldOf(catalog.get(owner), field, subject);
  const type = statedType(known, false);
  if (type?.kind !== 'class' || catalog.get(type.class).kind !== 'entity') {
    throw new Error(
      `${subject} names ${owner.name}.${field}, which is no navigation property. Add @Navigation() to it.`,
    );
  }
  if (known.contained) {
    throw new Error(
      `${subject} names ${owner.name}.${field}, which contains its entities. Remove the binding.`,
    );
  }
}

/** CSDL, section 13.4.2: a path to a target goes through single entities only. */
function isAddressable({ container }: EntitySet): boolean {
  if (!container) return true;
  return holdsOne(container.set) && isAddressable(container.set);
}

function holdsOne({ kind, container }: EntitySet): boolean {
  return kind === 'singleton' || container?.property.isCollection === false;
}

function namedSet(name: string, navigation: NavigationProperty, from: EntitySet, sets: Sets): EntitySet {
  const fitting = [...sets.values()].filter(
    (set) =>
      isOfType(navigation.type, set.type) &&
      isAddressable(set) &&
      !(navigation.isCollection && holdsOne(set)),
  );
  const target = fitting.find((set) => set.name === name || fieldPathOf(set) === name);
  if (target) return target;
  throw new Error(
    `'${from.name}' binds '${navigation.field}' to '${name}', which is no entity set of ${navigation.type.class.name}. ${choices(name, fitting.map(fieldPathOf))}`,
  );
}

/** The name of a set in class fields, which is the same in every version. */
function fieldPathOf({ name, container }: EntitySet): string {
  return container ? `${fieldPathOf(container.set)}/${container.property.field}` : name;
}

function onlySet(
  { property, owner }: PropertyPath<NavigationProperty>,
  from: EntitySet,
  root: EntitySet,
  sets: Sets,
): EntitySet {
  const candidates = nearestSets(property.type, sets);
  const [first] = candidates;
  if (first && candidates.length === 1) return first;
  const place = `${property.declaringType.class.name}.${property.field}`;
  const start = `builder.${root.kind === 'set' ? 'entitySet' : 'singleton'}('${root.name}', ${root.type.class.name})`;
  const call = `${start}.bind(${owner === root.type ? '' : `${owner.class.name}, `}'${property.field}'`;
  throw new Error(
    first
      ? `From '${from.name}', ${place} could lead to ${candidates.map((set) => `'${set.name}'`).join(' or ')}. Choose with ${call}, '${first.name}').`
      : `${place} leads to ${property.type.class.name}, which is in no entity set. Add one with builder.entitySet(), or name its place with ${call}, …).`,
  );
}
