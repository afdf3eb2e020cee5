import { setTimeout as sleep } from 'node:timers/promises';
import { answersIn, jsonBatch, multipartBatch, post, statusesIn } from '../../../support/batches.js';
import { TEXTS } from '../../support/awkward-values.js';
import type { Kind } from '../../support/databases.js';
import type { Stage } from './app.js';
import { books } from './model.js';

const literal = (text: string) => encodeURIComponent(`'${text.replaceAll("'", "''")}'`);

const FILTERS = [
  ...[
    "fullName ne 'a'",
    'fullName eq null',
    "not contains(fullName,'a')",
    "contains(fullName,'%25')",
    "fullName gt 'a'",
  ],
  ...[
    "tolower(fullName) eq 'é'",
    'length(fullName) eq 1',
    `fullName in (${TEXTS.slice(0, 30).map(literal).join()})`,
  ],
  ...[
    'big eq 9007199254740993',
    'big gt 9007199254740992',
    'big add 1 lt 0',
    'price eq 0.1',
    'price mul 3 eq 0.3',
  ],
  ...['round(price) eq 3', 'ratio gt 0.3', 'ratio eq 1e21', 'active', 'active ne true', 'born lt 1970-01-01'],
  ...[
    'year(born) eq 2024',
    'seenAt eq 2024-02-29T23:59:59.999Z',
    'seenAt lt 2024-02-29T05:45:00.001%2B05:45',
  ],
  ...[
    'seenAt ge 2024-02-29T23:59:59.999Z',
    'hour(seenAt) eq 23',
    'date(seenAt) eq 2024-02-29',
    "mood eq 'glad'",
    "mood ne 'sad'",
  ],
  ...[
    'token eq c2000000-0000-4000-9000-abcdefabcdef',
    "bytes eq binary'YQ'",
    "labels/any(l:l eq 'a')",
    'mentor eq null',
  ],
  ...[
    "mentor/mentor/fullName eq ''",
    "books/any(b:b/tags/any(t:t/label eq '中'))",
    'books/all(b:b/shopId eq 1)',
    'pupils/$count gt 2',
  ],
];

const SORTED = [
  'fullName',
  'big',
  'price',
  'ratio',
  'active',
  'born',
  'seenAt',
  'token',
  'mood',
  'mentor/fullName',
];

const URLS = [
  ...[
    'Authors',
    'Authors(3)',
    'Authors(3)/fullName',
    'Authors/$count',
    'Authors(1)/books',
    'Books(2)/author',
  ],
  ...FILTERS.map((filter) => `Authors?$select=id&$count=true&$filter=${filter}`),
  ...SORTED.map((field) => `Authors?$select=id&$orderby=${field} desc&$skip=2&$top=40`),
  'Authors?$expand=mentor,pupils($select=id),books($expand=tags)',
  'Authors?$select=id&$expand=books($filter=title ne null;$orderby=title desc;$skip=1;$top=2;$count=true)',
  'Books?$expand=author($select=fullName,seenAt),tags($expand=books($top=1))',
  'Books(16)/tags?$expand=books/$count',
  'Authors?$select=id&$expand=books&api-version=2.0',
  'Authors?$search=ab&$compute=price mul 2 as twice&$select=id,twice',
  'Authors?$apply=groupby((active),aggregate(price with sum as total,seenAt with max as last,$count as n))&$orderby=active',
];

const idsOf = (rows: any[]) => rows.map(({ id }) => id);
const account = (id: number, balance = 1) => ({ id, balance });

