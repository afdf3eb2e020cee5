import type { SqlTransformer } from '../../sql/index.js';
import type { Pair, StoredRelation, Table } from '../tables/database.js';
import type { Block, Field } from './schema.js';

export interface Schema {
  readonly blocks: ReadonlyMap<string, Block>;
  /** On PostgreSQL, that of a model which names none. */
  readonly defaultSchema: string | undefined;
  /** Whether a `DateTime` may be kept as a number. */
  readonly hasEpochs: boolean;
  /** The client's option `omit`. */
  readonly omit: Readonly<Record<string, Readonly<Record<string, boolean>> | undefined>>;
}

export function tableOf(name: string, schema: Schema): Table {
  const model = schema.blocks.get(name);
  if (!model || model.kind === 'enum')
    throw new TypeError(`prismaData names the model '${name}', which the schema lacks.`);
  const fields = [...model.fields.values()];
  const omitted = schema.omit[name.charAt(0).toLowerCase() + name.slice(1)] ?? {};
  return {
    name: qualified(model.table, model, schema),
    omitted: fields.flatMap((field) => (omitted[field.name] ? field.column : [])),
    junctions: fields.flatMap((field) => {
      const junction = relationOf(model, field, schema)?.junction;
      return junction ? [junction.table] : [];
    }),
    column(path) {
      const field = model.fields.get(path);
      const type = field && schema.blocks.get(field.type);
      if (!field || (type && type.kind !== 'enum')) return undefined;
      const epoch = schema.hasEpochs && field.type === 'DateTime' ? 'milliseconds' : undefined;
      return { name: field.column, epoch, transformer: type && renaming(type) };
    },
    relation(path) {
      const field = model.fields.get(path);
      return field && relationOf(model, field, schema);
    },
  };
}

function qualified(table: string, model: Block, { defaultSchema }: Schema): string[] {
  return [model.schema ?? defaultSchema ?? [], table].flat();
}

/** For an enum whose values have `@map`. */
function renaming({ fields }: Block): SqlTransformer | undefined {
  const values = [...fields.values()];
  if (values.every(({ name, column }) => name === column)) return undefined;
  const by = (given: 'name' | 'column', wanted: 'name' | 'column') =>
    function rename(value: unknown): unknown {
      return Array.isArray(value)
        ? value.map(rename)
        : (values.find((each) => each[given] === value)?.[wanted] ?? null);
    };
  return { from: by('column', 'name'), to: by('name', 'column') };
}

function relationOf(model: Block, field: Field, schema: Schema): StoredRelation | undefined {
  const target = schema.blocks.get(field.type);
  const back = [...(target?.fields.values() ?? [])].find(
    (each) => each !== field && each.type === model.name && each.relationName === field.relationName,
  );
  if (!target || !back) return undefined;
  const pairs = (from: readonly string[], to: readonly string[]): Pair[] =>
    from.map((name, at) => [
      model.fields.get(name)?.column ?? '',
      target.fields.get(to[at] ?? '')?.column ?? '',
    ]);
  const far = qualified(target.table, target, schema);
  if (field.fields.length > 0) return { join: pairs(field.fields, field.references), target: far };
  if (back.fields.length > 0) return { join: pairs(back.references, back.fields), target: far };

  // An implicit many-to-many relation. Column A holds the side whose model, or else whose field, sorts first.
  const isFirst = model === target ? field.name < back.name : model.name < target.name;
  const [first, second] = isFirst ? [model, target] : [target, model];
  const idOf = ({ fields }: Block): string => [...fields.values()].find(({ isId }) => isId)?.column ?? '';
  return {
    target: far,
    join: [[idOf(model), isFirst ? 'A' : 'B']],
    junction: {
      table: qualified(`_${field.relationName ?? `${first.name}To${second.name}`}`, first, schema),
      join: [[isFirst ? 'B' : 'A', idOf(target)]],
    },
  };
}
