import type { EntitySet, EntityType, NavigationProperty } from '../model/model.js';
import { checkIdentifier } from '../model/names.js';
import { navigationPaths } from '../model/property-paths.js';
import type { Discovery } from './discovery.js';
import type { Assembly, Drafts } from './structured-types.js';

export interface SetDraft extends EntitySet {
  readonly bindings: Map<NavigationProperty, EntitySet>;
}

/** Entity sets, singletons and contained sets, by name. */
export type Sets = ReadonlyMap<string, SetDraft>;

/** Their containment navigation properties are bound, and no others yet. */
export function createSets(discovery: Discovery, drafts: Drafts, { annotator, model }: Assembly): Sets {
  const sets = new Map<string, SetDraft>();
  function add(parts: Omit<EntitySet, 'bindings'>): SetDraft {
    const set = {
      ...parts,
      ...(model.options.keysAsSegments && { keysAsSegments: true }),
      ...((model.options.protocol ?? 'v4') !== 'v4' && { hasOldKeys: true }),
      bindings: new Map<NavigationProperty, EntitySet>(),
    };
    sets.set(set.name, set);
    return set;
  }

  for (const { kind, name, class: target, annotations } of discovery.sets) {
    const [what, call] = kind === 'set' ? ['an entity set', 'entitySet'] : ['a singleton', 'singleton'];
    checkIdentifier(name, `${what} of ${target.name}`, `Give ${call}() another.`);
    const type = drafts.of(target).type as EntityType;
    annotator.add(add({ kind, name, type }), `'${name}'`, annotations, type);
  }
  for (const target of discovery.reachedEntities) {
    const type = drafts.of(target).type as EntityType;
    let { name } = type;
    while (sets.has(name)) name += '_';
    if (nearestSets(type, sets).length === 0) add({ kind: 'set', name, type });
  }

  // The loop also visits the sets that it adds.
  for (const set of sets.values()) {
    for (const { path, property } of navigationPaths(set.type)) {
      if (!property.containsTarget) continue;
      if (set.bindings.has(property)) {
        throw new Error(
          `'${set.name}' reaches the contained entities of ${property.declaringType.class.name}.${property.field} by several ways, such as '${path}'. Give each way a complex type of its own.`,
        );
      }
      const recursive = containersOf(set).find(({ container }) => container?.property === property);
      const name = `${set.name}/${path}`;
      set.bindings.set(
        property,
        recursive ?? add({ kind: 'contained', name, type: property.type, container: { set, property } }),
      );
    }
  }
  return sets;
}

/** The set itself and those around it, the outermost last. */
export function containersOf(set: EntitySet): EntitySet[] {
  return [set, ...(set.container ? containersOf(set.container.set) : [])];
}

/** The entity sets of the type itself, or else those of the nearest base type that has any. */
export function nearestSets(type: EntityType | undefined, sets: Sets): EntitySet[] {
  if (!type) return [];
  const own = [...sets.values()].filter((set) => set.kind === 'set' && set.type === type);
  return own.length > 0 ? own : nearestSets(type.baseType, sets);
}
