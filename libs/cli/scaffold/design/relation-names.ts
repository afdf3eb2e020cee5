import type { ForeignKey, Table } from '../database/catalog.js';
import type { Entity } from './design.js';
import { inflected, plural, singular } from './inflection.js';
import { camelCase, Names, RESERVED_FIELDS, wordsOf } from './names.js';

/** What ends the name of a column that refers to something. */
const SUFFIXES = ['id', 'uuid', 'fk', 'key', 'code', 'no', 'number'];

/** Names each relation as a person would, among the fields that its entity has already. */
export class RelationNames {
  private readonly taken = new Map<Entity, Names>();

  /** `language_id` gives `language`, and `reports_to`, whose own field has that name, `reportsToEmployee`. */
  forward(owner: Entity, key: ForeignKey, target: Entity, hasTwin: boolean): string {
    const type = oneOf(target);
    const role = key.columns.length === 1 || hasTwin || owner === target ? roleOf(key, target) : type;
    const longer = role.join() === type.join() ? [...role, 'ref'] : [...role, ...type];
    return this.claim(owner, role, longer);
  }

  /** `films`, or `filmsByOriginalLanguage` where that would not say which. */
  inverse(
    entity: Entity,
    owner: Entity,
    key: ForeignKey,
    how: { isSingle: boolean; hasTwin: boolean },
  ): string {
    const role = roleOf(key, entity);
    const plain = how.isSingle ? oneOf(owner) : wordsOf(owner.setName);
    const longer = [...plain, 'by', ...role];
    if (owner === entity && role.join() === 'parent')
      return this.claim(entity, [how.isSingle ? 'child' : 'children'], longer);
    const isPlain = owner !== entity && (!how.hasTwin || role.join() === oneOf(entity).join());
    return isPlain ? this.claim(entity, plain, longer) : this.claim(entity, longer);
  }

  /** For the way through a junction table, which leaves it by `key`. */
  across(entity: Entity, junction: Table, key: ForeignKey, target: Entity): string {
    const role = key.columns.length === 1 ? roleOf(key, target) : oneOf(target);
    const isNoun = !/(ed|ing)$/.test(role.at(-1) ?? '');
    const many =
      role.join() === oneOf(target).join()
        ? wordsOf(target.setName)
        : isNoun
          ? inflected(role, plural)
          : role;
    return this.claim(entity, many, [...many, 'via', ...wordsOf(junction.name)]);
  }

  private claim(entity: Entity, ...wanted: readonly (readonly string[])[]): string {
    const names =
      this.taken.get(entity) ?? new Names([...RESERVED_FIELDS, ...entity.fields.map(({ name }) => name)]);
    this.taken.set(entity, names);
    return names.claim(...wanted.map((words) => camelCase(wordsOf(words.join(' ')))));
  }
}

function oneOf({ table, className }: Entity): string[] {
  const words = wordsOf(table.name);
  return words.length > 0 ? inflected(words, singular) : wordsOf(className);
}

function roleOf({ columns }: ForeignKey, target: Entity): string[] {
  const words = wordsOf(columns.at(-1) ?? '');
  const role = SUFFIXES.includes(words.at(-1) ?? '') ? words.slice(0, -1) : words;
  return role.length > 0 ? role : oneOf(target);
}
