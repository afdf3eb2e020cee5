import http from 'node:http';
import { RequestTimeoutException } from '@nestjs/common';
import { from, map, race } from 'rxjs';
import type { EntityManager } from 'typeorm';
import { answersIn, BATCH_FORMATS, jsonBatch, multipartBatch, post, statusesIn } from '../support/batches.js';
import { type TestApp, useApp } from '../support/test-app.js';
import { Account, BANK, bankApp, contentsOf, emptyBank, Memo, pause, steps } from './support/bank.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';

const CONTINUE = { prefer: 'continue-on-error' };
const account = (name: string, then = '', id?: string) => post(`Accounts?then=${then}`, { name }, id);

describeOnEachDatabase("handlers' transactions", (kind) => {
  const { dataSource } = useDatabase(kind, { entities: BANK });
  const contents = () => contentsOf(dataSource);
  beforeEach(() => emptyBank(dataSource));

  let timeOut: Promise<unknown>;
  let onAnswer: (request: any, response: any) => void;
  beforeEach(() => (onAnswer = () => {}));
  const rewriteUrl = ({ url }: any) => url.replace('Notes', 'Memos');
  const main = (nest: TestApp['nest']) => {
    nest.use((request: any, response: any, next: () => void) => {
      onAnswer(request, response);
      request.url = rewriteUrl(request);
      if (request.query.login) response.writeHead(302, { location: '/login' }).end();
      else next();
    });
    nest.useGlobalInterceptors({
      intercept(context, next) {
        if (!context.switchToHttp().getRequest().query.impatient) return next.handle();
        const fail = () => {
          throw new RequestTimeoutException();
        };
        return race(next.handle(), from(timeOut).pipe(map(fail)));
      },
    });
  };
  // Fastify undoes what middleware does to the URL, and has this instead.
  const app = useApp(bankApp(dataSource), main, { fastify: { rewriteUrl } });
  const create = (name: string, then = '') =>
    app().send(`/odata/Accounts?then=${then}`, { method: 'POST', body: { name } });

  describe('a request', () => {
    it('commits what its handler wrote, unless that throws', async () => {
      expect([(await create('a')).status, (await create('b', 'fail')).status]).toEqual([201, 500]);
      expect(await contents()).toEqual(['a']);
    });

    it('reads through a handler that takes the transaction, at its own route and as a door', async () => {
      const { id } = (await create('a')).json;
      await app().send(`/odata/Accounts(${id})/entries`, { method: 'POST', body: { amount: 5 } });
      expect((await app().get('/odata/Entries')).value).toMatchObject([{ amount: 5 }]);
      expect((await app().get('/odata/Accounts?$expand=entries')).value).toMatchObject([
        { entries: [{ amount: 5 }] },
      ]);
    });

    it('never acknowledges a write that a caught error has cost it', async () => {
      steps.swallow = (manager) => manager.query('SELECT * FROM nowhere').catch(() => undefined);
      steps.savepoint = (manager) =>
        manager.transaction((inner) => inner.query('SELECT * FROM nowhere')).catch(() => undefined);
      const statuses = [(await create('a', 'swallow')).status, (await create('b', 'savepoint')).status];
      expect([statuses, await contents()]).toEqual(
        kind === 'postgres'
          ? [[500, 201], ['b']]
          : [
              [201, 201],
              ['a', 'b'],
            ],
      );
    });

    it('rolls back although a subscriber to the rollback fails', async () => {
      dataSource.subscribers.push({ beforeTransactionRollback: () => steps.fail!(dataSource.manager) });
      const { status } = await create('a', 'fail');
      dataSource.subscribers.pop();
      expect([status, (await create('b')).status, await contents()]).toEqual([500, 201, ['b']]);
    });

    it('fails whole if its handler leaves a savepoint open', async () => {
      steps.leave = (manager) => manager.queryRunner!.startTransaction();
      expect([(await create('a', 'leave')).status, (await create('b')).status]).toEqual([500, 201]);
      expect(await contents()).toEqual(['b']);
    });

    it("neither shows its rows to others nor takes theirs with it, the app's own included", async () => {
      const { reached, resume } = pause();
      const doomed = create('doomed', 'pause');
      await reached;
      const arrived = new Promise<void>(
        (resolve) => (onAnswer = ({ method }) => method === 'GET' && resolve()),
      );
      const others = Promise.all([
        app().get("/odata/Accounts?$filter=name eq 'doomed'"),
        dataSource.manager.findBy(Account, { name: 'doomed' }),
        dataSource.manager.save(Memo, { code: 'saved' }),
        create('other'),
      ]);
      await arrived;
      await new Promise(setImmediate);
      resume(Promise.reject(new Error('Failed on purpose.')));
      expect((await doomed).status).toBe(500);
      expect(await others).toMatchObject([{ value: [] }, [], {}, { status: 201 }]);
      expect(await contents()).toEqual(['other', 'saved']);
    });

    it('stays out of a transaction that the app has open elsewhere', async () => {
      const arrived = new Promise<void>((resolve) => (onAnswer = () => resolve()));
      let answer!: ReturnType<typeof create>;
      const rolledBack = dataSource.transaction(async (manager) => {
        await manager.save(Memo, { code: 'undone' });
        answer = create('kept');
        await arrived;
        for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate);
        throw new Error('Failed on purpose.');
      });
      await expect(rolledBack).rejects.toThrow('on purpose');
      expect([(await answer).status, await contents()]).toEqual([201, ['kept']]);
    });
  });

  describe.each(BATCH_FORMATS)('a change set in %s', (format, batch) => {
    const send = (...args: Parameters<typeof batch>) => app().send('/odata/$batch', batch(...args));

    it('commits, and sees its own rows meanwhile', async () => {
      const answers = answersIn(
        await send([
          [
            account('a', '', '1'),
            post('$1/entries', { amount: 5 }),
            { method: 'PATCH', url: '/$1', body: { name: 'b' } },
            { url: 'Accounts?$expand=entries' },
          ],
          { url: '$1/name' },
        ]),
      );
      expect(answers).toMatchObject([
        { id: '1', status: 201 },
        { status: 201 },
        { status: 204 },
        { body: { value: [{ name: 'b', entries: [{ amount: 5 }] }] } },
        { body: { value: 'b' } },
      ]);
      expect(await contents()).toEqual(['b', 5]);
    });

    it.each([
      ['a handler that throws', account('x', 'fail'), 500],
      ['a bad body', post('Accounts', { nope: 1 }), 400],
      ['a missing row', { method: 'PATCH', url: 'Accounts(0)', body: { name: 'x' } }, 404],
      ['a bad reference', post('$9/entries', { amount: 1 }), 400],
      ['a redirect', post('Accounts?login=1', { name: 'x' }), 302],
    ])('leaves nothing behind after %s at any step', async (_, bad, status) => {
      for (const at of [0, 1, 2]) {
        const parts = [account('a'), account('b')];
        parts.splice(at, 0, bad);
        const inJson = parts.map((part) => (part === bad ? status : 424));
        expect(statusesIn(await send([parts]))).toEqual(format === 'JSON' ? inJson : [status]);
        expect(await contents()).toEqual([]);
      }
    });

    it('fails by itself, and takes only what refers to it along', async () => {
      const items = [
        [account('a')],
        [account('b', '', 'b'), account('c', 'fail')],
        post('$b/entries', { amount: 1 }),
        account('d'),
      ];
      expect(statusesIn(await send(items, CONTINUE)).slice(-3)).toEqual([500, 424, 201]);
      expect(await contents()).toEqual(['a', 'd']);
    });

    it.each([
      ['named outright', post('Memos', { code: 'm' })],
      ['reached by a reference', { method: 'DELETE', url: '$1' }],
      ['reached by X-HTTP-Method', { method: 'POST', url: '$1', headers: { 'x-http-method': 'DELETE' } }],
    ])('is refused before it starts if a handler that is %s would not roll back', async (_, part) => {
      const started = (steps.note = jest.fn());
      const [answer] = answersIn(await send([[account('a', 'note', '1'), part]]));
      expect(answer).toMatchObject({ status: 501, body: { error: { code: 'ChangeSetNotAtomic' } } });
      expect([started.mock.calls, await contents()]).toEqual([[], []]);
    });

    it('is rolled back if only middleware leads to such a handler', async () => {
      expect(statusesIn(await send([[account('a'), post('Notes', { code: 'm' })]])).at(-1)).toBe(501);
      expect(await contents()).toEqual([]);
    });

    it('may go to any handler if it has one request', async () => {
      expect(statusesIn(await send([[post('Memos', { code: 'm' })]]))).toEqual([201]);
      expect(await contents()).toEqual(['m']);
    });
  });

  it('keeps concurrent change sets apart, with more of them than the pool has connections', async () => {
    const names = Array.from({ length: 24 }, (_, i) => `n${i + 10}`);
    const batches = names.map((name, i) =>
      multipartBatch([[account(name, '', '1'), { url: '$1' }, account(`${name}b`, i % 2 ? 'fail' : '')]]),
    );
    await Promise.all(batches.map((batch) => app().send('/odata/$batch', batch)));
    expect(await contents()).toEqual(names.flatMap((name, i) => (i % 2 ? [] : [name, `${name}b`])));
  });

  it('rolls back what a handler writes after an interceptor has given up on it', async () => {
    const { reached, resume } = pause();
    timeOut = reached;
    let hasEnded!: Promise<unknown>;
    steps.late = (manager) =>
      (hasEnded = steps.pause!(manager).then(() => manager.save(Memo, { code: 'late' })));
    onAnswer = ({ url }, response) =>
      url.includes('impatient') && response.on('finish', () => setImmediate(resume));
    const answer = await app().send(
      '/odata/$batch',
      multipartBatch([[account('a'), account('b', 'late&impatient=1')]]),
    );
    await hasEnded;
    expect([statusesIn(answer), await contents()]).toEqual([[408], []]);
  });

  it('rolls back and stops when the client hangs up', async () => {
    const { reached, resume } = pause();
    const closed = new Promise((resolve) => (onAnswer = (_, response) => response.on('close', resolve)));
    const { headers, body } = multipartBatch([[account('a', 'pause'), account('b')], account('c')], CONTINUE);
    const request = http.request(`${app().origin}/odata/$batch`, { method: 'POST', headers });
    request.on('error', () => {}).end(body);
    await reached;
    request.destroy();
    await closed;
    const ended = new Promise((resolve) => {
      const subscriber = { afterTransactionRollback: resolve, afterTransactionCommit: resolve };
      dataSource.subscribers.push(subscriber);
    });
    resume();
    await ended;
    dataSource.subscribers.pop();
    expect(await contents()).toEqual([]);
  });

  it('answers a whole change set with an error if its commit fails', async () => {
    dataSource.subscribers.push({
      beforeTransactionCommit: ({ queryRunner }) =>
        (queryRunner as any).transactionDepth === 1 ? Promise.reject(new Error('Secret cause.')) : undefined,
    });
    const answer = await app().send('/odata/$batch', jsonBatch([[account('a'), account('b')]]));
    dataSource.subscribers.pop();
    expect([statusesIn(answer), await contents()]).toEqual([[500, 500], []]);
    expect(answer.text).not.toContain('Secret');
  });

  describe("the service's own transaction", () => {
    const given: EntityManager[] = [];
    const own = useApp(
      bankApp(dataSource, {
        transaction: (run) => dataSource.transaction((manager) => (given.push(manager), run(manager))),
      }),
    );

    it('wraps each write and each change set, and no read', async () => {
      const seen: EntityManager[] = [];
      steps.look = async (manager) => seen.push(manager);
      const items = [
        account('a', 'look'),
        { url: 'Accounts' },
        [account('b', 'look'), { url: 'Accounts/$count' }],
      ];
      expect(answersIn(await own().send('/odata/$batch', jsonBatch(items))).at(-1)!.body).toBe('2');
      expect([given.length, ...seen.map((manager) => given.indexOf(manager))]).toEqual([2, 0, 1]);
    });

    it('keeps concurrent change sets apart', async () => {
      const batches = ['a', 'b', 'c', 'd'].map((name, i) =>
        jsonBatch([[account(name), account(name, i % 2 ? 'fail' : '')]]),
      );
      await Promise.all(batches.map((batch) => own().send('/odata/$batch', batch)));
      expect(await contents()).toEqual(['a', 'a', 'c', 'c']);
    });
  });

  describe("transaction: 'none'", () => {
    const lax = useApp(bankApp(dataSource, { transaction: 'none' }));

    it('runs a change set up to its failure and says what stands, but stays atomic where it can', async () => {
      const items = [
        [post('Memos', { code: 'm' }), account('a', 'fail'), account('b')],
        [account('c'), account('d', 'fail')],
      ];
      expect(statusesIn(await lax().send('/odata/$batch', jsonBatch(items)))).toEqual([
        201, 500, 424, 424, 500,
      ]);
      expect(await contents()).toEqual(['m']);
    });
  });
});
