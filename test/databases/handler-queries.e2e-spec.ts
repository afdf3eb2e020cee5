import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Service } from './support/service.js';
import { Customer, fillShop, Label, Sale, SHOP } from './support/shop.js';

describeOnEachDatabase("a handler's query", (kind) => {
  const database = useDatabase(kind, { entities: Object.values(SHOP) }, fillShop);
  const { dataSource } = database;
  const service = new Service(database, SHOP);
  const customers = () => dataSource.getRepository(Customer).createQueryBuilder('c');
  const sales = () => dataSource.getRepository(Sale).createQueryBuilder('s');
  const withSales = () => customers().innerJoinAndSelect('c.sales', 's');
  const ids = (Customers: unknown, query = '') => service.keys(`Customers?${query}`, { Customers });

  it('keeps its where and orWhere, whatever the filter is', async () => {
    const query = customers()
      .where('c.tenant = :one', { one: 'a' })
      .orWhere('c.tenant IN (:...more)', { more: ['b', 'x'] });
    expect(await ids(query, '$filter=id ge 2')).toEqual([2, 3]);
    expect(await ids(query, '$filter=id eq 4 or true')).toEqual([1, 2, 3]);
  });

  it('may hold what looks like a placeholder, and end in a comment', async () => {
    const Customers = customers()
      .where("c.name <> '$1 ?' AND c.tenant = :tenant -- $2 isn't one", { tenant: 'a' })
      .withDeleted();
    const url = "Sales?$filter=amount gt 6 and customer/name ne 'carl'";
    expect(
      await service.keys(url, { Customers, Sales: sales().where('s.amount < :most', { most: '75' }) }),
    ).toEqual([2, 3, 5]);
  });

  it('is the door to its set by every route', async () => {
    const doors = {
      Sales: sales().where('s.amount > :least', { least: 65 }),
      Labels: dataSource.getRepository(Label).createQueryBuilder('l').where('l.id > 1'),
    };
    expect(
      await service.rows('Customers?$select=id&$top=2&$expand=sales($select=id;$count=true)', doors),
    ).toEqual([
      [1, { count: 1, rows: [[2]] }],
      [2, { count: 1, rows: [[4]] }],
    ]);
    expect(await service.keys('Customers?$filter=sales/any(s:s/amount lt 65)', doors)).toEqual([]);
    expect(await service.keys('Customers?$filter=sales/$count eq 1', doors)).toEqual([1, 2, 3]);
    expect(await service.keys('Customers?$filter=$root/Sales(1)/amount eq 5', doors)).toEqual([]);
    expect(await service.keys('Customers(1)/sales', doors)).toEqual([2]);
    expect(await service.keys('Sales(1)/labels', { Labels: doors.Labels })).toEqual([2, 3]);
    const Customers = customers().where("c.tenant = 'b'");
    expect(await service.keys('Sales?$filter=customer ne null', { Customers })).toEqual([5, 6]);
  });

  it('leaves out what is soft-deleted, unless it says withDeleted', async () => {
    expect(await ids(undefined)).toEqual([1, 2, 3, 4]);
    expect(await service.keys('Sales?$filter=customer eq null')).toEqual([7, 8]);
    expect(await ids(customers().withDeleted())).toEqual([1, 2, 3, 4, 5]);
  });

  it('gives an entity once, however often a join repeats it', async () => {
    expect(await ids(withSales())).toEqual([1, 2, 3]);
    expect(
      await service.count('Customers?$count=true', { Customers: withSales().where('s.amount > 50') }),
    ).toBe(3);
    expect(await ids(customers().addFrom(Label, 'l'))).toEqual([1, 2, 3, 4]);
  });

  it.each<[string, () => ReturnType<typeof customers>]>([
    ['a column', () => customers().orderBy('c.name')],
    ['a column, with a join', () => withSales().orderBy('c.name')],
    ['a joined column', () => withSales().orderBy('s.amount', 'DESC')],
    [
      'a name of its own',
      () => customers().addSelect('c.id % 2', 'odd').orderBy('odd').addOrderBy('c.id', 'DESC'),
    ],
    [
      'an aggregate',
      () =>
        customers()
          .leftJoin('c.sales', 's')
          .addSelect('COUNT(s.id)', 'n')
          .groupBy('c.id')
          .having('COUNT(s.id) > 0')
          .orderBy('n'),
    ],
    ['take and skip', () => customers().orderBy('c.name').skip(1).take(2)],
    ['take and skip, with a join', () => withSales().orderBy('c.id').skip(1).take(2)],
    ['limit and offset', () => customers().orderBy('c.name', 'DESC').offset(1).limit(2)],
    ['limit, with a join', () => withSales().orderBy('s.id').limit(4)],
    [
      'find options',
      () =>
        customers().setFindOptions({
          where: { tenant: 'a' },
          relations: { sales: true },
          order: { name: 'ASC' },
        }),
    ],
  ])('gives what getMany gives when it has %s', async (_, query) => {
    const expected = (await query().getMany()).map(({ id }) => id);
    expect(expected.length).toBeGreaterThan(1);
    expect(await ids(query())).toEqual(expected);
    expect((await service.paged('Customers', 1, { Customers: query() })).map(([id]) => id)).toEqual(expected);
  });

  it('is cut to its take before the request filters and sorts', async () => {
    expect(await ids(customers().orderBy('c.name').take(3), '$filter=id lt 4&$orderby=id')).toEqual([2, 3]);
    expect(await ids(customers().orderBy('c.name').skip(3))).toEqual([1]);
  });

  it('orders an expansion, as the order of an entity does', async () => {
    const Sales = sales().orderBy('s.amount', 'DESC');
    expect(
      await service.rows('Customers?$select=id&$top=3&$expand=sales($select=id;$top=2)', { Sales }),
    ).toEqual([
      [1, [[2], [3]]],
      [2, [[4]]],
      [3, [[6], [5]]],
    ]);
    expect(await service.keys('Labels')).toEqual([2, 1, 3]);
  });

  it('withholds the columns that it does not select', async () => {
    const Customers = customers().select(['c.name']);
    expect(await service.rows('Customers?$top=1&$expand=sales($select=id;$top=1)', { Customers })).toEqual([
      [1, 'dora', null, null, [[1]]],
    ]);
    for (const url of [
      'Customers?$filter=credit eq 10',
      'Customers?$orderby=credit',
      'Sales?$filter=customer/credit eq null',
    ]) {
      await expect(service.run(url, { Customers })).rejects.toMatchObject({
        code: 'NotAllowed',
        message: expect.stringContaining("'credit'"),
      });
    }
  });

  it('may come from a custom repository that narrows its queries', async () => {
    const narrowed = dataSource.getRepository(Customer).extend({
      createQueryBuilder: (alias = 'c') =>
        dataSource.createQueryBuilder(Customer, alias).where({ tenant: 'b' }),
    });
    expect(await ids(narrowed)).toEqual([3]);
  });

  it('must select entities of the class of its set', async () => {
    await expect(ids(sales())).rejects.toThrow('returned a query of Sale, but must return one of Customer');
    await expect(ids(customers().select('COUNT(*)', 'n'))).rejects.toThrow('selects no entity');
    await expect(ids(dataSource.createQueryBuilder().select('*').from('nothing', 'n'))).rejects.toThrow(
      'selects no entity',
    );
    await expect(ids(customers().delete())).rejects.toThrow('a query builder that writes');
  });

  it('runs in its own transaction', async () => {
    const runner = dataSource.createQueryRunner();
    await runner.startTransaction();
    try {
      await runner.manager.update(Sale, 8, { customer: { id: 4 } });
      const repository = runner.manager.getRepository(Customer);
      for (const Customers of [repository, repository.createQueryBuilder('c')]) {
        expect(await service.keys('Customers(4)/sales', { Customers })).toEqual([8]);
      }
      expect(await service.keys('Customers(4)/sales', { Sales: runner.manager.getRepository(Sale) })).toEqual(
        [8],
      );
    } finally {
      await runner.rollbackTransaction();
      await runner.release();
    }
  });

  it('is left as it was', async () => {
    const query = withSales().where('c.tenant = :tenant', { tenant: 'a' }).orderBy('c.name').take(1);
    const state = () => [
      query.getQueryAndParameters(),
      query.expressionMap.take,
      [...query.expressionMap.options],
    ];
    const before = state();
    await ids(query, '$filter=id gt 0&$count=true');
    expect(state()).toEqual(before);
  });
});
