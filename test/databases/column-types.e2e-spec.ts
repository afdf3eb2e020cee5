import { Column, type ColumnOptions, Entity, JoinColumn, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import { Property, type PrimitiveTypeName } from '../../libs/edm/index.js';
import { GUIDS } from './support/awkward-values.js';
import { describeOnEachDatabase, type Kind, useDatabase } from './support/databases.js';
import { outline, Service } from './support/service.js';

interface Case {
  type: PrimitiveTypeName;
  column: ColumnOptions;
  /** As payloads have them. */
  values: string[];
  /** As the column has them, if otherwise. */
  stored?: unknown[];
  literal?: (value: string) => string;
  /** Whether two tables can be joined by it. */
  joins?: boolean;
}

const quoted = (prefix: string) => (value: string) => `${prefix}'${value}'`;

function casesFor(kind: Kind): Record<string, Case> {
  const by = <const T>(sqlite: T, postgres: T, mariadb: T): T => ({ sqlite, postgres, mariadb })[kind];
  const timestamp: ColumnOptions = by(
    { type: 'datetime' },
    { type: 'timestamp' },
    { type: 'datetime', precision: 6 },
  );
  const stored = ['2024-03-09 23:59:59.999999', '2024-03-10 02:30:00.000001', '2024-03-11 00:00:00'];
  const decimal = { type: 'decimal', precision: 12, scale: 4 } as const;
  const fractions = ['-0.5', '0.1', '0.3'];
  const guids = GUIDS.slice(1, 4);
  const durations = ['-PT1H', 'PT0.5S', 'P1DT2H'];
  return {
    'a GUID': { type: 'Edm.Guid', column: { type: 'uuid' }, values: guids, joins: true },
    'a GUID as text': {
      type: 'Edm.Guid',
      column: { type: 'varchar' },
      values: guids,
      stored: guids.map((each) => each.toUpperCase()),
    },
    'a text as a GUID': { type: 'Edm.String', column: { type: 'uuid' }, values: guids, literal: quoted('') },
    'a text of fixed length': {
      type: 'Edm.String',
      column: by({ type: 'character' }, { type: 'char', length: 5 }, { type: 'char', length: 5 }),
      values: ['B', 'a', 'é😀'],
      literal: quoted(''),
      joins: true,
    },
    'a text as a number': {
      type: 'Edm.String',
      column: { type: 'int' },
      values: ['10', '2', '33'],
      stored: [10, 2, 33],
      literal: quoted(''),
    },
    'a number as text': {
      type: 'Edm.Int64',
      column: { type: 'varchar' },
      values: ['2', '10', '9007199254740993'],
    },
    'a decimal': { type: 'Edm.Decimal', column: decimal, values: fractions, joins: true },
    'a double as a decimal': { type: 'Edm.Double', column: decimal, values: fractions },
    'a decimal as a double': { type: 'Edm.Decimal', column: { type: 'double precision' }, values: fractions },
    'a single': { type: 'Edm.Double', column: { type: by('real', 'real', 'float') }, values: fractions },
    'a timestamp': {
      type: 'Edm.DateTimeOffset',
      column: timestamp,
      values: stored.map((each) => `${each.replace(' ', 'T')}Z`),
      stored,
      joins: true,
    },
    'a date as a timestamp': {
      type: 'Edm.Date',
      column: timestamp,
      values: stored.map((each) => each.slice(0, 10)),
      stored,
    },
    'a duration': {
      type: 'Edm.Duration',
      column: by({ type: 'text' }, { type: 'interval' }, { type: 'time', precision: 6 }),
      values: durations,
      stored: kind === 'sqlite' ? durations : ['-01:00:00', '00:00:00.5', '26:00:00'],
      literal: quoted('duration'),
    },
    bytes: {
      type: 'Edm.Binary',
      column: by({ type: 'blob' }, { type: 'bytea' }, { type: 'varbinary', length: 8 }),
      values: ['AA', 'AAA', '_w'],
      stored: [[0], [0, 0], [255]].map((each) => Buffer.from(each)),
      literal: quoted('binary'),
      joins: true,
    },
  };
}

function define({ type, column, joins }: Case) {
  @Entity('owner')
  class Owner {
    @PrimaryColumn('int') id!: number;
    @Property({ type }) @Column({ ...column, unique: joins }) value!: string;
    @OneToMany(() => Part, (part) => part.owner) parts!: object[];
  }

  @Entity('owner_part')
  class Part {
    @PrimaryColumn('int') id!: number;
    @ManyToOne(() => Owner, (owner) => owner.parts)
    @JoinColumn({ name: 'link', referencedColumnName: joins ? 'value' : 'id' })
    owner!: object;
  }
  return { Owners: Owner, Parts: Part };
}

describeOnEachDatabase('column types', (kind) => {
  for (const [name, each] of Object.entries(casesFor(kind))) {
    describe(name, () => {
      const { values, stored = values, literal = String, joins } = each;
      const sets = define(each);
      const objects = { Owners: values.map((value, id) => ({ id, value, parts: [{ id }] })) };
      const database = useDatabase(kind, { entities: Object.values(sets) }, async () => {
        await database.insert(
          'owner',
          stored.map((value, id) => ({ id, value })),
        );
        await database.insert(
          'owner_part',
          stored.map((value, id) => ({ id, link: joins ? value : id })),
        );
      });
      const service = new Service(database, sets);

      it('is read, compared, sorted and joined as in memory', async () => {
        const options = [
          ...['eq', 'ne', 'lt', 'le', 'gt', 'ge'].map(
            (operator) => `$filter=value ${operator} ${literal(values[1]!)}`,
          ),
          `$filter=value in (${values.slice(1).map(literal).join()})`,
          '$orderby=value desc&$expand=parts($top=1;$compute=$it/value as copy)',
          '$top=1&$expand=parts($compute=$it/value as copy)',
        ];
        for (const url of options.map((option) => `Owners?${option}`)) {
          expect([url, await service.rows(url)]).toEqual([url, outline(service.runInMemory(url, objects))]);
        }
      });
    });
  }
});
