import type { Declarations } from '../builder/declarations.js';
import { libraryConventions } from '../conventions/library-conventions.js';
import { recorded } from '../decorators/recorded.js';
import {
  type ClassConvention,
  type ClassDescription,
  lineageOf,
  overlay,
} from '../description/class-description.js';
import type { Class } from '../model/model.js';
import { statedType } from './field-type.js';
import type { KnownClass, KnownField } from './known-class.js';
import { mergeFields } from './merge-fields.js';
import { presenceOf } from './model-version.js';

/** Looks classes up for one model. */
export class ClassCatalog {
  private readonly known = new Map<Class, KnownClass>();
  private readonly libraries = libraryConventions();

  constructor(private readonly model: Declarations) {}

  /** Whether the class is in this version, and not ignored. */
  exists(target: Class): boolean {
    const isIgnored = lineageOf(target).some((owner) => this.model.ignored.has(owner));
    return !isIgnored && presenceOf(this.model.options, target).exists;
  }

  get(target: Class): KnownClass {
    const known = this.known.get(target) ?? this.describe(target);
    this.known.set(target, known);
    return known;
  }

  /** The classes whose type this one's may derive from, the nearest first. No table derives from another. */
  possibleBases(target: Class): Class[] {
    const upwards = lineageOf(target).reverse();
    const tables = upwards.filter((owner) => this.stored(owner).storage === 'table');
    return upwards.slice(1, tables[1] && upwards.indexOf(tables[1]));
  }

  private describe(target: Class): KnownClass {
    const { types, options } = this.model;
    const lineage = lineageOf(target);
    const declaration = types.get(target);
    const name = declaration?.name ?? target.name;
    const { storage, derivedClasses, key: storedKey } = this.stored(target);
    const fields = mergeFields(this.model, target, {
      libraries: describeBy(this.libraries, target),
      orms: describeBy(options.conventions, target),
    });

    const baseClass = this.possibleBases(target).find((owner) => types.has(owner));
    const base = baseClass && this.get(baseClass);
    const candidates = [
      declaration?.key,
      base?.key,
      lineage.map((owner) => types.get(owner)?.key).findLast(Boolean),
      lineage
        .flatMap((owner) => recorded('odata:fields', owner))
        .flatMap(({ kind, field }) => (kind === 'key' ? field : [])),
      storedKey,
      keyByName([target.name, name], fields),
    ];
    const key = [...new Set(candidates.find((candidate) => candidate?.length))];
    const kind =
      declaration?.kind ?? base?.kind ?? (key.length > 0 && storage !== 'embedded' ? 'entity' : 'complex');

    return {
      class: target,
      name,
      kind,
      isAbstract: declaration?.isAbstract ?? false,
      key: kind === 'entity' ? key : [],
      fields,
      storage,
      derivedClasses,
      settings: lineage.flatMap((owner) => [
        recorded('odata:settings', owner),
        types.get(owner)?.settings ?? [],
      ]),
    };
  }

  private stored(target: Class): Partial<ClassDescription> {
    return overlay(describeBy(this.model.options.conventions, target));
  }
}

function describeBy(conventions: readonly ClassConvention[] | undefined, target: Class): ClassDescription[] {
  return conventions?.flatMap((convention) => convention.describe(target) ?? []) ?? [];
}

/** The one scalar field called `id` or `{type}Id`, in any case. With both, there is no telling. */
function keyByName(typeNames: readonly string[], fields: ReadonlyMap<string, KnownField>): string[] {
  const names = ['', ...typeNames].map((name) => `${name.toLowerCase()}id`);
  const matches = [...fields.values()].filter(
    (field) => names.includes(field.field.toLowerCase()) && statedType(field, true)?.kind !== 'class',
  );
  return matches.length === 1 ? matches.map(({ field }) => field) : [];
}
