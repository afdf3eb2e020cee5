import { storedPath, type EntityType, type NavigationProperty } from '../../edm/index.js';
import type { Pair, StoredRelation, Table } from './database.js';
import type { Layout } from './layout.js';

const nameIn = (table: Table, path: string): string => table.column(path)?.name ?? path;

const flipped = (pairs: readonly Pair[]): Pair[] => pairs.map(([from, to]) => [to, from]);

/** How the tables of a navigation property are joined, as its own side or that of its partner says. */
export function storedRelationOf(
  owner: EntityType,
  { field, type: target }: NavigationProperty,
  layout: Layout,
): StoredRelation | undefined {
  const partner =
    owner.links.get(field)?.partner ??
    [...target.links].find(([, link]) => link.partner === field && link.target === owner.class)?.[0];
  const own = relationFrom(owner, field, target, layout);
  if (own || partner === undefined) return own;
  const back = relationFrom(target, partner, owner, layout);
  if (!back?.junction) return back && { join: flipped(back.join) };
  return { join: flipped(back.junction.join), junction: { ...back.junction, join: flipped(back.join) } };
}

/** What the app declares comes first, then what the ORM knows, and last what a field's name suggests. */
function relationFrom(
  owner: EntityType,
  field: string,
  target: EntityType,
  layout: Layout,
): StoredRelation | undefined {
  const { entry, table, junctions } = layout.placeOf(owner);
  const far = layout.placeOf(target).table;
  const [junction, between] = [entry.junctions?.[field], junctions.get(field)];
  if (junction && between) {
    const side = (type: EntityType, own: Table, given: string | readonly string[]): Pair[] => {
      const names = [given].flat();
      if (names.length !== type.key.length)
        throw new Error(
          `The junction of ${owner.class.name}.${field} must name one column for each part of the key of ${type.class.name}.`,
        );
      return type.key.map((part, at) => [
        nameIn(own, storedPath(part).join('.')),
        nameIn(between, names[at] ?? ''),
      ]);
    };
    return {
      join: side(owner, table, junction.from),
      junction: { table: between.name, join: flipped(side(target, far, junction.to)) },
    };
  }

  const link = owner.links.get(field);
  if (!link) return undefined;
  const pairs = link.foreignKey.map(([from, to]): Pair => [nameIn(table, from), nameIn(far, to)]);
  if (link.isDeclared) return { join: pairs };
  const known = table.relation?.(link.storedAs);
  if (known?.target && known.target.join() !== far.name.join())
    throw new Error(
      `${owner.class.name}.${field} leads to ${target.class.name}, but its relation to the table '${known.target.join('.')}'.`,
    );
  if (known || link.isCollection) return known;
  const ways = [...owner.links.values()].filter((each) => each.target === link.target && !each.isCollection);
  const join = (ways.length === 1 ? table.foreignKeyTo?.(far) : undefined) ?? pairs;
  return join.length > 0 ? { join } : undefined;
}
