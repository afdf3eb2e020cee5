import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataSource } from 'typeorm';
import { AppModule } from '../../apps/northwind/app.module.js';
import { fillIfEmpty } from '../../apps/northwind/database/fill.js';
import { generateRows } from '../../apps/northwind/database/generate-rows.js';
import { Customer, ENTITIES, Shipper } from '../../apps/northwind/entities/index.js';
import { useApp } from '../support/test-app.js';

describe('the northwind sample', () => {
  const app = useApp(AppModule);
  const setsIn = async (version: string) =>
    (await app().get(`/odata?api-version=${version}`)).value.map((set: any) => set.name);

  it('has Employees from 1.0 on', async () => {
    expect(await setsIn('0.9')).not.toContain('Employees');
    expect(await setsIn('1.0')).toHaveLength(8);
    expect((await app().send('/odata/Employees?api-version=0.9')).json.error.code).toBe(
      'UnsupportedApiVersion',
    );
    expect((await app().send('/odata/Orders?api-version=0.9&$expand=Employee')).json.error.code).toBe(
      'UnknownProperty',
    );
  });

  it('renames ProductName and drops Fax in 2.0', async () => {
    const { ProductName } = await app().get('/odata/Products(1)');
    expect(await app().get('/api/v2/Products(1)/Name')).toMatchObject({ value: ProductName });
    expect((await app().get('/api/v1/Customers?$top=1')).value[0]).toHaveProperty('Fax');
    expect((await app().get('/api/v2/Customers?$top=1')).value[0]).not.toHaveProperty('Fax');
  });

  it('serves the rows that the generator makes', async () => {
    const expected = [...generateRows(1).Customers]
      .filter(({ Region }) => Region !== 'WA')
      .map(({ CustomerID }) => CustomerID);
    const { value } = await app().get("/odata/Customers?$filter=Region ne 'WA'");
    expect(value.map((customer: any) => customer.CustomerID)).toEqual(expected.sort());
    expect((await app().send('/odata/Orders/$count')).text).toBe('830');
  });
});

describe("the sample's database", () => {
  let dataSource: DataSource;
  let folder: string;
  beforeEach(async () => {
    folder = mkdtempSync(join(tmpdir(), 'northwind-'));
    dataSource = await new DataSource({
      type: 'better-sqlite3',
      database: ':memory:',
      entities: Object.values(ENTITIES),
    }).initialize();
  });
  afterEach(async () => {
    delete process.env.NORTHWIND_DATA;
    delete process.env.SCALE;
    rmSync(folder, { recursive: true });
    await dataSource.destroy();
  });

  it('is left alone once it has a row', async () => {
    await dataSource.synchronize();
    await dataSource.manager.insert(Shipper, { CompanyName: 'Mine' });
    await fillIfEmpty(dataSource);
    expect([await dataSource.manager.count(Shipper), await dataSource.manager.count(Customer)]).toEqual([
      1, 0,
    ]);
  });

  it('grows with SCALE', async () => {
    process.env.SCALE = '2';
    await fillIfEmpty(dataSource);
    expect(await dataSource.manager.count(Customer)).toBe(182);
  });

  it('is filled from NORTHWIND_DATA, with or without a byte order mark', async () => {
    for (const table of Object.keys(ENTITIES)) writeFileSync(join(folder, `${table}.json`), '[]');
    writeFileSync(join(folder, 'Shippers.json'), '\ufeff[{"ShipperID":7,"CompanyName":"Ünï"}]');
    process.env.NORTHWIND_DATA = folder;
    await fillIfEmpty(dataSource);
    expect(await dataSource.manager.find(Shipper)).toEqual([
      { ShipperID: 7, CompanyName: 'Ünï', Phone: null },
    ]);
  });

  it('names a file that is missing', async () => {
    process.env.NORTHWIND_DATA = folder;
    await expect(fillIfEmpty(dataSource)).rejects.toThrow(/NORTHWIND_DATA: cannot read .*Categories\.json/);
  });
});
