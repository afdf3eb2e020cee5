import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { sameConnection } from '../../sql/index.js';
import { sqlSourceOf } from '../index.js';
import { typeormData } from './index.js';

@Entity()
class Note {
  @PrimaryColumn() id!: number;
  @Column() text!: string;
}

const create = () => new DataSource({ type: 'better-sqlite3', database: ':memory:', entities: [Note] });
const contextFor = (tenant = '') => ({ request: undefined, params: { tenant }, apiVersion: undefined });
const tenants: Record<string, DataSource> = { a: create(), b: create() };

beforeAll(() => Promise.all(Object.values(tenants).map((each) => each.initialize())));
afterAll(() => Promise.all(Object.values(tenants).map((each) => each.destroy())));

describe('typeormData', () => {
  it('describes the entities before the data source is initialized', () => {
    expect(typeormData(create()).conventions[0]!.describe(Note)?.key).toEqual(['id']);
  });

  it('gives the repository and the source of an entity, and nothing for another class', async () => {
    const data = await typeormData(tenants.a!).open(contextFor());
    expect(data.repositoryOf(Note)).toBe(tenants.a!.getRepository(Note));
    expect(sqlSourceOf(data.repositoryOf(Note))?.rows).toEqual({ table: ['note'] });
    expect(data.repositoryOf(Date)).toBeUndefined();
  });

  it('opens the database that resolve picks for the request', async () => {
    const data = typeormData({ entities: [Note], resolve: async ({ params }) => tenants[params.tenant!]! });
    const sourceFor = async (tenant: string) =>
      sqlSourceOf((await data.open(contextFor(tenant))).repositoryOf(Note))!;
    expect(sameConnection(await sourceFor('a'), await sourceFor('a'))).toBe(true);
    expect(sameConnection(await sourceFor('a'), await sourceFor('b'))).toBe(false);
    await expect(sourceFor('c')).rejects.toMatchObject({ status: 404 });
    await expect(sourceFor('constructor')).rejects.toThrow('must give a DataSource');
  });

  it('says what is wrong with its argument', async () => {
    expect(() => typeormData(undefined as any)).toThrow('takes a DataSource');
    expect(() => typeormData({ entities: [], resolve: create, cache: true } as any)).toThrow(
      "no option 'cache'",
    );
    await expect(typeormData(create()).open(contextFor())).rejects.toThrow('not initialized');
  });
});

describe('sqlSourceOf', () => {
  it.each([[undefined], [null], [1], ['text'], [[]], [{ manager: {}, target: Note }]])(
    'knows that %j is no query',
    (value) => {
      expect(sqlSourceOf(value)).toBeUndefined();
    },
  );

  it('refuses a database that it has no dialect for', () => {
    const dataSource = Object.assign(Object.create(tenants.a!), { options: { type: 'mssql' } });
    expect(() => sqlSourceOf(dataSource.createQueryBuilder(Note, 'n'))).toThrow("of the type 'mssql'");
  });
});
