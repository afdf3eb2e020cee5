import { type ForeignKey, isSameTable, pathOf, type Table } from '../database/catalog.js';
import type { Entity, Field, Join, Omission } from './design.js';
import type { Key } from './keys.js';
import { RelationNames } from './relation-names.js';

interface Link {
  readonly key: ForeignKey;
  readonly target: Entity;
  readonly joins: readonly Join[];
}

const isWithin = (some: readonly string[], all: readonly string[]): boolean =>
  some.every((name) => all.includes(name));

const isUnique = ({ primaryKey, uniqueKeys }: Table, columns: readonly string[]): boolean =>
  [primaryKey, ...uniqueKeys].some((key) => key.length > 0 && isWithin(key, columns));

/** A table that is nothing but two foreign keys to the keys of served tables, and that nothing refers to. */
export function isJunction(table: Table, tables: readonly Table[], keys: ReadonlyMap<Table, Key>): boolean {
  const { foreignKeys, columns } = table;
  const used = foreignKeys.flatMap((key) => key.columns);
  const leadsToKey = ({ target, references }: ForeignKey): boolean =>
    [...keys].some(
      ([other, key]) =>
        isSameTable(other, target) && isWithin(references, key.columns) && isWithin(key.columns, references),
    );
  return (
    foreignKeys.length === 2 &&
    new Set(used).size === used.length &&
    used.length === columns.length &&
    foreignKeys.every((key) => leadsToKey(key) && !isUnique(table, key.columns)) &&
    !tables.some((other) => other.foreignKeys.some(({ target }) => isSameTable(target, table)))
  );
}

/** Gives the foreign keys that have become no relation. */
export function addRelations(entities: readonly Entity[], junctions: readonly Table[]): Omission[] {
  const names = new RelationNames();
  const omissions: Omission[] = [];
  const links = entities.flatMap((owner) =>
    foreignKeysOf(owner.table).flatMap((key) => {
      const link = key.columns.every((name) => servedField(owner, name))
        ? linkOf(key, entities)
        : 'a column of it is not served';
      if (typeof link !== 'string') return { owner, ...link };
      const subject = `the relation from ${pathOf(owner.table)} (${key.columns.join(', ')})`;
      omissions.push({ subject, reason: link });
      return [];
    }),
  );

  // The sides that have the foreign key choose their names first.
  const named = links.map((link) => {
    const hasTwin = links.some(
      (other) => other !== link && other.owner === link.owner && other.target === link.target,
    );
    return { ...link, hasTwin, name: names.forward(link.owner, link.key, link.target, hasTwin) };
  });
  const inverses = named.map(({ owner, key, target, joins, hasTwin, name }) => {
    const isSingle = isUnique(owner.table, key.columns);
    const partner = names.inverse(target, owner, key, { isSingle, hasTwin });
    const isRequired = key.columns.every((column) => !servedField(owner, column)?.column.isNullable);
    const onDelete = ['CASCADE', 'SET NULL'].find((action) => action === key.onDelete);
    const kind = isSingle ? 'OneToOne' : 'ManyToOne';
    owner.relations.push({ kind, name, target, partner, joins, isRequired, onDelete });
    return [
      target,
      { kind: isSingle ? kind : 'OneToMany', name: partner, target: owner, partner: name },
    ] as const;
  });
  for (const [entity, relation] of inverses) entity.relations.push(relation);
  for (const table of junctions) addJunction(table, entities, names);
  adoptReferencedTypes(entities);
  return omissions;
}

/** In the order of their columns. A database lets the same one be declared twice. */
function foreignKeysOf({ foreignKeys, columns }: Table): ForeignKey[] {
  const place = (key: ForeignKey): number => columns.findIndex(({ name }) => name === key.columns.at(-1));
  const distinct = new Map(
    foreignKeys.map((key) => [JSON.stringify([key.columns, key.target, key.references]), key]),
  );
  return [...distinct.values()].sort((a, b) => place(a) - place(b));
}

function servedField({ fields }: Entity, name: string | undefined): Field | undefined {
  return fields.find(({ column, isHidden }) => column.name === name && !isHidden);
}

function linkOf(key: ForeignKey, entities: readonly Entity[]): Link | string {
  const target = entities.find(({ table }) => isSameTable(table, key.target));
  if (!target) return `${pathOf(key.target)} is not served`;
  const joins = key.columns.flatMap((column, i) => {
    const referenced = servedField(target, key.references[i]);
    return referenced ? { column, referenced } : [];
  });
  if (joins.length < key.columns.length) return `what it refers to in ${pathOf(key.target)} is not served`;
  const ownKey = target.fields.filter(({ isKey }) => isKey).map(({ column }) => column.name);
  // MariaDB asks only for an index, and SQLite for nothing.
  if (!isUnique(target.table, key.references) && !isWithin(ownKey, key.references))
    return `what it refers to in ${pathOf(key.target)} is not unique`;
  return { key, target, joins };
}

function addJunction(table: Table, entities: readonly Entity[], names: RelationNames): void {
  const [near, far] = foreignKeysOf(table).map((key): Link => {
    const target = entities.find((entity) => isSameTable(entity.table, key.target)) as Entity;
    const joins = key.columns.map((column, i) => ({
      column,
      referenced: servedField(target, key.references[i]) as Field,
    }));
    return { key, target, joins };
  }) as [Link, Link];
  const name = names.across(near.target, table, far.key, far.target);
  const partner = names.across(far.target, table, near.key, near.target);
  const mayRepeat = !isUnique(table, [...near.key.columns, ...far.key.columns]);
  const junction = { table, near: near.joins, far: far.joins, mayRepeat };
  near.target.relations.push({ kind: 'ManyToMany', name, target: far.target, partner, junction });
  far.target.relations.push({ kind: 'ManyToMany', name: partner, target: near.target, partner: name });
}

/** TypeORM gives a join column the type that it refers to, and then refuses a length which that type cannot have. */
function adoptReferencedTypes(entities: readonly Entity[]): void {
  const sources = new Map<Field | undefined, Field>();
  for (const entity of entities) {
    for (const { column, referenced } of entity.relations.flatMap(({ joins = [] }) => joins))
      sources.set(servedField(entity, column), referenced);
  }
  for (const field of entities.flatMap(({ fields }) => fields)) {
    const chain = new Set([field]);
    for (const each of chain) chain.add(sources.get(each) ?? each);
    const { type } = [...chain].at(-1) ?? field;
    if (type.name !== field.type.name) field.type = type;
  }
}
