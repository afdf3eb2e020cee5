import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Service } from './support/service.js';
import { fillShop, SHOP } from './support/shop.js';

describeOnEachDatabase('the statements of a query', (kind) => {
  const database = useDatabase(kind, { entities: Object.values(SHOP) }, fillShop);
  const service = new Service(database, SHOP);
  const statementsOf = (url: string) => database.statementsOf(() => service.run(url));
  const roomy = { maxNodeCount: 1e6, maxSyntaxDepth: 1000 };
  const ids = async (url: string) =>
    (await service.run(url, {}, roomy)).rows.rows.map(({ values }) => values[0]);
  const nested = (depth: number, seed: string, wrap: (inner: string) => string) =>
    Array.from({ length: depth }).reduce<string>(wrap, seed);

  it.each([1, 2, 4])('are one for each read and count, with %d rows', async (top) => {
    const url = `Customers?$top=${top}&$count=true&$expand=sales($top=2;$count=true;$expand=labels,customer)`;
    expect(await statementsOf(url)).toHaveLength(6);
  });

  it('have the same text whatever the values are', async () => {
    const url = (text: string, number: number) =>
      `Customers?$filter=name ne '${text}' and id lt ${number}&$top=${number}&$expand=sales($filter=amount ne ${number};$top=${number})`;
    const texts = async (...values: Parameters<typeof url>) =>
      (await statementsOf(url(...values))).map(({ sql }) => sql);
    expect(await texts("''; DROP TABLE sale; -- \\", 777)).toEqual(await texts('x', 888));
  });

  it('take thousands of alternatives', async () => {
    const terms = Array.from({ length: 3000 }, (_, index) => index + 3);
    expect(await ids(`Customers?$filter=${terms.map((id) => `id eq ${id}`).join(' or ')}`)).toEqual([3, 4]);
    expect(await ids(`Customers?$filter=not (${terms.map((id) => `id ne ${id}`).join(' and ')})`)).toEqual([
      3, 4,
    ]);
  });

  it('take a list that is longer than the limit on parameters', async () => {
    const list = Array.from({ length: 70_000 }, (_, index) => index + 3);
    expect(await ids(`Customers?$filter=id in (${list.join()})`)).toEqual([3, 4]);
  });

  it('take a text with NUL in it', async () => {
    expect(
      await ids("Customers?$filter=name eq 'anna%00' or contains(name,'%00') or name in ('%00','bert')"),
    ).toEqual([3]);
    expect(await ids("Customers?$filter=name lt 'bert%00a'")).toEqual([3, 4]);
  });

  it('do not double in length with each level of nesting', async () => {
    const text = nested(40, 'name', (inner) => `tolower(${inner})`);
    expect(await ids(`Customers?$filter=substring(${text},1) eq 'ert'`)).toEqual([3]);
    expect(
      await ids(`Customers?$filter=${nested(40, 'credit eq 10', (inner) => `(${inner}) ne false`)}`),
    ).toEqual([1]);
  });

  it('are refused, or answered rightly, where an operand has to be repeated', async () => {
    const number = nested(25, 'credit', (inner) => `case(${inner} ge credit:credit)`);
    const answer = ids(`Customers?$filter=${number} eq 10`);
    if (kind === 'mariadb') await expect(answer).rejects.toMatchObject({ code: 'LimitExceeded' });
    else expect(await answer).toEqual([1]);
  });

  it.each([
    [
      'joins',
      `Customers?$filter=${Array.from({ length: 70 }, (_, id) => `sales(${id})/amount eq 1`).join(' or ')}`,
    ],
    [
      'parameters',
      `Customers?$filter=${Array.from({ length: 66_000 }, (_, id) => `id eq ${id}`).join(' or ')}`,
    ],
    ['copies', `Customers?$apply=${Array(24).fill('concat(identity,identity)').join('/')}`],
  ])('are refused as a fault of the request when they have too many %s', async (_, url) => {
    await expect(ids(url)).rejects.toMatchObject({ code: 'LimitExceeded', status: 400 });
  });

  it('never fail as a fault of the server when they are too deep or too wide', async () => {
    const lambdas = Array.from({ length: 70 }, (_, level) => level).reduceRight(
      (inner, level) =>
        `${level === 0 ? '' : `s${level - 1}/customer/`}sales/any(s${level}:s${level}/id eq 4 and ${inner})`,
      'true',
    );
    const columns = Array.from({ length: 2100 }, (_, index) => `id add ${index} as k${index}`).join();
    for (const url of [`Customers?$filter=${lambdas}`, `Customers?$filter=id eq 2&$compute=${columns}`]) {
      expect([[2], 'LimitExceeded']).toContainEqual(
        await ids(url).catch((error) => error.code + (error.status ? '' : error.message)),
      );
    }
  });
});
