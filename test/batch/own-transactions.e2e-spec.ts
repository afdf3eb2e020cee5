import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import {
  Key,
  ODataController,
  ODataModule,
  ODataRoute,
  type ODataServiceOptions,
  ODataTransaction,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { BANK, bankApp, contentsOf } from '../databases/support/bank.js';
import { useDatabase } from '../databases/support/databases.js';
import { answersIn, jsonBatch, post, statusesIn } from '../support/batches.js';
import { startUpError, useApp } from '../support/test-app.js';

class Tag {
  @Key() name!: string;
}

class Draft {
  readonly names: string[] = [];
}

@ODataController()
class TagsController {
  @ODataRoute()
  post(@Body() tag: Tag, @ODataTransaction() draft: Draft) {
    draft.names.push(tag.name);
    return tag;
  }
}

const appWith = (transaction: ODataServiceOptions['transaction']) => ({
  imports: [
    ODataModule.forRoot({
      services: [{ routePrefix: '', model: (builder) => builder.entitySet('Tags', Tag), transaction }],
    }),
  ],
  controllers: [TagsController],
});

describe('a service with a transaction of its own and no data', () => {
  type Runner = Exclude<ODataServiceOptions['transaction'], string | undefined>;
  let runner: Runner;
  const app = useApp(
    appWith((run, context) => runner(run, context)),
    (nest) =>
      nest.useGlobalPipes(
        new ValidationPipe({ transform: true, whitelist: true, validateCustomDecorators: true }),
      ),
  );
  const send = async (...names: unknown[]) =>
    statusesIn(await app().send('/$batch', jsonBatch([names.map((name) => post('Tags', { name }))])));

  it('gives handlers what it passes to run, and sees a failure as a rejection', async () => {
    const stored: string[] = [];
    runner = async (run) => {
      const draft = new Draft();
      await run(draft);
      stored.push(...draft.names);
    };
    expect([await send('a', 'b'), await send('c', null), stored]).toEqual([
      [201, 201],
      [424, 400],
      ['a', 'b'],
    ]);
  });

  it.each<[string, Runner]>([
    ['does not call run', async () => {}],
    ['calls run twice', (run) => run(new Draft()).then(() => run(new Draft()))],
    ['fails to commit', (run) => run(new Draft()).then(() => Promise.reject(new Error('No commit.')))],
    ['swallows a failure', (run) => run().catch(() => {})],
  ])('reports no success if it %s', async (_, given) => {
    runner = given;
    expect((await send('a', 'b'))[0]).toBe(500);
    expect((await app().send('/Tags', { method: 'POST', body: { name: 'a' } })).status).toBe(500);
  });
});

it.each([
  [undefined, 'TagsController.post takes @ODataTransaction()'],
  ['none', 'TagsController.post takes @ODataTransaction()'],
  ['always', "a function or 'none'"],
])('does not start with the transaction %s', async (transaction, message) => {
  expect(await startUpError(appWith(transaction as never))).toContain(message);
});

it('does not start if a plain controller takes the transaction', async () => {
  @Controller()
  class PlainController {
    @Post()
    post(@ODataTransaction() draft: Draft) {
      return draft;
    }
  }
  expect(await startUpError({ ...appWith(undefined), controllers: [PlainController] })).toContain(
    'PlainController.post takes @ODataTransaction(), so its class needs @ODataController()',
  );
});

describe('a database for each tenant', () => {
  const a = useDatabase('sqlite', { entities: BANK }).dataSource;
  const b = useDatabase('sqlite', { entities: BANK }).dataSource;
  const data = typeormData<any>({
    entities: BANK,
    resolve: ({ request }) => (request.query.tenant === 'a' ? a : b),
  });
  const app = useApp(bankApp(a, { data }));

  it('keeps a batch with the first', async () => {
    const parts = ['a', 'b'].map((name) => post(`Accounts?tenant=${name}`, { name }));
    const answers = answersIn(await app().send('/odata/$batch', jsonBatch([parts, ...parts])));
    expect(answers.map(({ status }) => status)).toEqual([424, 400, 201, 400]);
    expect(answers[1]!.body.error.message).toContain('another database');
    expect([await contentsOf(a), await contentsOf(b)]).toEqual([['a'], []]);
  });
});
