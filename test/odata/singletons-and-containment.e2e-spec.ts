import { Injectable, UseGuards } from '@nestjs/common';
import {
  EnableQuery,
  Key,
  Navigation,
  ODataController,
  ODataQuery,
  ODataQueryOptions,
  ODataRoute,
} from 'nestjs-versioned-odata';
import { arrayController, serviceWith } from '../query/service.fixture.js';
import { useApp } from '../support/test-app.js';
import { depotData, depotModel } from './depot.fixture.js';

const data = depotData();
const FULL = { accept: 'application/json;odata.metadata=full' };

describe('singletons and contained entities', () => {
  const app = useApp(
    serviceWith(
      [
        arrayController('Orders', data.orders),
        arrayController('Sales', data.sales, { pageSize: 2 }),
        arrayController('Purchase', data.purchase),
      ],
      { model: depotModel },
    ),
  );
  const get = (url: string, headers?: Record<string, string>) => app().get(`/odata/${url}`, headers);
  const relative = (url: string) => url.replace(`${app().origin}/odata/`, '');

  it.each([
    ['Sales', 'Sales'],
    ['Sales?$select=name', 'Sales(name)'],
    ['Sales/name', 'Sales/name'],
    ['Sales/size/width', 'Sales/size/width'],
    ['Sales/offers', 'Sales/offers'],
    ['Purchase/offers(1)', 'Purchase/offers/$entity'],
    ['Sales/offers/2/title', 'Sales/offers(2)/title'],
    ['Orders(1)/lines', 'Orders(1)/lines'],
    ['Orders/3/lines?$select=no', 'Orders(3)/lines(no)'],
    ['Orders(1)/lines(2)', 'Orders(1)/lines/$entity'],
    ['Orders(1)/lines(1)/notes', 'Orders(1)/lines(1)/notes'],
    ['Orders(1)/lines(1)/notes(1)/text', 'Orders(1)/lines(1)/notes(1)/text'],
    ['Orders(1)/invoice', 'Orders(1)/invoice/$entity'],
    ['Orders(1)/invoice/total', 'Orders(1)/invoice/total'],
    ['Orders(2)/Default.RushOrder/calls', 'Orders(2)/Default.RushOrder/calls'],
  ])('gives %s the context %s', async (url, context) => {
    expect(relative((await get(url))['@odata.context'])).toBe(`$metadata#${context}`);
  });

  it('keeps the entities of two containers apart', async () => {
    expect((await get('Sales/offers(1)')).title).toBe('Sell 1');
    expect((await get('Purchase/offers(1)')).title).toBe('Buy');
    expect((await app().send('/odata/Purchase/offers(2)')).status).toBe(404);
  });

  it('gives every entity an id that leads back to it', async () => {
    const orders = await get('Orders?$expand=lines($expand=notes),invoice,Default.RushOrder/calls', FULL);
    const text = JSON.stringify([orders, await get('Purchase?$expand=offers', FULL)]);
    const ids = [...text.matchAll(/"@odata.id":"([^"]+)"/g)].map(([, id]) => id!);
    expect(ids.map(relative)).toEqual([
      'Orders(1)',
      'Orders(1)/lines(1)',
      'Orders(1)/lines(1)/notes(1)',
      'Orders(1)/lines(2)',
      'Orders(1)/invoice',
      'Orders(2)',
      'Orders(2)/lines(1)',
      'Orders(2)/Default.RushOrder/calls(4)',
      'Orders(3)',
      'Purchase',
      'Purchase/offers(1)',
    ]);
    for (const id of ids) expect((await app().get(id, FULL))['@odata.id']).toBe(id);
  });

  it('gives references', async () => {
    expect(relative((await get('Sales/$ref'))['@odata.id'])).toBe('Sales');
    const { value } = await get('Orders(2)/lines/$ref');
    expect(value.map((line: any) => relative(line['@odata.id']))).toEqual(['Orders(2)/lines(1)']);
  });

  it('pages what a singleton contains', async () => {
    const first = await get('Sales?$expand=offers');
    expect(first.offers).toHaveLength(2);
    expect((await app().get(first['offers@odata.nextLink'])).value).toEqual([{ id: 3, title: 'Sell 3' }]);
  });

  it('reads a singleton through $root', async () => {
    const { value } = await get('Orders?$filter=id eq $root/Purchase/id&$select=id');
    expect(value.map(({ id }: any) => id)).toEqual([2]);
  });

  it('tells contained entities with one key apart', async () => {
    const { value } = await get(
      'Orders?$apply=aggregate(lines/quantity with sum as sum,lines with countdistinct as n)',
    );
    expect(value[0]).toMatchObject({ sum: 9, n: 3 });
    const same = await get('Orders?$filter=lines/any(l:l eq $root/Orders(2)/lines(1))');
    expect(same.value.map(({ id }: any) => id)).toEqual([2]);
  });

  it.each([
    ['Orders(3)/invoice', 204],
    ['Orders(9)/lines', 404],
    ['Sales(1)', 400],
    ['Sales/$count', 400],
    ['Sales?$top=1', 400],
    ['offers', 404],
  ])('answers %s with %i', async (url, status) => {
    expect((await app().send(`/odata/${url}`)).status).toBe(status);
  });
});

