import fc from 'fast-check';
import { ODataError } from '../../libs/edm/index.js';
import { RowBudget } from '../../libs/query/index.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { fillLibrary, libraryObjects } from './support/library-rows.js';
import { defineLibrary } from './support/library.js';
import { randomShapingUrls } from './support/random-shaping-urls.js';
import { randomUrls } from './support/random-urls.js';
import { Service, type TextSettings } from './support/service.js';

const SEED = Number(process.env.AGREEMENT_SEED ?? 1);
const RUNS = Number(process.env.AGREEMENT_RUNS ?? 250);

const ACCEPTS = ['', ';IEEE754Compatible=true', ';odata.metadata=none'].map(
  (end) => `application/json${end}`,
);
const anySettings = fc.record({
  accept: fc.constantFrom(...ACCEPTS),
  pageSize: fc.constantFrom(1000, 1000, 3, undefined),
});

describeOnEachDatabase('JSON that the database builds', (kind) => {
  const library = defineLibrary(kind);
  const database = useDatabase(kind, { entities: library.entities }, (each) =>
    fillLibrary(each, libraryObjects(library, SEED)),
  );
  const service = new Service(database, library.sets);
  const builds = kind !== 'mariadb';

  const outcome = (url: string, settings: TextSettings) =>
    service.text(url, settings).catch((error: Error) => ({
      text: `${error instanceof ODataError ? error.code : error.name}: ${error.message}`,
      isBuilt: false,
    }));

  /** Holds the text to that of the rows path, and tells whether the database did build it. */
  async function agrees(url: string, settings: TextSettings = {}): Promise<boolean> {
    const { text, isBuilt } = await outcome(url, settings);
    expect(text).toBe((await outcome(url, { ...settings, fromRows: true })).text);
    return isBuilt;
  }

  it.each([
    ['selections and expansions', randomShapingUrls, RUNS, 0.4],
    ['queries of any kind', randomUrls, RUNS / 5, 0.04],
  ])(
    'is to the byte what is written from rows, for random %s',
    async (_, urls, numRuns, leastShare) => {
      let built = 0;
      const property = fc.asyncProperty(urls, anySettings, async (url, settings) => {
        if (await agrees(url, settings)) built++;
      });
      await fc.assert(property, { seed: SEED, numRuns: Math.ceil(numRuns) });
      if (builds) expect(built / numRuns).toBeGreaterThan(leastShare);
      else expect(built).toBe(0);
    },
    60_000 + RUNS * 500,
  );

  it.each([
    'name',
    'small',
    'big',
    'price',
    'precise',
    'active',
    'born',
    'seen',
    'stamped',
    'token',
    'color',
    'level',
  ])('has every value of %s', async (name) => {
    for (const accept of ACCEPTS) expect(await agrees(`Authors?$select=id,${name}`, { accept })).toBe(builds);
  });

  it.each(['name', 'big desc', 'price', 'precise', 'ratio desc', 'active', 'born', 'seen', 'token', 'color'])(
    'gives the token for a page in the order %s',
    async (order) => {
      for (const accept of ACCEPTS)
        for (const pageSize of [2, 9, 20])
          await agrees(`Authors?$select=id,${order.split(' ')[0]}&$orderby=${order}`, { accept, pageSize });
    },
  );

  it('takes one statement for all levels', async () => {
    const url = 'Books?$top=5&$expand=tags($top=2),author($select=id;$expand=profile)';
    expect(await database.statementsOf(() => service.text(url))).toHaveLength(builds ? 1 : 4);
  });

  it('is given up where a nested collection needs a next link', async () => {
    const url = 'Tags?$expand=books';
    expect(await agrees(url, { pageSize: 2 })).toBe(false);
    expect((await service.text(url, { pageSize: 2 })).text).toContain('"books@odata.nextLink"');
    expect(await agrees(url, { pageSize: 1000 })).toBe(builds);
  });

  it('is not used where a subquery would read the same rows again for each parent', async () => {
    expect(await agrees('Books?$top=3&$expand=author($select=id;$expand=books($top=1))')).toBe(false);
    expect(await agrees('Tags?$top=3&$expand=books($top=2;$expand=tags($top=1))')).toBe(false);
  });

  it("keeps a handler's conditions and order at each level", async () => {
    const books = database.dataSource.getRepository(library.sets.Books).createQueryBuilder('b');
    const handlers = { Books: books.where('b.pages > :least', { least: 0 }).orderBy('b.pages', 'DESC') };
    for (const url of ['Books', 'Authors?$select=id&$expand=books($top=2)'])
      expect(await agrees(url, { handlers })).toBe(builds);
  });

  it('is charged to the budget of the response as rows are', async () => {
    await database.insert('tag', [
      { label: 'ends in {', rank: 1 },
      { label: '{"a":{"', rank: 1 },
    ]);
    const url = 'Tags?$top=50&$expand=books($expand=author($select=id,name))';
    const left = async (settings: TextSettings) => {
      const budget = new RowBudget(1_000_000);
      const { isBuilt } = await service.text(url, { ...settings, budget });
      return [budget.left, isBuilt];
    };
    const [byRows] = await left({ fromRows: true });
    expect(await left({})).toEqual([byRows, builds]);
    await expect(service.text(url, { budget: new RowBudget(999_999 - Number(byRows)) })).rejects.toThrow(
      'maxResponseRows',
    );
  });

  it('is given up before it repeats a long text for many parents', async () => {
    await database.insert('author', [{ id: 999, code: 'x'.repeat(20_000) }]);
    const books = database.dataSource.getRepository(library.sets.Books);
    await books
      .createQueryBuilder()
      .update()
      .set({ author: { id: 999 } } as never)
      .execute();
    const url = 'Books?$expand=author($select=id,code)';
    expect(await agrees(url, { pageSize: 10_000 })).toBe(false);
    expect(await agrees(url, { pageSize: 100 })).toBe(builds);
  });

  it('has amounts of every size, to four places and beyond', async () => {
    const amounts = fc.tuple(
      fc.noBias(fc.integer({ min: -99_999_999, max: 99_999_999 })),
      fc.integer({ min: -6, max: 4 }),
    );
    const rows = fc.sample(amounts, { seed: SEED, numRuns: 3000 }).map(([digits, exponent], i) => ({
      id: 1000 + i,
      code: '',
      ratio: Number(`${digits}${exponent > 0 ? '000001e-4' : `e${exponent}`}`),
    }));
    await database.insert('author', rows);
    await agrees('Authors?$select=id,ratio&$filter=id ge 1000');
    expect(await agrees('Authors?$select=id,ratio&$filter=id ge 1000 and ratio gt 1')).toBe(builds);
  });

  it('adds amounts exactly, whether they are usual or not', async () => {
    const prices = ['0.1', '0.2', '-0.35', '0.00001', '6871947.6736', '-6871947.6737', '9e7', 'NULL'];
    await database.insert(
      'author',
      prices.map((_, i) => ({ id: 9000 + i, code: '' })),
    );
    for (const [i, price] of prices.entries())
      await database.dataSource.query(`UPDATE author SET price = ${price} WHERE id = ${9000 + i}`);
    const { text } = await service.text(
      'Authors?$apply=filter(id ge 9000)/aggregate(price with sum as total)',
    );
    // The servers round to the column's four places.
    expect(text).toContain(`"total":89999999.9499${kind === 'sqlite' ? '1' : ''}}`);
  });

  it('has objects that are much longer than their values', async () => {
    await database.insert(
      'author',
      Array.from({ length: 300 }, (_, i) => ({ id: 20_000 + i, code: '' })),
    );
    const url =
      'Authors?$select=id,precise,stamped,active,token&$filter=id ge 20000&$expand=mentor($select=id)';
    expect(await agrees(url)).toBe(builds);
  });

  it('has answers of megabytes, with rows of any length', async () => {
    const lengths = [0, 1, 9000, 11_000, 3, 30_000, 200_000, 10_900, 10_900, 0];
    // MariaDB's TEXT takes 64 KB.
    const longest = kind === 'mariadb' ? 10_900 : Infinity;
    await database.insert(
      'author',
      lengths.map((length, i) => ({ id: 30_000 + i, code: 'é😀'.repeat(Math.min(length, longest)) })),
    );
    const url = 'Authors?$select=id,code&$filter=id ge 30000';
    for (const pageSize of [1000, 7, 6]) expect(await agrees(url, { pageSize })).toBe(builds);
  });

  const SQLITE_ODDITIES = {
    seen: [
      "'2024-02-30 10:00:00.000'",
      "'2024-02-03 24:00:00.000'",
      "'0000-01-01 00:00:00.000'",
      "'now'",
      '2460000.5',
    ],
    stamped: [
      "'2024-02-29 10:00:00.010'",
      "'2100-02-29 10:00:00.000'",
      "'2000-02-29T10:00:00.100'",
      "'2024-13-01 10:00:00.000'",
      "'2024-01-01 10:00:60.000'",
      "'2024-01-01 10:00:00.10Z'",
      "'2024-04-31 10:00:00.000'",
      `'2024"\\'`,
      "'2024-02-03 10:00:00.50'",
      "'2024-02-03T10:00:00+05:45'",
      "'2024-02-03'",
      "'2024-02-03 10:00:00.1234567'",
    ],
    born: ["'2023-02-29'", "'2024-02-29'", "'0099-12-31'", "x'00'", "'2024-1-1'", '5'],
    small: [`'"x'`, "''", '1.5', '1e300', "x'00'"],
    big: ["'1e3x'", '1e300'],
    price: [
      '-0.0',
      '-0.0001',
      '100',
      '7036874417.7663',
      '-7036874417.7664',
      '7036874417.7664',
      "x'00'",
      '0.00001',
      '0.1 + 0.2',
      '1e10',
      '9e999',
      "'NaN'",
      '9007199254740993',
    ],
    ratio: ['-0.0', '1e21', '9e999', '-9e999', '5e-324'],
    name: [
      "x'7b7d'",
      "x'00'",
      'jsonb(\'"a"\')',
      "'[1]'",
      `'"],\\'`,
      "'a' || char(0, 1, 31, 127, 8232)",
      "CAST(x'ff41' AS TEXT)",
    ],
    active: ['2', "'true'", '0.0'],
    token: ["'00000000-0000-4000-8000-00000000000A'", `'"'`],
  };
  const POSTGRES_ODDITIES = {
    seen: ["'infinity'", "'0001-01-01 BC'", "'10000-01-01'", "'0001-01-01'", "'9999-12-31 23:59:59.999999'"],
    stamped: ["'-infinity'", "'0001-01-01 00:00+01'", "'1500-06-01 00:00:00.000001Z'"],
    born: ["'infinity'", "'0001-01-01 BC'", "'0001-01-01'"],
    price: ["'NaN'"],
    ratio: ["'NaN'", "'-Infinity'", "'-0'", '1e15', '1e-5', '0.1'],
    name: ["'a' || chr(1) || chr(31) || chr(127) || chr(8232)"],
  };
  const oddities = { sqlite: SQLITE_ODDITIES, postgres: POSTGRES_ODDITIES, mariadb: { ratio: ['1e21'] } }[
    kind
  ];

  it.each(Object.entries(oddities))(
    'reads or refuses odd values of %s as the rows path does',
    async (name, values) => {
      for (const value of values) {
        await database.dataSource.query(`UPDATE author SET ${name} = ${value} WHERE id = 1`);
        for (const accept of ACCEPTS) await agrees(`Authors?$select=id,${name}&$filter=id eq 1`, { accept });
      }
    },
  );
});
