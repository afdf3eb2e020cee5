import { ODataController, ODataQuery, ODataQueryOptions, ODataRoute } from 'nestjs-versioned-odata';
import { arrayController, serviceWith } from '../query/service.fixture.js';
import { useApp } from '../support/test-app.js';
import { depotData, depotModel } from './depot.fixture.js';
import { DYNAMIC_QUERIES } from './open-types.cases.js';

const { gadgets, cars } = depotData();
const SHOWN = [
  { id: 1, name: 'lamp', ...gadgets[0]!.extras },
  { id: 2, name: 'fan', ...gadgets[1]!.extras },
  { id: 3, name: 'bell', watts: 'none' },
  { id: 4, name: 'plain' },
];

describe('open types', () => {
  const app = useApp(serviceWith([arrayController('Gadgets', gadgets)], { model: depotModel }));
  const send = (url: string, headers = {}) => app().send(`/odata/${url}`, { headers });

  it('show dynamic properties, but none that poses as a declared one or as control information', async () => {
    expect((await send('Gadgets')).json.value).toEqual(SHOWN);
  });

  it('select them by name', async () => {
    const { json } = await send('Gadgets?$select=id,color,unheardOf&$skip=1&$top=2');
    expect(json).toEqual({
      '@odata.context': `${app().origin}/odata/$metadata#Gadgets(id,color,unheardOf)`,
      value: [{ id: 2, color: 'Blue' }, { id: 3 }],
    });
  });

  it.each(DYNAMIC_QUERIES)('answer %s, in pages too', async (query, ids) => {
    const seen = [];
    for (let url = `/odata/Gadgets?${query}`; url;) {
      const page = await app().get(url, { prefer: 'maxpagesize=1' });
      seen.push(...page.value.map(({ id }: any) => id));
      url = page['@odata.nextLink'];
    }
    expect(seen.join()).toBe(ids);
  });

  it('give them by path', async () => {
    const context = `${app().origin}/odata/$metadata#Gadgets(1)`;
    expect((await send('Gadgets(1)/watts')).json).toEqual({
      '@odata.context': `${context}/watts`,
      value: 40,
    });
    expect((await send('Gadgets(1)/box')).json).toEqual({ '@odata.context': `${context}/box`, depth: 3 });
    expect((await send('Gadgets(2)/parts')).json.value).toEqual(['a', 'b']);
    expect((await send('Gadgets(1)/box/depth/$value')).text).toBe('3');
    expect((await send('Gadgets(1)/color/$value')).text).toBe('red');
  });

  it('compute and aggregate them', async () => {
    expect((await send('Gadgets?$apply=aggregate(watts with sum as sum)')).json.value[0].sum).toBe(47.5);
    const { value } = (await send('Gadgets?$compute=cast(watts,Edm.String) as color&$select=color')).json;
    expect(value.map(({ color }: any) => color)).toEqual(['40', '7.5', 'none', null]);
  });

  it.each([
    ['Gadgets(4)/color', 204],
    ['Gadgets(1)/extras', 204],
    ['Gadgets(1)/constructor', 204],
    ['Gadgets(9)/color', 404],
    ['Gadgets(1)/box/$value', 400],
    ['Gadgets?$filter=watts eq color', 400],
    ['Gadgets?$compute=watts as w', 400],
    ['Gadgets?$apply=groupby((color))', 400],
    ['Gadgets?$expand=color', 400],
    ['Gadgets?$select=box/depth', 501],
    ['Gadgets?$filter=parts/any()', 501],
  ])('answer %s with %i', async (url, status) => {
    expect((await send(url)).status).toBe(status);
  });
});

describe('open types under a list of properties', () => {
  const app = useApp(
    serviceWith(
      [
        arrayController('Gadgets', gadgets, {
          allowedFilterProperties: ['name'],
          allowedOrderByProperties: ['extras'],
        }),
      ],
      { model: depotModel },
    ),
  );

  it('allow dynamic properties where the list has their field', async () => {
    expect((await app().send('/odata/Gadgets?$orderby=color')).status).toBe(200);
    expect((await app().send("/odata/Gadgets?$filter=color eq 'red'")).json.error.message).toContain(
      "Filtering on 'color' of Gadget is not allowed",
    );
  });
});

describe('open types where a handler applies the options', () => {
  @ODataController('Gadgets')
  class GadgetsController {
    @ODataRoute('') get(@ODataQuery() options: ODataQueryOptions) {
      return options.applyTo(gadgets);
    }
  }
  const app = useApp(serviceWith([GadgetsController], { model: depotModel }));

  it('keep their dynamic properties', async () => {
    expect((await app().get('/odata/Gadgets')).value).toEqual(SHOWN);
    expect((await app().get('/odata/Gadgets?$select=id,color&$top=1')).value).toEqual([
      { id: 1, color: 'red' },
    ]);
  });
});

describe('geography values', () => {
  const app = useApp(serviceWith([arrayController('Cars', cars)], { model: depotModel }));
  const point = { type: 'Point', coordinates: [8.5, 47.4] };

  it('are GeoJSON', async () => {
    expect((await app().get('/odata/Cars')).value.map(({ place }: any) => place)).toEqual([point, null]);
    expect((await app().get('/odata/Cars/a/b/place')).value).toEqual(point);
    expect(
      await app().get('/odata/Cars/a/b', { accept: 'application/json;odata.metadata=full' }),
    ).toMatchObject({
      'place@odata.type': '#GeographyPoint',
    });
  });

  it('are compared with null', async () => {
    expect((await app().get('/odata/Cars?$filter=place eq null')).value).toMatchObject([{ model: 'c' }]);
  });

  it.each([
    ['$filter=place eq place', 400],
    ['$orderby=place', 400],
    ['$apply=aggregate(place with max as most)', 400],
    ["$filter=geo.distance(place,geography'SRID=4326;Point(8 47)') lt 1", 501],
  ])('answer %s with %i', async (query, status) => {
    expect((await app().send(`/odata/Cars?${query}`)).status).toBe(status);
  });
});
