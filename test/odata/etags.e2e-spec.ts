import { ODataController, ODataQuery, ODataQueryOptions, ODataRoute } from 'nestjs-versioned-odata';
import { arrayController, serviceWith } from '../query/service.fixture.js';
import { useApp } from '../support/test-app.js';
import { depotData, depotModel } from './depot.fixture.js';

describe('ETags in reads', () => {
  const data = depotData();
  const app = useApp(
    serviceWith(
      [
        arrayController('Orders', data.orders),
        arrayController('Cars', data.cars),
        arrayController('Sales', data.sales),
      ],
      { model: depotModel },
    ),
  );
  const send = (url: string, headers = {}, method = 'GET') =>
    app().send(`/odata/${url}`, { headers, method });
  const etagAt = async (url: string) => (await send(url)).headers.etag!;

  it('are the same in the header, the body and a collection, whatever is selected', async () => {
    const { headers, json } = await send('Orders(2)');
    expect(headers.etag).toMatch(/^W\/"[\w.]{22}"$/);
    expect([
      json['@odata.etag'],
      (await send('Orders?$select=remark')).json.value[1]['@odata.etag'],
      await etagAt('Orders(2)?$select=id'),
      await etagAt('Orders(2)/Default.RushOrder'),
    ]).toEqual(Array(4).fill(headers.etag));
  });

  it('follow the marked property alone', async () => {
    const before = await etagAt('Orders(3)');
    data.orders[2]!.remark = 'changed';
    expect(await etagAt('Orders(3)')).toBe(before);
    data.orders[2]!.version++;
    expect(await etagAt('Orders(3)')).not.toBe(before);
  });

  it('follow every value where none is marked', async () => {
    const car = data.cars[0]!;
    const changes = [
      () => {},
      () => car.slot++,
      () => car.tags.push('new'),
      () => car.tags.reverse(),
      () => car.size!.width++,
      () => delete car.size,
      () => delete car.place,
    ];
    const etags = new Set<string>();
    for (const change of changes) {
      change();
      etags.add(await etagAt("Cars(plate='X-1')?$select=owner"));
    }
    expect(etags.size).toBe(changes.length);
  });

  it.each(['Orders', 'Sales', 'Orders(1)/$ref', 'Orders(1)/version', 'Orders?$apply=groupby((version))'])(
    'are not in the headers of %s',
    async (url) => {
      expect(await etagAt(url)).toBeUndefined();
    },
  );

  it('are left out of groups, and under metadata=none', async () => {
    expect((await send('Orders?$apply=groupby((version))')).text).not.toContain('etag');
    const mixed = (await send('Orders?$apply=concat(top(1),aggregate($count as n))')).json.value;
    expect(mixed.map((row: object) => '@odata.etag' in row)).toEqual([true, false]);
    const { text, headers } = await send('Orders(1)', { accept: 'application/json;odata.metadata=none' });
    expect([text.includes('etag'), 'etag' in headers]).toEqual([false, true]);
  });

  it('give 304 for what the client has', async () => {
    const etag = await etagAt('Orders(1)');
    for (const given of [etag, etag.slice(2), `"other", ${etag}`, '*']) {
      const { status, text, headers } = await send('Orders(1)', { 'if-none-match': given });
      expect([status, text, headers.etag]).toEqual([304, '', etag]);
    }
    expect((await send('Orders(1)', { 'if-none-match': 'W/"other"' })).status).toBe(200);
    expect((await send('Orders(9)', { 'if-none-match': '*' })).status).toBe(404);
  });

  it.each(['$expand=lines', '$compute=now() as at'])(
    'give no 304 with %s, which they do not cover',
    async (option) => {
      expect((await send(`Orders(1)?${option}`, { 'if-none-match': await etagAt('Orders(1)') })).status).toBe(
        200,
      );
    },
  );

  it('give 412 where If-Match fails', async () => {
    expect((await send('Orders(1)', { 'if-match': await etagAt('Orders(1)') })).status).toBe(200);
    expect((await send('Orders(1)', { 'if-match': 'W/"other"' })).json.error.code).toBe('PreconditionFailed');
  });

  it.each([
    'Orders(1)',
    'Orders',
    'Orders/$count',
    'Orders(1)/version/$value',
    '',
    '$metadata',
    '$entity?$id=Sales',
  ])('HEAD of "%s" has the headers of GET', async (url) => {
    const [get, head] = [await send(url), await send(url, {}, 'HEAD')];
    expect([head.status, head.text]).toEqual([200, '']);
    expect({ ...head.headers, date: '' }).toEqual({ ...get.headers, date: '' });
    expect(Number(head.headers['content-length'])).toBe(Buffer.byteLength(get.text));
  });
});

describe('ETags where a handler applies the options', () => {
  const { cars } = depotData();
  @ODataController('Cars')
  class CarsController {
    @ODataRoute('') get(@ODataQuery() options: ODataQueryOptions) {
      return options.applyTo(cars);
    }
  }
  const app = useApp(serviceWith([CarsController], { model: depotModel }));

  it('are those of the whole entities', async () => {
    const etags = async (query: string) =>
      (await app().get(`/odata/Cars${query}`)).value.map((car: any) => car['@odata.etag']);
    const whole = await etags('');
    expect(new Set(whole).size).toBe(2);
    expect(await etags('?$select=size/unit')).toEqual(whole);
  });
});
