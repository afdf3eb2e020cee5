import { ODataError } from '../../edm/index.js';
import { SHOP } from '../../query/shop.fixture.js';
import { negotiate, writeServiceDocument } from '../index.js';
import { jsonOf, ROOT, type Setup, textOf } from '../serve.fixture.js';

const accepting = (parameters: string): Setup => ({ headers: { accept: `application/json;${parameters}` } });
const [FULL, NONE] = [accepting('odata.metadata=full'), accepting('odata.metadata=none')];
const context = (fragment: string) => `"@odata.context":"${ROOT}/$metadata#${fragment}"`;

describe('values in JSON', () => {
  it('are written in their payload form, with no white space and every digit', () => {
    expect(textOf('Samples(1)', NONE)).toBe(
      '{"id":1,"text":"Añb😀 c","yes":true,"no":false,"unknown":null,"byte":200,"seven":7,"zero":0,"none":null,' +
        '"long":9007199254740993,"tenth":0.1,"exact":12345678901234567890.123456789,"single":3.14,"half":0.5,' +
        '"nan":"NaN","infinite":"INF","day":"2024-02-29","stamp":"2024-02-29T23:30:15.25Z","clock":"09:05:07.5",' +
        '"span":"P1DT2H","guid":"0a000000-0000-4000-8000-00000000000b","bytes":"T0RhdGE","color":"Green",' +
        '"access":"Read,Share","numbers":[4,1,3,1],"colors":["Blue","Red"]}',
    );
  });

  it('escape what JSON cannot hold', () => {
    const name = '"\\\n\0\ud800</script>';
    expect(jsonOf('Products(1)/name', { data: { Products: [{ id: 1, name }] } }).value).toBe(name);
  });

  it('give a decimal no exponent', () => {
    const Sales = [
      { id: 1, amount: 1e-7 },
      { id: 2, amount: 1e21 },
    ];
    expect(textOf('Sales?$select=amount', { ...NONE, data: { Sales } })).toBe(
      '{"value":[{"amount":0.0000001},{"amount":1000000000000000000000}]}',
    );
  });

  it('are strings for Int64, Decimal and counts under IEEE754Compatible, and for nothing else', () => {
    const setup = accepting('IEEE754Compatible=true;odata.metadata=none');
    expect(
      jsonOf('Samples?$select=seven,long,tenth,half,numbers($count=true;$top=1)&$count=true', setup),
    ).toEqual({
      '@odata.count': '2',
      value: [
        {
          seven: 7,
          long: '9007199254740993',
          tenth: '0.1',
          half: 0.5,
          'numbers@odata.count': '4',
          numbers: [4],
        },
        { seven: null, long: null, tenth: null, half: null, 'numbers@odata.count': '0', numbers: [] },
      ],
    });
  });

  it.each([
    ['Samples(1)/stamp/$value', '2024-02-29T23:30:15.25Z'],
    ['Samples(1)/access/$value', 'Read,Share'],
    ['Samples(1)/bytes/$value', 'OData'],
    ['Samples(1)/numbers/$count', '4'],
  ])('are bare at %s', (url, text) => expect(textOf(url)).toBe(text));

  it("that do not fit the model are the app's fault", () => {
    const write = () => textOf('Sales', { data: { Sales: [{ id: 1, amount: 'much' }] } });
    expect(write).toThrow('Sale.amount holds a string that is no Edm.Decimal.');
    expect(write).not.toThrow(ODataError);
  });

  it('stop before the answer outgrows a string', () => {
    const name = 'x'.repeat(1_000_000);
    const Products = Array.from({ length: 130 }, (_, id) => ({ id, name }));
    expect(() => textOf('Products', { data: { Products } })).toThrow('The answer is too long');
  });
});

