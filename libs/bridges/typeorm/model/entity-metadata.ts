import type { ColumnOptions, EntitySchema, getMetadataArgsStorage } from 'typeorm';
import { lineageOf, memoized, type Class } from '../../../edm/index.js';
import { readEntitySchemas } from './entity-schemas.js';

type Storage = ReturnType<typeof getMetadataArgsStorage>;

/** The part of what TypeORM's decorators record that bears on a model. */
export type MetadataArgs = Pick<
  Storage,
  'tables' | 'columns' | 'generations' | 'relations' | 'joinColumns' | 'embeddeds' | 'inheritances'
>;

export type RelationArgs = MetadataArgs['relations'][number];

export interface Column {
  readonly field: string;
  readonly mode: MetadataArgs['columns'][number]['mode'];
  readonly options: ColumnOptions;
  /** What TypeScript reports for the field. */
  readonly reflectedType: unknown;
  readonly generation: string | undefined;
  readonly isDiscriminator: boolean;
  /** Only some rows of the table have it: it belongs to a child in single-table inheritance. */
  readonly isOfChild: boolean;
}

/** Answers from the raw records, since TypeORM builds its own metadata only once it has a connection. */
export class EntityMetadata {
  private readonly sources: readonly MetadataArgs[];
  private readonly schemas: readonly EntitySchema[];

  constructor(private readonly entities: readonly unknown[]) {
    const { typeormMetadataArgsStorage: recorded } = globalThis as { typeormMetadataArgsStorage?: Storage };
    this.schemas = entities.filter(isEntitySchema);
    this.sources = [readEntitySchemas(this.schemas), ...(recorded ? [recorded] : [])];
  }

  all<K extends keyof MetadataArgs>(kind: K): MetadataArgs[K][number][] {
    return ([] as MetadataArgs[K][number][]).concat(...this.sources.map((source) => source[kind]));
  }

  /** The records of a class and of those it extends, the most distant first. */
  of<K extends keyof MetadataArgs>(kind: K, target: Class): MetadataArgs[K][number][] {
    const records: MetadataArgs[K][number][] = [];
    for (const owner of lineageOf(target))
      for (const source of this.sources)
        records.push(...recordsOf<MetadataArgs[K][number]>(source[kind], owner));
    return records;
  }

  tableType(target: unknown): string | undefined {
    return this.sources.map(({ tables }) => recordsOf(tables, target)[0]).find(Boolean)?.type;
  }

  columns(target: Class): Column[] {
    const records = this.of('columns', target);
    const generations = this.of('generations', target);
    const discriminator = this.of('inheritances', target).at(-1)?.column;
    return [...new Set(records.map(({ propertyName }) => propertyName))].flatMap((field) => {
      // TypeORM goes by the first declaration, but none that hides the column may be lost.
      const declarations = records.filter(({ propertyName }) => propertyName === field);
      const select = declarations.every(({ options }) => options.select !== false);
      return declarations.slice(0, 1).map(({ mode, options, target: owner }) => ({
        field,
        mode,
        options: { ...options, select },
        reflectedType: Reflect.getMetadata('design:type', target.prototype as object, field) as unknown,
        generation: generations.find(({ propertyName }) => propertyName === field)?.strategy,
        isDiscriminator: discriminator !== undefined && (discriminator.name ?? 'type') === field,
        isOfChild: this.tableType(owner) === 'entity-child',
      }));
    });
  }

  /** The classes that a relation or an embedded entity may mean. A name can fit none, or several. */
  classesOf(reference: unknown): Class[] {
    const given: unknown = typeof reference === 'function' ? (reference as () => unknown)() : reference;
    const target = isEntitySchema(given) ? (given.options.target ?? given.options.name) : given;
    if (typeof target === 'function') return [target as Class];
    const bySchema = this.schemas.find(({ options }) => options.name === target)?.options.target;
    if (bySchema) return [bySchema as Class];
    const named = this.all('tables').flatMap((table) =>
      typeof table.target === 'function' && [table.target.name, table.name].includes(String(target))
        ? (table.target as Class)
        : [],
    );
    const listed = named.filter((candidate) => this.entities.includes(candidate));
    return listed.length > 0 ? listed : named;
  }
}

const indexOf = memoized<object, { length: number; byTarget: Map<unknown, unknown[]> }>(() => ({
  length: 0,
  byTarget: new Map(),
}));

/** TypeORM has one list for all classes, which only grows. */
function recordsOf<T extends { readonly target?: unknown }>(
  records: readonly T[],
  target: unknown,
): readonly T[] {
  if (records.length === 0) return records;
  const index = indexOf(records);
  for (; index.length < records.length; index.length++) {
    const record = records[index.length] as T;
    index.byTarget.set(record.target, [...(index.byTarget.get(record.target) ?? []), record]);
  }
  return (index.byTarget.get(target) ?? []) as T[];
}

function isEntitySchema(value: unknown): value is EntitySchema {
  return (
    typeof value === 'object' &&
    value !== null &&
    Reflect.get(value, '@instanceof') === Symbol.for('EntitySchema')
  );
}
