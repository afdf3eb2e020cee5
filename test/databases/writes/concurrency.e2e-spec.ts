import { BOOKSHOP } from '../support/bookshop.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { WritableApp } from '../support/writable-app.js';

describeOnEachDatabase('writers that meet', (kind) => {
  const shop = new WritableApp(kind, BOOKSHOP);
  const etagOf = async (path: string) => (await shop.expect(200, `GET ${path}`)).headers.etag!;
  const statuses = async (send: (i: number) => ReturnType<typeof shop.send>) =>
    (await Promise.all(Array.from({ length: 12 }, (_, i) => send(i)))).map(({ status }) => status);
  const only = (winner: number, others: number) => [winner, ...Array(11).fill(others)];

  it.each([
    ['Books(1)', 'title'],
    ["Customers('ann')", 'name'],
  ])('lets one of twelve with the same ETag change %s', async (path, name) => {
    const headers = { 'if-match': await etagOf(path) };
    const all = await statuses((i) => shop.send(`PATCH ${path}`, { [name]: `n${i}` }, headers));
    expect(all.toSorted()).toEqual(only(204, 412));
    expect((await shop.get(path))[name]).toBe(`n${all.indexOf(204)}`);
  });

  it('loses no update that has no condition', async () => {
    expect(await statuses(() => shop.send('PATCH Books(1)', { title: 'Same' }))).toEqual(only(204, 204));
    expect((await shop.get('Books(1)')).version).toBe(13);
  });

  it('lets one of twelve create a key, and none overwrite it', async () => {
    const all = await statuses((i) => shop.send('POST Customers', { id: 'cy', name: `n${i}` }));
    expect(all.toSorted()).toEqual(only(201, 409));
    expect((await shop.get("Customers('cy')")).name).toBe(`n${all.indexOf(201)}`);
  });

  it('lets one of twelve delete', async () => {
    expect((await statuses(() => shop.send('DELETE Books(3)'))).toSorted()).toEqual(only(204, 404));
  });

  it('makes a link once', async () => {
    const link = () => shop.send('POST Books(2)/tags/$ref', { '@odata.id': 'Tags(2)' });
    expect(await statuses(link)).toEqual(only(204, 204));
    expect(await shop.column('Books(2)/tags')).toEqual([2]);
  });

  it('gives the new ETag, also for a link', async () => {
    const { headers } = await shop.expect(
      204,
      'PATCH Books(1)',
      { stock: 7 },
      { 'if-match': await etagOf('Books(1)') },
    );
    expect(headers.etag).toBe(await etagOf('Books(1)'));
    await shop.expect(204, 'DELETE Books(1)/tags(1)/$ref', undefined, { 'if-match': headers.etag! });
    expect(await etagOf('Books(1)')).not.toBe(headers.etag);
  });

  it.each([
    ['PUT Books(3)', { title: 'X' }, { 'if-match': 'W/"old"' }],
    ['DELETE Books(3)', undefined, { 'if-match': 'W/"old"' }],
    ['PUT Books(3)/title', { value: 'X' }, { 'if-match': 'W/"old"' }],
    ['POST Books(3)/tags/$ref', { '@odata.id': 'Tags(1)' }, { 'if-match': 'W/"old"' }],
    ["PUT Customers('cy')", { name: 'X' }, { 'if-match': '*' }],
    ["PUT Customers('ann')", { name: 'X' }, { 'if-none-match': '*' }],
    [
      'PATCH Orders(1)',
      { note: 'X', customer: { id: 'ann', name: 'X', '@odata.etag': 'W/"old"' } },
      { 'odata-version': '4.01' },
    ],
  ])('refuses %s with %j and %j', async (request, body, headers) => {
    expect(await shop.refusal(request, body, headers)).toBe('412 PreconditionFailed');
  });
});
