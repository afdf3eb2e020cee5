import type { Declarations } from '../builder/declarations.js';
import { libraryConventions } from '../conventions/library-conventions.js';
import { recorded } from '../decorators/recorded.js';
import { describeBy, lineageOf, overlay, type ClassDescription } from '../description/class-description.js';
import { checkStatement, checkSubclass, type TypeStatement } from '../description/type-options.js';
import { memoized } from '../memoized.js';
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
  readonly possibleBases = memoized((target: Class): readonly Class[] => {
    const upwards = lineageOf(target).reverse();
    if (upwards.length === 1) return [];
    const tables = upwards.filter((owner) => this.stored(owner).storage === 'table');
    return upwards.slice(1, tables[1] && upwards.indexOf(tables[1]));
  });

  private describe(target: Class): KnownClass {
    const { types } = this.model;
    const lineage = lineageOf(target);
    const declaration = types.get(target);
    const own = this.statementsOn(target);
    const all = lineage.flatMap((owner) => this.statementsOn(owner));
    const said = overlay(own.map(({ options }) => options));
    const name = said.name ?? target.name;
    const storedClass = all.findLast((statement) => statement.storedClass)?.storedClass;
    const { fields, stored } = mergeFields(
      this.model,
      target,
      storedClass,
      describeBy(this.libraries, target),
    );
    const { storage, derivedClasses = [], key: storedKey } = stored;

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
      declaration?.kind ??
      own.findLast((statement) => statement.kind)?.kind ??
      base?.kind ??
      all.findLast((statement) => statement.kind)?.kind ??
      (key.length > 0 && storage !== 'embedded' ? 'entity' : 'complex');
    const etags = all.flatMap(({ options }) => options?.etag ?? []);

    return {
      class: target,
      name,
      kind,
      isAbstract: said.abstract ?? false,
      key: kind === 'entity' ? key : [],
      alternateKeys: all.flatMap(({ options }) => options?.alternateKeys ?? []).map((one) => [one].flat()),
      etag: etags.length > 0 ? overlay(etags.filter((etag) => etag !== true)) : undefined,
      storedClass,
      annotations: own.flatMap(({ options }) => options ?? []),
      fields,
      storage,
      derivedClasses: [
        ...derivedClasses,
        ...(said.derivedTypes?.() ?? []).map((one) => checkSubclass(one, target)),
      ],
      settings: lineage.flatMap((owner) => [
        recorded('odata:settings', owner),
        types.get(owner)?.settings ?? [],
      ]),
    };
  }

  private stored(target: Class): Partial<ClassDescription> {
    const storedClass = this.statementsOn(target).findLast((one) => one.storedClass)?.storedClass;
    return overlay(describeBy(this.model.options.conventions, storedClass ?? target));
  }

  /** What decorators and then the builder say of this very class. */
  private statementsOn(owner: Class): TypeStatement[] {
    const statements = [...recorded('odata:type', owner), ...(this.model.types.get(owner)?.statements ?? [])];
    for (const statement of statements) checkStatement(owner, statement);
    return statements;
  }
}

/** The one scalar field called `id` or `{type}Id`, in any case. With both, there is no telling. */
function keyByName(typeNames: readonly string[], fields: ReadonlyMap<string, KnownField>): string[] {
  const names = ['', ...typeNames].map((name) => `${name.toLowerCase()}id`);
  const matches = [...fields.values()].filter(
    (field) => names.includes(field.field.toLowerCase()) && statedType(field, true)?.kind !== 'class',
  );
  return matches.length === 1 ? matches.map(({ field }) => field) : [];
}
