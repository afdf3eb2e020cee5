import { UseInterceptors, type CallHandler } from '@nestjs/common';
import {
  EnableQuery,
  EntitySetController,
  filter,
  ODataController,
  ODataModule,
  ODataPolicy,
  type ModelBuilder,
  type PolicyContext,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { AsyncLocalStorage } from 'node:async_hooks';
import { Column, Entity, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import { PORTION_SIZE } from '../../../libs/odata/pipeline/portions.js';
import { useApp } from '../../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from '../support/databases.js';

const tenant = new AsyncLocalStorage<string>();

@Entity()
class Letter {
  @PrimaryColumn('int') id!: number;
  @Column('int') owner!: number;
  @Column('int') secret!: number;
  @Column('text', { transformer: { from: () => tenant.getStore() ?? 'nobody', to: String } }) reader!: string;
  @ManyToOne(() => Letter, (letter) => letter.replies) first!: object;
  @OneToMany(() => Letter, (letter) => letter.first) replies!: object[];
}

type Context = PolicyContext<{ headers: Record<string, string> }>;

@ODataPolicy(Letter)
class LetterPolicy {
  rows = ({ request }: Context) => filter`owner eq ${Number(request.headers.owner)}`;
  hiddenProperties = ({ request }: Context) => request.headers.hidden?.split(',') ?? [];
}

describeOnEachDatabase('a streamed answer', (kind) => {
  // Two portions and a half for each owner. Two in three letters answer one of the other's.
  const rows = Array.from({ length: 5 * PORTION_SIZE }, (_, id) => ({
    id,
    owner: id % 2,
    secret: -id,
    reader: '',
    firstId: Math.max(0, id - (id % 3 === 0 ? 2 : 1)),
  }));
  const database = useDatabase(kind, { entities: [Letter] }, (each) => each.insert('letter', rows));

  @ODataController('Letters')
  @UseInterceptors({ intercept: (_: unknown, next: CallHandler) => tenant.run('ours', () => next.handle()) })
  class LettersController extends EntitySetController(Letter, {
    decorators: [EnableQuery({ pageSize: false })],
  }) {}

  const model = (builder: ModelBuilder) => builder.entitySet('Letters', Letter);
  const app = useApp({
    imports: [
      ODataModule.forRoot({ services: [{ routePrefix: '', model, data: typeormData(database.dataSource) }] }),
    ],
    controllers: [LettersController],
    providers: [LetterPolicy],
  });

  // A column with a transformer keeps the database from building the JSON.
  it.each([
    ['written from rows', 'secret', { reader: 'ours' }],
    ['built by the database', 'secret,reader', {}],
  ])("obeys each caller's policy in every portion, when %s", async (_, hidden, more) => {
    const answers = await Promise.all(
      ['0', '1'].map((owner) => app().send('/Letters?$expand=first', { headers: { owner, hidden } })),
    );
    for (const [owner, { headers, json }] of answers.entries()) {
      const shown = (id: number) => ({ id, owner, ...more });
      const own = rows.filter((row) => row.owner === owner);
      expect(headers['transfer-encoding']).toBe('chunked');
      expect(json.value).toEqual(
        own.map(({ id, firstId }) => ({
          ...shown(id),
          first: firstId % 2 === owner ? shown(firstId) : null,
        })),
      );
    }
  });

  it("is read to its end in the async context that the app's interceptors gave it", async () => {
    const { value } = await app().get('/Letters?$select=reader', { owner: '0' });
    expect([...new Set(value.map(({ reader }: Letter) => reader))]).toEqual(['ours']);
  });
});
