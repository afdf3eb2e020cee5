import type { QuerySettings } from '../model/query-settings.js';
import { compileSettings, type SettingLayers } from '../settings/compile-settings.js';
import type { ClassCatalog } from './class-catalog.js';
import { statedType, type TypedField } from './field-type.js';
import { fieldOf, type KnownClass } from './known-class.js';

export function typeSettings(known: KnownClass, catalog: ClassCatalog): QuerySettings | undefined {
  return compileSettings(known.class.name, layersOn(known, undefined), fieldChecker(known, catalog));
}

export function propertySettings(
  owner: KnownClass,
  field: TypedField,
  catalog: ClassCatalog,
): QuerySettings | undefined {
  const layers = layersOn(owner, field.field);
  const target = field.type.kind === 'class' ? catalog.get(field.type.class) : undefined;
  for (const { kind } of layers.flat()) {
    const isForCollections = kind === 'page' || kind === 'count';
    if (isForCollections && !field.isCollection) {
      throw new Error(
        `${field.place} has a ${kind} setting, but is no collection. Move the setting to a class or a collection.`,
      );
    }
    if (!isForCollections && !target) {
      throw new Error(
        `${field.place} has a ${kind} setting, which governs the properties reached through it, but it has none. Name the field in a setting on ${owner.class.name}, or ban it with an option such as @Property({ filterable: false }).`,
      );
    }
  }
  return compileSettings(field.place, layers, fieldChecker(target ?? owner, catalog));
}

function layersOn({ settings }: KnownClass, field: string | undefined): SettingLayers {
  return settings.map((layer) => layer.filter((setting) => setting.field === field));
}

/** A setting may name a field that this version lacks. */
function fieldChecker(known: KnownClass, catalog: ClassCatalog) {
  return (name: string, kind: string, setting: string): void => {
    const type = statedType(fieldOf(known, name, setting), false);
    if (kind === 'expand' && (type?.kind !== 'class' || catalog.get(type.class).kind !== 'entity')) {
      throw new Error(
        `${setting} names '${name}', which is no navigation property. Remove it from the setting.`,
      );
    }
  };
}
