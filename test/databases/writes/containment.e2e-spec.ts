import { ConflictException } from '@nestjs/common';
import {
  EntitySetController,
  EntityType,
  type ModelBuilder,
  Navigation,
  ODataController,
  ODataRoutePrefix,
} from 'nestjs-versioned-odata';
import {
  Column,
  Entity,
  JoinColumn,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type Relation,
  VersionColumn,
} from 'typeorm';
import { describeOnEachDatabase } from '../support/databases.js';
import { ALL, WritableApp } from '../support/writable-app.js';

const V401 = { 'odata-version': '4.01' };

@Entity()
class Terms {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') days!: number;
}

@Entity()
class Invoice {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: 'boolean', default: false }) closed!: boolean;
  @VersionColumn() version!: number;
  @OneToMany(() => Item, (item) => item.invoice)
  @Navigation(() => [Item], { contained: true })
  items!: Item[];
  @OneToOne(() => Terms)
  @JoinColumn()
  @Navigation(() => Terms, { contained: true })
  terms!: Relation<Terms> | null;
}

@Entity()
class Item {
  @PrimaryColumn('int') invoiceId!: number;
  @PrimaryColumn('int') no!: number;
  @Column('int') amount!: number;
  @ManyToOne(() => Invoice, (invoice) => invoice.items) invoice!: Relation<Invoice>;
}

@Entity()
@EntityType({ etag: { required: true } })
class Company {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: 'varchar', length: 20 }) name!: string;
  @OneToMany(() => Office, (office) => office.company)
  @Navigation(() => [Office], { contained: true })
  offices!: Office[];
}

@Entity()
@EntityType({ etag: { required: true } })
class Office {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: 'varchar', length: 20 }) city!: string;
  @ManyToOne(() => Company, (company) => company.offices) company!: Relation<Company>;
}

@ODataController('Invoices')
class InvoicesController extends EntitySetController(Invoice, ALL) {
  override beforeUpdate({ closed }: Invoice) {
    if (closed) throw new ConflictException('Closed.');
  }
}

@ODataController('Company')
class CompanyController extends EntitySetController(Company, ALL) {}

@ODataController()
@ODataRoutePrefix('Company/offices')
class OfficesController extends EntitySetController(Office, { operations: ['create', 'update'] }) {}

describeOnEachDatabase('writing singletons and what is contained', (kind) => {
  const firm = new WritableApp(kind, {
    entities: [Invoice, Item, Terms, Company, Office],
    controllers: [InvoicesController, CompanyController, OfficesController],
    model(builder: ModelBuilder) {
      builder.entitySet('Invoices', Invoice);
      builder.singleton('Company', Company);
      builder.entityType(Item).hasKey('no');
    },
    async seed(manager) {
      await manager.insert(Company, { name: 'Acme' });
      await manager.insert(Invoice, [{ closed: false }, { closed: true }]);
      await manager.insert(
        Item,
        [1, 2].map((invoiceId) => ({ invoiceId, no: 1, amount: 10 })),
      );
    },
  });
  const items = async () =>
    (await firm.manager.find(Item, { order: { invoiceId: 'ASC', no: 'ASC' } })).map((item) => [
      item.invoiceId,
      item.no,
      item.amount,
    ]);

  it('writes by a key that is unique only within the container, whose version moves on', async () => {
    const { headers } = await firm.expect(201, 'POST Invoices(1)/items', { no: 2, amount: 20 });
    expect(headers.location).toBe(`${firm.app.origin}/Invoices(1)/items(2)`);
    await firm.expect(204, 'PATCH Invoices(1)/items(1)', { amount: 11 });
    await firm.expect(201, 'PUT Invoices(1)/items(3)', { amount: 30 });
    await firm.expect(204, 'DELETE Invoices(1)/items(2)');
    expect(await items()).toEqual([
      [1, 1, 11],
      [1, 3, 30],
      [2, 1, 10],
    ]);
    expect((await firm.get('Invoices(1)')).version).toBe(5);
  });

  it.each([
    ['POST Invoices(2)/items', { no: 2, amount: 1 }],
    ['PUT Invoices(2)/items(1)/amount', { value: 1 }],
    ['DELETE Invoices(2)/items(1)', undefined],
  ])("lets the container's hook refuse %s", async (request, body) => {
    expect(await firm.refusal(request, body)).toMatch(/^409 Conflict/);
  });

  it.each([
    ['PATCH Invoices(1)/items(1)', { invoiceId: 2 }],
    ['PUT Invoices(1)/items(1)/invoiceId', { value: 2 }],
    ['POST Invoices(1)/items/$ref', { '@odata.id': 'Invoices(2)/items(1)' }],
    ['DELETE Invoices(1)/items(1)/$ref', undefined],
  ])('does not let %s move it out', async (request, body) => {
    expect(await firm.refusal(request, body)).toMatch(/^400 /);
  });

  it('inserts, replaces and deletes it with its container', async () => {
    await firm.expect(201, 'POST Invoices', {
      items: [
        { no: 1, amount: 1 },
        { no: 2, amount: 2 },
      ],
      terms: { days: 30 },
    });
    await firm.expect(204, 'PATCH Invoices(3)', { items: [{ no: 2, amount: 5 }], terms: { days: 60 } }, V401);
    expect(await firm.get('Invoices(3)?$expand=items,terms')).toMatchObject({
      items: [{ no: 2, amount: 5 }],
      terms: { id: 1, days: 60 },
    });
    await firm.expect(204, 'DELETE Invoices(3)');
    expect([await items(), await firm.manager.count(Terms)]).toEqual([
      [
        [1, 1, 10],
        [2, 1, 10],
      ],
      0,
    ]);
  });

  it('creates and deletes a single contained entity at its path', async () => {
    await firm.expect(201, 'PUT Invoices(1)/terms', { days: 7 });
    await firm.expect(204, 'PATCH Invoices(1)/terms', { days: 8 });
    expect((await firm.get('Invoices(1)/terms')).days).toBe(8);
    await firm.expect(204, 'DELETE Invoices(1)/terms');
    expect(await firm.manager.count(Terms)).toBe(0);
  });

  it('changes a singleton, with the ETag that it demands', async () => {
    expect(await firm.refusal('PATCH Company', { name: 'X' })).toBe('428 PreconditionRequired');
    const { etag } = (await firm.expect(200, 'GET Company')).headers;
    await firm.expect(204, 'PUT Company', { name: 'Apex' }, { 'if-match': etag! });
    expect((await firm.get('Company')).name).toBe('Apex');
    expect(await firm.refusal('DELETE Company')).toBe('405 MethodNotAllowed');
    expect(await firm.refusal('POST Company', { name: 'X' })).toBe('405 MethodNotAllowed');
  });

  it("goes by a contained set's own controller", async () => {
    const { json } = await firm.expect(201, 'POST Company/offices', { city: 'Oslo' });
    const any = { ...V401, 'if-match': '*' };
    const change = (etag?: string) => ({ 'offices@delta': [{ id: 1, city: 'Rome', '@etag': etag }] });
    expect(await firm.refusal('DELETE Company/offices(1)', undefined, any)).toBe('405 MethodNotAllowed');
    expect(await firm.refusal('PATCH Company', { offices: [] }, any)).toBe('400 NotAllowed');
    expect(await firm.refusal('PATCH Company', change(), any)).toBe('428 PreconditionRequired');
    await firm.expect(204, 'PATCH Company', change(json['@odata.etag']), any);
    expect(await firm.column('Company/offices', 'city')).toEqual(['Rome']);
  });
});
