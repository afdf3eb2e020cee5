import { UseGuards } from '@nestjs/common';
import { EnableQuery, ODataController, ODataRoute } from 'nestjs-versioned-odata';
import { arrayController, serviceWith } from '../query/service.fixture.js';
import { useApp } from '../support/test-app.js';
import { depotData, depotModel } from './depot.fixture.js';

const data = depotData();

@ODataController('Cars')
@UseGuards({ canActivate: () => false })
class CarsController {
  @EnableQuery() get() {
    return data.cars;
  }
}

@ODataController('Orders')
class OrdersController {
  @EnableQuery() get() {
    return data.orders;
  }
  @ODataRoute('({key})') delete() {}
}

const app = useApp(
  serviceWith(
    [
      OrdersController,
      CarsController,
      arrayController('Purchase', data.purchase),
      arrayController('Gadgets', data.gadgets),
    ],
    {
      model: (builder) => {
        depotModel(builder);
        builder.schemaVersion = '1.0';
      },
    },
  ),
);
const send = (url: string, headers = {}, method = 'GET') => app().send(`/odata/${url}`, { headers, method });

describe('$entity', () => {
  it.each(['Orders(1)', 'Orders/1', 'Orders(1)/lines(2)', 'Purchase'])('answers as %s does', async (id) => {
    const { text } = await send(id);
    expect((await send(`$entity?$id=${id}`)).text).toBe(text);
    expect((await send(`%24entity?id=${app().origin}/odata/${id}`)).text).toBe(text);
  });

  it('takes a cast, $select and $expand, with next links that work', async () => {
    const url = '$entity/Default.RushOrder?$id=Orders(2)&$select=id&$expand=calls';
    expect((await send(url)).json).toMatchObject({ id: 2, calls: [{ no: 4 }] });
    const paged = await send('$entity?$id=Orders(1)&$expand=lines', { prefer: 'maxpagesize=1' });
    expect((await app().get(paged.json['lines@odata.nextLink'])).value).toMatchObject([{ no: 2 }]);
  });

  it.each([
    ['$entity', 400],
    ['$entity?$id=Orders', 400],
    ['$entity?$id=Orders(1)/version', 400],
    ['$entity?$id=Orders(1)&$id=Orders(2)', 400],
    ['$entity?$id=$entity', 404],
    ['$entity?$id=http://elsewhere.invalid/odata/Orders(1)', 400],
    ['$entity?$id=Orders(1)&$top=1', 400],
    ['$entity/lines?$id=Orders(1)', 400],
    ['$entity?$id=Orders(9)', 404],
    ['$entity?$id=Nothing(1)', 404],
    ['$entity/Default.RushOrder?$id=Orders(1)', 404],
    ["$entity?$id=Cars(plate='X-1')", 403],
    ['Orders(1)?$id=Orders(2)', 400],
  ])('answers %s with %i', async (url, status) => {
    expect((await send(url)).status).toBe(status);
  });

  it('is only read', async () => {
    expect((await send('$entity?$id=Orders(1)', {}, 'DELETE')).status).toBe(405);
  });
});

describe('$schemaversion', () => {
  it.each(['', '$metadata', 'Orders', 'Orders(1)/version'])('on "%s" takes the version or *', async (url) => {
    const statuses = [];
    for (const version of ['1.0', '*', '2.0'])
      statuses.push((await send(`${url}?$schemaversion=${version}`)).status);
    expect(statuses).toEqual([200, 200, 404]);
  });

  it('is checked before a write', async () => {
    expect((await send('Orders(1)?$schemaversion=2.0', {}, 'DELETE')).status).toBe(404);
    expect((await send('Orders(1)?$schemaversion=1.0', {}, 'DELETE')).status).toBe(204);
  });
});

describe('preferences', () => {
  it('omit nulls, but not a missing related entity', async () => {
    const { json, headers } = await send('Orders(3)?$expand=invoice', { prefer: 'omit-values=nulls' });
    expect(Object.keys(json)).toEqual(['@odata.context', '@odata.etag', 'id', 'version', 'invoice']);
    expect(headers).toMatchObject({ 'preference-applied': 'omit-values=nulls', vary: 'Prefer' });
    expect((await send('Purchase', { prefer: 'omit-values=nulls' })).json).not.toHaveProperty('size');
    expect((await send('Gadgets(2)', { prefer: 'omit-values=nulls' })).json).not.toHaveProperty('gone');
  });

  it('omit defaults', async () => {
    const { json } = await send('Orders(1)/lines', { prefer: 'omit-values=defaults' });
    expect(json.value).toEqual([{ no: 1, quantity: 5 }, { no: 2 }]);
  });

  it('are reported as the client spelled them', async () => {
    const prefer = 'odata.maxpagesize=1, omit-values=nulls, odata.include-annotations="-*", respond-async';
    const { headers, json } = await send('Orders', { prefer });
    expect(headers['preference-applied']).toBe(
      'odata.maxpagesize=1, omit-values=nulls, odata.include-annotations="-*"',
    );
    expect(json).toHaveProperty(['@odata.nextLink']);
  });

  it.each([
    ['Orders/$count', 'omit-values=nulls'],
    ['Orders', 'omit-values=everything'],
  ])('are not reported for %s with %s', async (url, prefer) => {
    expect((await send(url, { prefer })).headers).not.toHaveProperty('preference-applied');
  });
});

it.each(['$all', '$all/Default.Order', '$crossjoin(Orders,Gadgets)'])('%s answers 501', async (url) => {
  expect((await send(url)).status).toBe(501);
});