describe('the handlers of contained entities', () => {
  @Injectable()
  class Staff {
    canActivate = (context: any) => context.switchToHttp().getRequest().headers.staff === 'yes';
  }
  @ODataController('Sales')
  class SalesController {
    @EnableQuery() get() {
      return data.sales;
    }
    @ODataRoute('offers') @EnableQuery() @UseGuards(Staff) offers() {
      return data.sales.offers;
    }
  }
  @ODataController('Orders')
  class OrdersController {
    @EnableQuery() get() {
      return data.orders;
    }
    @ODataRoute('({key})/lines') @UseGuards(Staff) lines(@ODataQuery() options: ODataQueryOptions) {
      return options.applyTo(data.orders[0]!.lines);
    }
  }
  const app = useApp(
    serviceWith([SalesController, OrdersController, arrayController('Purchase', data.purchase)], {
      model: depotModel,
    }),
  );

  it.each(['Sales/offers', 'Sales?$expand=offers', 'Orders?$expand=lines', 'Orders?$filter=lines/any()'])(
    'guard %s',
    async (url) => {
      expect((await app().send(`/odata/${url}`)).status).toBe(403);
      expect((await app().send(`/odata/${url}`, { headers: { staff: 'yes' } })).status).toBe(200);
    },
  );

  it("leave another container's entities open", async () => {
    expect((await app().get('/odata/Purchase?$expand=offers')).offers).toHaveLength(1);
  });

  it('name the container that their path names', async () => {
    const answer = await app().get('/odata/Orders(1)/lines?$select=quantity&$top=1', { staff: 'yes' });
    expect(answer).toEqual({
      '@odata.context': `${app().origin}/odata/$metadata#Orders(1)/lines(quantity)`,
      value: [{ '@odata.id': `${app().origin}/odata/Orders(1)/lines(1)`, quantity: 5 }],
    });
  });
});

describe('contained entities that are reached from outside', () => {
  class Shelf {
    @Key() no!: number;
    @Navigation(() => [Box], { contained: true, partner: 'shelf' }) boxes!: object[];
  }
  class Box {
    @Key() no!: number;
    @Navigation(() => Shelf) shelf!: object;
  }
  class Store {
    @Key() id!: number;
    @Navigation(() => [Shelf], { contained: true }) shelves!: object[];
  }
  class Clerk {
    @Key() id!: number;
    @Navigation(() => Shelf) shelf!: object;
  }
  const shelf = { no: 4, boxes: [] as object[] };
  shelf.boxes.push({ no: 1, shelf });

  @ODataController('Store')
  @UseGuards({ canActivate: (context) => context.switchToHttp().getRequest().headers.staff === 'yes' })
  class StoreController {
    @EnableQuery() get() {
      return { id: 1, shelves: [shelf] };
    }
  }
  const app = useApp(
    serviceWith([StoreController, arrayController('Clerks', [{ id: 1, shelf }])], {
      alwaysWriteIds: true,
      model: (builder) => {
        builder.singleton('Store', Store);
        builder.entitySet('Clerks', Clerk).bind('shelf', 'Store/shelves');
      },
    }),
  );

  it("are behind their container's guards", async () => {
    expect((await app().send('/odata/Clerks?$expand=shelf')).status).toBe(403);
  });

  it.each(['Clerks(1)/shelf', 'Clerks(1)/shelf/boxes(1)/shelf'])('have their own URL at %s', async (url) => {
    expect(await app().get(`/odata/${url}`, { staff: 'yes' })).toEqual({
      '@odata.context': `${app().origin}/odata/$metadata#Store/shelves/$entity`,
      '@odata.id': `${app().origin}/odata/Store/shelves(4)`,
      no: 4,
    });
  });
});