/** What every bridge must do alike. */
export function describeBridge(kind: Kind, stage: Stage, hasSelects: boolean): void {
  const send = (url: string, sent?: Parameters<Stage['app']['send']>[1]) => stage.app.send(url, sent);
  const create = (id: number, balance?: number, service = 'db') =>
    send(`/${service}/Accounts`, { method: 'POST', body: account(id, balance) });

  async function expectAsInMemory(url: string, headers?: Record<string, string>) {
    const [found, expected] = await Promise.all(
      ['db', 'memory'].map((name) => stage.app.get(`/${name}/${url}`, headers)),
    );
    expect(JSON.stringify(found, null, 1).replaceAll('/db/', '/memory/')).toBe(
      JSON.stringify(expected, null, 1),
    );
  }

  describe('queries', () => {
    it.each(URLS)('answers %s as memory does', (url) => expectAsInMemory(url));

    it('keeps long numbers exact', async () => {
      const { text } = await send('/db/Authors?$select=big&$filter=big gt 9223372036854775806&$top=1');
      expect(text).toContain('"big":9223372036854775807');
      await expectAsInMemory('Authors?$select=big,price', {
        accept: 'application/json;IEEE754Compatible=true',
      });
    });

    it.each(['fullName', 'seenAt desc', 'big desc', 'token'])('pages by %s', async (order) => {
      expect(await allPages(`/db/Authors?$orderby=${order}`)).toEqual(
        await stage.ids(`/memory/Authors?$orderby=${order}`),
      );
    });

    it('resolves the database of a tenant', async () => {
      expect(await stage.ids('/tenants/a/Authors(1)/books')).toEqual(
        idsOf(books.filter(({ authorId }) => authorId === 1)),
      );
      expect((await send('/tenants/b/Authors')).status).toBe(404);
    });

    it('stops a statement that takes too long', async () => {
      const nested = ['a', 'b', 'c'].reduce(
        (inner, name) => `$root/Authors/any(${name}:${inner})`,
        'a/id add b/id add c/id add id lt 0',
      );
      const slow = `/own/Authors?$filter=${Array(25).fill(nested).join(' or ')}`;
      await stage.app.get('/own/Authors?$top=0');
      const { status, json } = await send(slow);
      expect([status, json.error.message]).toEqual([400, expect.stringContaining('300')]);
    });
  });

  async function allPages(first: string): Promise<unknown[]> {
    const ids = [];
    for (let url = first; url;) {
      const page = await stage.app.get(url, { prefer: 'odata.maxpagesize=7' });
      ids.push(...idsOf(page.value));
      url = page['@odata.nextLink'];
    }
    return ids;
  }

  describe('doors and policies', () => {
    const shop = { 'x-shop': '2' };
    const guest = { 'x-guest': 'yes' };

    it("holds a handler's where by every route", async () => {
      const ofShop = books.filter(({ shopId }) => shopId === 2);
      const ofAuthor = idsOf(ofShop.filter(({ authorId }) => authorId === 1));
      expect(await stage.ids('/db/Books?$filter=true or id eq 1', shop)).toEqual(idsOf(ofShop));
      expect(await stage.ids('/db/Authors(1)/books', shop)).toEqual(ofAuthor);
      expect(idsOf((await stage.app.get('/db/Authors(1)?$expand=books', shop)).books)).toEqual(ofAuthor);
      expect(await stage.ids('/db/Authors?$filter=books/any(b:b/shopId eq 1)', shop)).toEqual([]);
      expect((await send('/db/Books(1)', { headers: shop })).status).toBe(404);
    });

    it("runs a door's guards", async () => {
      const headers = { 'x-banned': 'yes' };
      expect((await send('/db/Authors?$expand=books', { headers })).status).toBe(403);
      expect((await send('/db/Authors', { headers })).status).toBe(200);
    });

    it.each([
      'Books?$count=true',
      'Authors?$select=id&$expand=books',
      'Books(8)/tags?$expand=books',
      'Authors?$filter=books/any()',
    ])('applies a policy to %s', (url) => expectAsInMemory(url, guest));

    it('applies a policy and a where together, and hides properties', async () => {
      const expected = books.filter(({ shopId, author }) => shopId === 2 && author?.active);
      const { value } = await stage.app.get('/db/Books', { ...shop, ...guest });
      expect(value).toEqual(expected.map(({ id, title, authorId }) => ({ id, title, authorId })));
      expect((await send('/db/Books?$filter=shopId eq 2', { headers: guest })).status).toBe(400);
    });
  });

  if (hasSelects) {
    describe("a handler's select", () => {
      const use = (name: keyof NonNullable<Stage['subject']['selects']>) =>
        (stage.books = stage.subject.selects![name]);
      const tagged = books.filter(({ tags }) => tags.length > 0);

      it('is not widened after an OR', async () => {
        use('either');
        expect(await stage.ids('/db/Books?$filter=id lt 5')).toEqual([1, 2, 3]);
      });

      it('keeps its order through pages and expansions, unless the request has one', async () => {
        use('sorted');
        const sorted = books.toSorted((a, b) => b.shopId - a.shopId || a.id - b.id);
        expect(await allPages('/db/Books')).toEqual(idsOf(sorted));
        const { books: expanded } = await stage.app.get('/db/Authors(1)?$expand=books');
        expect(idsOf(expanded)).toEqual(idsOf(sorted.filter(({ authorId }) => authorId === 1)));
        expect(await stage.ids('/db/Books?$orderby=id&$top=2')).toEqual([1, 2]);
      });

      it('applies its limit first', async () => {
        use('limited');
        expect(await stage.ids('/db/Books')).toEqual([29, 28, 27]);
        expect(await stage.ids('/db/Books?$filter=id lt 29&$orderby=id')).toEqual([27, 28]);
        expect(await stage.app.get('/db/Books/$count')).toBe(3);
      });

      it('gives each entity once where a join repeats it', async () => {
        use('tagged');
        expect(await allPages('/db/Books')).toEqual(idsOf(tagged).reverse());
        expect(await stage.app.get('/db/Books/$count')).toBe(tagged.length);
        expect((await stage.app.get('/db/Books(16)?$expand=tags')).tags).toHaveLength(4);
      });

      it('may be sorted by a joined table', async () => {
        use('taggedByAuthor');
        const expected = tagged
          .filter(({ author }) => author)
          .sort((a, b) => b.authorId - a.authorId || a.id - b.id);
        expect(await allPages('/db/Books')).toEqual(idsOf(expected));
      });
    });
  }

  describe('transactions', () => {
    const changeSet = (...balances: number[]) => [
      balances.map((balance, at) => post('Accounts', account(at + 1, balance), `c${at}`)),
    ];

    it.each(['db', 'own', 'tenants/a'])('commits and rolls back at /%s', async (service) => {
      expect((await create(1, 5, service)).json).toMatchObject(account(1, 5));
      expect((await create(2, -5, service)).status).toBe(400);
      expect(await stage.storedAccounts()).toEqual([1]);
    });

    it.each([
      ['db', jsonBatch],
      ['own', multipartBatch],
    ] as const)('makes a change set at /%s atomic', async (service, batch) => {
      expect(statusesIn(await send(`/${service}/$batch`, batch(changeSet(1, 2, -1))))).toContain(400);
      expect(await stage.storedAccounts()).toEqual([]);
      expect(statusesIn(await send(`/${service}/$batch`, batch(changeSet(1, 2))))).toEqual([201, 201]);
      expect(await stage.storedAccounts()).toEqual([1, 2]);
    });

    it('lets a part see what its change set has written', async () => {
      const parts = [
        post('Accounts', account(1, 5)),
        { method: 'PATCH', url: 'Accounts(1)', body: { balance: 2 } },
        { url: 'Accounts' },
      ];
      const answers = answersIn(await send('/db/$batch', jsonBatch([parts])));
      expect(answers[2]!.body.value).toMatchObject([account(1, 7)]);
    });

    it('refuses a change set with a handler that takes no part', async () => {
      const { text } = await send(
        '/db/$batch',
        jsonBatch([[post('Accounts', account(1)), post('Accounts/open', { id: 2 })]]),
      );
      expect(text).toContain('ChangeSetNotAtomic');
      expect(await stage.storedAccounts()).toEqual([]);
    });

    it("neither erases another request's write nor shows it uncommitted rows", async () => {
      const reached = new Promise<void>((resolve) => (stage.afterWrite = () => (resolve(), sleep(60))));
      const failing = create(1, -1);
      await reached;
      stage.afterWrite = undefined;
      const others = Promise.all([
        stage.ids('/db/Accounts?$filter=id eq 1'),
        create(2),
        send('/db/Accounts/open', { method: 'POST', body: { id: 3 } }),
        stage.subject.insert(undefined, account(4)),
      ]);
      const [seen, second, third] = await others;
      expect([(await failing).status, seen, second.status, third.status]).toEqual([400, [], 201, 204]);
      expect(await stage.storedAccounts()).toEqual([2, 3, 4]);
    });

    it('lets just one of several writes with one ETag through', async () => {
      const { headers } = await create(1, 10);
      stage.afterWrite = () => sleep(20);
      const patch = () =>
        send('/db/Accounts(1)', {
          method: 'PATCH',
          headers: { 'if-match': headers.etag },
          body: { balance: 1 },
        });
      const answers = await Promise.all([patch(), patch(), patch()]);
      expect(answers.map(({ status }) => status).sort()).toEqual([204, 412, 412]);
    });

    it('does not report a write that a caught error has doomed', async () => {
      stage.afterWrite = (transaction) =>
        stage.subject.insert(transaction, account(1)).catch(() => undefined);
      const { status } = await create(1);
      expect([status, await stage.storedAccounts()]).toEqual(kind === 'postgres' ? [500, []] : [201, [1]]);
    });
  });
}

/** For the bridges that can tell what a select leaves out. */
export function describeSelection(stage: Stage): void {
  it('gives null for a column that is not selected, and refuses to query it', async () => {
    stage.books = stage.subject.selects!.titlesOnly;
    expect(await stage.app.get('/db/Books(3)?$expand=author($select=id)')).toMatchObject({
      ...{ id: 3, title: 'a', shopId: null, authorId: null },
      author: { id: 3 },
    });
    for (const option of ['$filter=shopId eq 1', '$orderby=authorId'])
      expect((await stage.app.send(`/db/Books?${option}`)).status).toBe(400);
    // Taken for null, it would pass this policy.
    expect((await stage.app.send('/db/Books', { headers: { 'x-clerk': 'yes' } })).status).toBe(400);
  });
}
