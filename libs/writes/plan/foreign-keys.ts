import {
  type EntitySet,
  type EntityType,
  type NavigationProperty,
  ODataError,
  type ScalarProperty,
  type StructuredType,
  type Value,
} from '../../edm/index.js';
import type { PropertyPath, StoredEntity } from '../store.js';
import { navigationOf, type Write } from './write.js';

export function isSameValue({ type }: ScalarProperty, a: Value, b: Value): boolean {
  return a === null || b === null ? a === b : type.compare(a, b) === 0;
}

/**
 * A foreign key that is set as a plain property makes a link too, so its target must be as visible as that of a
 * bind. This remembers the keys before a change, since only those that change are looked up.
 */
export class ForeignKeys {
  private readonly keys: { readonly path: PropertyPath; readonly before: readonly Value[] }[];

  constructor(
    private readonly type: EntityType,
    private readonly entity: StoredEntity,
  ) {
    this.keys = constrainedIn(type).map((path) => ({ path, before: this.valuesAt(path) }));
  }

  /** `settled` are the navigation properties whose targets have been found by other means. */
  async requireTargets(write: Write, set: EntitySet, settled: readonly NavigationProperty[]): Promise<void> {
    for (const { path, before } of this.keys) {
      const navigation = navigationOf(path);
      const target = set.bindings.get(navigation);
      const values = this.valuesAt(path);
      const key = navigation.constraints.flatMap(({ referenced }, i) => {
        const value = values[i] ?? null;
        return value === null ? [] : [{ property: referenced, value }];
      });
      const isKept = key.every(({ property, value }, i) => isSameValue(property, value, before[i] ?? null));
      if (!target || key.length < values.length || isKept || settled.includes(navigation)) continue;
      if (target.kind === 'contained' || this.isItself(target === set, key)) continue;
      const id = { set: target, key };
      // Where policies hold on both sides, a key that is missing and one that is another's both lead out of bounds.
      const isFenced =
        (await write.sets.isRestricted(this.type)) &&
        !(await write.sets.find(id)) &&
        (await write.sets.isRestricted(target.type));
      if (isFenced)
        throw new ODataError(
          'OutsideOfSet',
          `${navigation.name} would refer to none of the ${target.name} that you can see.`,
        );
      await write.referenced(id, target, path);
    }
  }

  private isItself(isOwnSet: boolean, key: readonly { property: ScalarProperty; value: Value }[]): boolean {
    return (
      isOwnSet &&
      key.every(
        ({ property, value }) =>
          this.type.key.includes(property) && isSameValue(property, value, this.entity.valueOf([], property)),
      )
    );
  }

  private valuesAt(path: PropertyPath): Value[] {
    const owner = path.slice(0, -1);
    return navigationOf(path).constraints.map(({ property }) => this.entity.valueOf(owner, property));
  }
}

/** Notes the values that a link must not change, and gives a function that throws if one has changed. */
export function watch(
  entity: StoredEntity,
  properties: readonly ScalarProperty[],
  explain: (name: string) => string,
): () => void {
  const before = properties.map((property) => entity.valueOf([], property));
  return () => {
    const changed = properties.find(
      (property, i) => !isSameValue(property, before[i] ?? null, entity.valueOf([], property)),
    );
    if (changed) throw new ODataError('ConstraintViolated', explain(changed.name));
  };
}

function constrainedIn(type: StructuredType, path: PropertyPath = []): PropertyPath[] {
  return [...type.properties.values()].flatMap((property) => {
    if (property.kind === 'navigation') return property.constraints.length > 0 ? [[...path, property]] : [];
    const isInner = property.type.kind === 'complex' && !property.isCollection && !path.includes(property);
    return isInner ? constrainedIn(property.type, [...path, property]) : [];
  });
}
