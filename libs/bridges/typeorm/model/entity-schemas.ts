import type { EntitySchema } from 'typeorm';
import type { MetadataArgs } from './entity-metadata.js';

type Options = EntitySchema['options'];

const MODES = [
  ['createDate', 'createDate'],
  ['updateDate', 'updateDate'],
  ['deleteDate', 'deleteDate'],
  ['version', 'version'],
  ['treeLevel', 'treeLevel'],
  ['virtualProperty', 'virtual-property'],
] as const;

/** Restates schemas as the records that decorators would have made. */
export function readEntitySchemas(schemas: readonly EntitySchema[]): MetadataArgs {
  const args: MetadataArgs = {
    tables: [],
    columns: [],
    generations: [],
    relations: [],
    joinColumns: [],
    embeddeds: [],
    inheritances: [],
  };
  for (const { options } of schemas) {
    const target = options.target ?? options.name;
    args.tables.push({ target, name: options.tableName, type: options.type ?? 'regular' });
    const column = options.inheritance?.column;
    if (column)
      args.inheritances.push({
        target,
        pattern: 'STI',
        column: typeof column === 'string' ? { name: column } : column,
      });
    readMembers(options, args);
  }
  return args;
}

function readMembers(options: Options, args: MetadataArgs): void {
  const target = options.target ?? options.name;

  for (const [propertyName, column] of defined(options.columns)) {
    const mode = MODES.find(([flag]) => column[flag])?.[1] ?? 'regular';
    args.columns.push({ target, propertyName, mode, options: column });
    const { generated } = column;
    if (generated)
      args.generations.push({
        target,
        propertyName,
        strategy: generated === 'uuid' ? generated : 'increment',
      });
  }

  for (const [propertyName, relation] of defined(options.relations)) {
    args.relations.push({
      target,
      propertyName,
      isLazy: relation.lazy ?? false,
      relationType: relation.type,
      type: relation.target,
      inverseSideProperty: relation.inverseSide,
      isTreeParent: relation.treeParent,
      isTreeChildren: relation.treeChildren,
      options: { nullable: relation.nullable, onDelete: relation.onDelete },
    });
    for (const joinColumn of [relation.joinColumn ?? []].flat()) {
      if (joinColumn)
        args.joinColumns.push({ target, propertyName, ...(joinColumn === true ? {} : joinColumn) });
    }
  }

  for (const [propertyName, { schema, array = false }] of defined(options.embeddeds)) {
    const embedded = schema.options;
    args.embeddeds.push({
      target,
      propertyName,
      isArray: array,
      type: () => embedded.target ?? embedded.name,
    });
    readMembers(embedded, args);
  }
}

function defined<T>(members: Readonly<Record<string, T | undefined>> | undefined): [string, T][] {
  return Object.entries(members ?? {}).filter((entry): entry is [string, T] => entry[1] !== undefined);
}
