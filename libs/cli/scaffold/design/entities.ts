import { capitalised, isIdentifier } from '../../../edm/index.js';
import { type Catalog, type ListedTable, pathOf, type Table } from '../database/catalog.js';
import type { Design, Entity, Field, Omission } from './design.js';
import { inflected, plural, singular } from './inflection.js';
import { type Key, keyOf, looksSecret } from './keys.js';
import { camelCase, Names, pascalCase, RESERVED_CLASSES, RESERVED_FIELDS, wordsOf } from './names.js';
import { addRelations, isJunction } from './relations.js';
import type { Selected } from './selection.js';

/** Decides what the selected tables become. */
export async function designEntities(selected: readonly Selected[], catalog: Catalog): Promise<Design> {
  const omissions: Omission[] = [];
  const keys = new Map<Table, Key | string>();
  for (const { table: listed, isNamed } of selected) {
    const structure = await catalog.describe(listed);
    if (typeof structure === 'string') {
      omissions.push({ subject: pathOf(listed), reason: structure });
      continue;
    }
    const table = { ...listed, ...structure };
    keys.set(table, await keyOf(table, isNamed, catalog));
  }

  const tables = [...keys.keys()];
  const keyed = new Map([...keys].filter((entry): entry is [Table, Key] => typeof entry[1] !== 'string'));
  const junctions = tables.filter((table) => isJunction(table, tables, keyed));
  const [classes, sets] = [new Names(RESERVED_CLASSES), new Names(['EntitySet', 'OData'])];
  const entities: Entity[] = [];
  for (const [table, key] of keys) {
    if (junctions.includes(table)) continue;
    if (typeof key === 'string') omissions.push({ subject: pathOf(table), reason: key });
    else {
      const fields = fieldsOf(table, key, omissions);
      entities.push({
        table,
        ...namesOf(table, classes, sets),
        fields,
        relations: [],
        isKeyAssumed: key.isAssumed,
      });
    }
  }
  omissions.push(...addRelations(entities, junctions));
  nameEnums(entities);
  return { entities, omissions };
}

function namesOf(table: ListedTable, classes: Names, sets: Names): Pick<Entity, 'className' | 'setName'> {
  const words = wordsOf(table.name);
  const one = words.length > 0 ? inflected(words, singular) : ['table'];
  // A name that is plural already stays as its author spelt it.
  const many = words.length > 0 && one.at(-1) !== words.at(-1) ? words : inflected(one, plural);
  const qualifier = wordsOf(table.schema ?? '').slice(0, 1);
  const [className, setName] = [pascalCase(one), pascalCase(many)];
  return {
    className: RESERVED_CLASSES.includes(className)
      ? classes.claim(`${className}Entity`)
      : classes.claim(className, pascalCase([...qualifier, ...one])),
    setName: sets.claim(setName, pascalCase([...qualifier, ...many])),
  };
}

function fieldsOf(table: Table, key: Key, omissions: Omission[]): Field[] {
  const names = new Names(RESERVED_FIELDS);
  return table.columns.flatMap((column): Field[] => {
    const omit = (reason: string): [] => {
      omissions.push({ subject: `${pathOf(table)}.${column.name}`, reason });
      return [];
    };
    if ('fault' in column.type) return omit(column.type.fault);
    if (column.name === '') return omit('TypeORM cannot use a column with no name');
    const isKey = key.columns.includes(column.name);
    const isHidden = !isKey && looksSecret(column);
    if (isHidden) omit('it looks like a secret, so its field has select: false');
    const words = wordsOf(column.name);
    const wanted = words.length > 0 ? camelCase(words) : 'column';
    const name = names.claim(RESERVED_FIELDS.includes(wanted) ? `${wanted}Value` : wanted);
    return [{ name, column, type: column.type, isKey, isHidden }];
  });
}

/** The library calls the enum of `Order.status` `OrderStatus`, which may well be a table too. */
function nameEnums(entities: readonly Entity[]): void {
  const types = new Names(entities.map(({ className }) => className));
  for (const { className, fields } of entities) {
    for (const field of fields.filter(({ type }) => type.labels?.every(isIdentifier))) {
      const usual = className + capitalised(field.name);
      const name = isIdentifier(`${usual}Enum00`)
        ? types.claim(usual, `${usual}Enum`)
        : types.claim(`${capitalised(field.name)}Enum`);
      if (name !== usual) field.enumName = name;
    }
  }
}
