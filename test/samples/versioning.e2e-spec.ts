import { AppModule } from '../../apps/versioning/app.module.js';
import { useApp } from '../support/test-app.js';

const app = useApp(AppModule);
const status = async (path: string, method = 'GET') => (await app().send(path, { method })).status;

describe('hello world', () => {
  it.each([
    ['v1', 'Hello, world!'],
    ['v2', 'Hello again, world!'],
    ['v3', 'Hello from version 3.0, world!'],
  ])('answers %s by its path', async (version, text) => {
    const answer = await app().send(`/api/${version}/helloworld`);
    expect([answer.text, answer.headers['api-supported-versions']]).toEqual([text, '1.0, 2.0, 3.0']);
  });

  it('tells an unknown version from a wrong method', async () => {
    expect([await status('/api/v4/helloworld'), await status('/api/v1/helloworld', 'DELETE')]).toEqual([
      404, 405,
    ]);
  });
});

describe('People', () => {
  it('gains a property in each version', async () => {
    const names = async (n: number) => Object.keys(await app().get(`/api/v${n}/People(1)`)).slice(1);
    expect(await names(1)).toEqual(['id', 'firstName', 'lastName']);
    expect(await names(2)).toEqual(['id', 'firstName', 'lastName', 'email']);
    expect(await names(3)).toEqual(['id', 'firstName', 'lastName', 'email', 'phone']);
  });

  it('has a handler of its own in each version', async () => {
    expect([await status('/api/v1/People?$top=1'), await status('/api/v2/People?$top=1')]).toEqual([
      400, 200,
    ]);
    const page = await app().get('/api/v3/People');
    expect(page['@odata.nextLink']).toMatch(/\/api\/v3\/People\?\$skiptoken=[\w-]+$/);
    expect((await app().get(page['@odata.nextLink'])).value).toMatchObject([{ id: 3 }]);
  });

  it('reports the versions of both controllers', async () => {
    expect((await app().send('/api/v1/People')).headers['api-supported-versions']).toBe('1.0, 2.0, 3.0');
  });
});

describe('Orders', () => {
  it('is REST, then OData, then REST again', async () => {
    expect(await app().get('/api/orders?api-version=1.0')).toHaveLength(2);
    expect(await app().get('/api/orders?api-version=2.0&$top=1')).toEqual({
      '@odata.context': `${app().origin}/api/$metadata#orders`,
      value: [{ id: 1, customer: 'Becker Fine Foods' }],
    });
    expect(await app().get('/api/orders?api-version=3.0')).toMatchObject({ total: 2 });
  });

  it('counts as one API', async () => {
    const { headers } = await app().send('/api/orders?api-version=2.0');
    expect(headers['api-supported-versions']).toBe('1.0, 2.0, 3.0');
  });

  it('has OData paths only in its OData version', async () => {
    expect((await app().send('/api/orders(1)?api-version=1.0')).json.error.code).toBe(
      'UnsupportedApiVersion',
    );
  });
});

describe('Books', () => {
  it("answers with a bare array that is trimmed to the version's model", async () => {
    expect(await app().get('/api/books?api-version=1.0&$top=1')).toEqual([
      { id: 'frankenstein', title: 'Frankenstein', author: 'Mary Shelley' },
    ]);
    expect(await app().get('/api/books?api-version=2.0&$filter=published gt 1850&$select=title')).toEqual([
      { title: 'Middlemarch' },
    ]);
    expect(await status('/api/books?api-version=1.0&$filter=published gt 1850')).toBe(400);
  });

  it('shapes a single book, and answers 404 for none', async () => {
    expect(await app().get('/api/books/persuasion?api-version=1.0&$select=author')).toEqual({
      author: 'Jane Austen',
    });
    expect(await status('/api/books/none?api-version=1.0')).toBe(404);
  });
});

describe('tenants', () => {
  it('each have their own rows and links', async () => {
    expect(await app().get('/south/Products?api-version=1.0')).toEqual({
      '@odata.context': `${app().origin}/south/$metadata#Products`,
      value: [{ id: 1, name: 'Olives' }],
    });
    expect((await app().get('/north/Products?api-version=1.0')).value).toHaveLength(2);
    expect(await status('/west/Products?api-version=1.0')).toBe(404);
  });
});