describe('minimal metadata', () => {
  it.each(['4.0', '4.01'])(
    'puts context and count first and the next link last, with @odata. in %s',
    (version) => {
      const text = textOf('Sales?$count=true', {
        pageSize: 1,
        usesSkipToken: false,
        headers: { 'odata-maxversion': version },
      });
      expect(text).toBe(
        `{${context('Sales')},"@odata.count":6,"value":[{"id":1,"amount":1}],"@odata.nextLink":"${ROOT}/Sales?$count=true&$skip=1"}`,
      );
    },
  );

  it('gives an id only where the key is not selected', () => {
    expect(jsonOf('Sales?$top=1&$select=amount&$expand=product($select=id)').value).toEqual([
      { '@odata.id': `${ROOT}/Sales(1)`, amount: 1, product: { id: 1 } },
    ]);
  });

  it('gives a type only where the context does not', () => {
    expect(jsonOf('Customers?$select=id,address/city&$skip=1&$top=2').value).toEqual([
      { id: 'B', address: { city: 'Lima' } },
      { '@odata.type': '#Shop.Vip', id: 'C', address: { '@odata.type': '#Shop.PostBox', city: 'Lima' } },
    ]);
    expect(jsonOf('Customers/Shop.Vip?$select=id').value).toEqual([{ id: 'C' }]);
    expect(jsonOf("Customers('A')?$expand=referred/Shop.Vip($select=id)").referred).toEqual([
      { '@odata.type': '#Shop.Vip', id: 'C' },
    ]);
  });

  it('types a computed value unless JSON does', () => {
    const url =
      'Samples?$top=1&$compute=text as a,yes as b,half as c,nan as d,seven as e,color as f,day as g&$select=id,a,b,c,d,e,f,g';
    const types = Object.entries(jsonOf(url).value[0]).filter(([name]) => name.includes('@'));
    expect(Object.fromEntries(types)).toEqual({
      'd@odata.type': '#Double',
      'e@odata.type': '#Int32',
      'f@odata.type': '#Shop.Color',
      'g@odata.type': '#Date',
    });
  });
});

describe('full metadata', () => {
  it('adds the type, id and links of an entity, and the types that JSON does not tell', () => {
    const url = `${ROOT}/Products(1)`;
    expect(jsonOf('Products(1)', FULL)).toEqual({
      '@odata.context': `${ROOT}/$metadata#Products/$entity`,
      '@odata.type': '#Shop.Product',
      '@odata.id': url,
      '@odata.editLink': url,
      'sales@odata.associationLink': `${url}/sales/$ref`,
      'sales@odata.navigationLink': `${url}/sales`,
      ...{ 'id@odata.type': '#Int32', id: 1, name: 'Tea' },
      ...{ 'color@odata.type': '#Shop.Color', color: 'Red', 'tax@odata.type': '#Decimal', tax: 0.1 },
    });
  });

  it('links only what is selected, through a cast for a derived type', () => {
    const [b, c] = jsonOf('Customers?$skip=1&$select=tags,Shop.Vip/perks', FULL).value;
    expect(Object.keys(b)).toEqual([
      '@odata.type',
      '@odata.id',
      '@odata.editLink',
      'tags@odata.type',
      'tags',
    ]);
    expect(c).toMatchObject({
      '@odata.id': `${ROOT}/Customers('C')`,
      'tags@odata.type': '#Collection(String)',
    });
    expect(c['perks@odata.navigationLink']).toBe(`${ROOT}/Customers('C')/Shop.Vip/perks`);
    expect(jsonOf(c['perks@odata.associationLink']).value).toHaveLength(3);
  });

  it('gives an aggregate among entities no id and no links', () => {
    const [, total] = jsonOf('Sales?$apply=concat(top(1),aggregate($count as n))', FULL).value;
    expect(total).toEqual({ '@odata.id': null, 'n@odata.type': '#Decimal', n: 6 });
  });
});

describe('no metadata', () => {
  it('leaves only counts, next links and references', () => {
    const url = 'Customers?$skip=2&$count=true&$compute=1 as x&$select=x&$expand=referrer/$ref';
    expect(jsonOf(url, { ...NONE, pageSize: 1 })).toEqual({
      '@odata.count': 4,
      value: [{ referrer: { '@odata.id': `${ROOT}/Customers('A')` }, x: 1 }],
      '@odata.nextLink': expect.stringContaining('$skiptoken='),
    });
  });
});

describe('the service document', () => {
  it('lists the sets', () => {
    const document = JSON.parse(writeServiceDocument(SHOP, ROOT, negotiate(['application/json'], {})));
    expect(document['@odata.context']).toBe(`${ROOT}/$metadata`);
    expect(document.value).toContainEqual({ name: 'Sales', kind: 'EntitySet', url: 'Sales' });
  });
});
