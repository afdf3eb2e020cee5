import { dataOf, errorOf, idsOf, jsonOf, ROOT, textOf } from '../../formats/serve.fixture.js';

const shows = (cases: [string, unknown][]) =>
  it.each(cases)('%s', (url, expected) => expect(dataOf(url)).toEqual(expected));
const ids = (...values: unknown[]) => values.map((id) => ({ id }));
const refs = (...paths: string[]) => paths.map((path) => ({ '@odata.id': `${ROOT}/${path}` }));

describe('$orderby, $skip, $top and $count', () => {
  it.each([
    ['', '1,2,3,4,5,6'],
    ['$orderby=amount', '6,1,2,3,5,4'],
    ['$orderby=amount desc', '4,3,5,2,1,6'],
    ['$orderby=amount desc,id desc', '4,5,3,2,1,6'],
    ['$orderby=customer/country desc,product/name', '2,4,1,3,5,6'],
    ['$orderby=product/color desc,amount mod 3', '4,6,1,3,5,2'],
    ['$orderby=amount gt 2,1', '1,2,6,3,4,5'],
    ['$top=2&$skip=1&$orderby=amount desc', '3,5'],
    ['$top=0', ''],
    ['$skip=99', ''],
  ])('answers ?%s with [%s]', (options, expected) => expect(idsOf(`Sales?${options}`)).toBe(expected));

  it('counts after filtering and before paging', () => {
    expect(jsonOf('Sales?$filter=amount gt 1&$skip=1&$top=1&$count=true')['@odata.count']).toBe(4);
    expect(textOf('Sales/$count?$filter=amount gt 1&$skip=1&$top=1&$orderby=id')).toBe('4');
    expect(jsonOf('Sales?$count=false')).not.toHaveProperty(['@odata.count']);
  });
});

describe('$select', () => {
  shows([
    ['Products(1)?$select=name,NAME,tax', { name: 'Tea', tax: 0.1 }],
    ['Products(1)?$select=*', { id: 1, name: 'Tea', color: 'Red', tax: 0.1 }],
    ['Products(1)?$select=sales', {}],
    ['Products(1)?$select=Shop.*,id', { id: 1 }],
    ["Customers('A')?$select=address/city", { address: { city: 'Lima' } }],
    ["Customers('A')?$select=address($select=zip)", { address: { zip: 1 } }],
    ["Customers('C')?$select=address/city,address", { address: { city: 'Lima', zip: 1, box: 9 } }],
    [
      'Customers?$select=address/Shop.PostBox/box&$skip=1',
      [{ address: {} }, { address: { box: 9 } }, { address: null }],
    ],
    ['Customers?$select=id,Shop.Vip/level&$skip=2', [{ id: 'C', level: 3 }, { id: 'D' }]],
    ["Customers('A')?$select=sites/zip", { sites: [{ zip: 2 }, { zip: 1 }, { zip: 2 }] }],
    [
      "Customers('A')?$select=sites($filter=zip ne $it/address/zip;$top=1;$compute=zip add 1 as next;$select=next)",
      { sites: [{ next: 3 }] },
    ],
    [
      "Customers('A')?$select=tags($filter=$this ne 'y';$orderby=$this desc;$count=true)",
      { 'tags@odata.count': 2, tags: ['z', 'x'] },
    ],
    ["Customers('D')?$select=tags,sites", { sites: [], tags: [] }],
  ]);
});

describe('$expand', () => {
  shows([
    [
      'Sales(4)?$expand=product',
      { id: 4, amount: 8, product: { id: 3, name: 'Oil', color: 'Blue', tax: 0.5 } },
    ],
    ['Sales(6)?$select=id&$expand=customer', { id: 6, customer: null }],
    ['Products(4)?$select=id&$expand=sales', { id: 4, sales: [] }],
    ["Sales(1)?$select=id&$expand=product($filter=name eq 'Jam')", { id: 1, product: null }],
    [
      'Products(1)?$select=id&$expand=sales($filter=id gt 1;$orderby=amount;$skip=1;$top=5;$count=true;$select=id)',
      { id: 1, 'sales@odata.count': 2, sales: ids(3) },
    ],
    ["Customers('A')?$select=id&$expand=referred($search=cy;$select=id)", { id: 'A', referred: ids('C') }],
    [
      "Customers('A')?$select=id&$expand=sales($top=1;$select=id;$expand=product($select=id;$expand=sales($filter=customer eq $it;$select=id)))",
      { id: 'A', sales: [{ id: 1, product: { id: 1, sales: ids(1, 3) } }] },
    ],
    [
      'Products?$select=id&$skip=2&$expand=sales/$count',
      [
        { id: 3, 'sales@odata.count': 1 },
        { id: 4, 'sales@odata.count': 0 },
      ],
    ],
    ['Products(1)?$select=id&$expand=sales/$count($filter=amount gt 1)', { id: 1, 'sales@odata.count': 1 }],
    [
      'Products(1)?$select=id&$expand=sales/$ref($orderby=id desc;$top=2)',
      { id: 1, sales: refs('Sales(6)', 'Sales(3)') },
    ],
    ['Sales(6)?$select=id&$expand=*/$ref', { id: 6, customer: null, product: refs('Products(1)')[0] }],
    [
      'Sales(4)?$select=id&$expand=*/$ref,product($select=name)',
      { id: 4, customer: refs("Customers('B')")[0], product: { name: 'Oil' } },
    ],
    [
      "Customers('A')?$select=id&$expand=referred/Shop.Vip($select=level)",
      { id: 'A', referred: [{ level: 3 }] },
    ],
    [
      'Customers?$skip=2&$select=id&$expand=Shop.Vip/perks($top=1;$select=id)',
      [{ id: 'C', perks: ids(1) }, { id: 'D' }],
    ],
    [
      'Products?$top=2&$select=id&$expand=sales($apply=aggregate(amount with sum as total))',
      [
        { id: 1, sales: [{ total: 5 }] },
        { id: 2, sales: [{ total: 6 }] },
      ],
    ],
  ]);

  it('expands every navigation property for *, those of derived types where they exist', () => {
    const expanded = (id: string) => Object.keys(dataOf(`Customers('${id}')?$select=id&$expand=*`));
    expect(expanded('A')).toEqual(['id', 'sales', 'referrer', 'referred']);
    expect(expanded('C')).toEqual(['id', 'sales', 'referrer', 'referred', 'perks']);
  });
});

describe('$levels', () => {
  shows([
    ["Customers('D')?$select=id&$expand=referrer($levels=1;$select=id)", { id: 'D', referrer: { id: 'C' } }],
    [
      "Customers('D')?$select=id&$expand=referrer($levels=2;$select=id)",
      { id: 'D', referrer: { id: 'C', referrer: { id: 'A' } } },
    ],
    [
      "Customers('A')?$select=id&$expand=referred($levels=max;$select=id;$filter=id ne 'B')",
      { id: 'A', referred: [{ id: 'C', referred: [{ id: 'D', referred: [] }] }] },
    ],
    ['Sales(4)?$select=id&$expand=product($levels=3;$select=id)', { id: 4, product: { id: 3 } }],
  ]);

  it('goes as deep for max as the limit allows', () => {
    const { referrer } = dataOf("Customers('D')?$expand=referrer($levels=max;$select=id)", {
      maxExpansionDepth: 2,
    });
    expect(referrer).toEqual({ id: 'C', referrer: { id: 'A' } });
  });

  it('repeats *', () => {
    const { product } = dataOf('Sales(4)?$expand=*($levels=2)');
    expect(product.sales).toEqual([{ id: 4, amount: 8 }]);
  });

  it('counts towards the depth of expansion', () => {
    expect(errorOf('Customers?$expand=referrer($levels=3)', { handler: {} }).message).toContain(
      'maxExpansionDepth',
    );
  });
});

describe('$compute', () => {
  shows([
    ['Sales(4)?$compute=amount mul product/tax as due', { id: 4, amount: 8, due: 4 }],
    ['Sales(4)?$compute=amount add 1 as a,a mul 2 as b&$select=b', { b: 18 }],
    ['Sales(4)?$compute=1 as a&$select=id', { id: 4 }],
    [
      'Sales?$compute=amount mul product/tax as due&$filter=due gt 0.3&$orderby=due desc&$select=due',
      [4, 0.8, 0.4, 0.4].map((due) => ({ due })),
    ],
    [
      'Products(3)?$compute=tax mul 2 as t&$select=id&$expand=sales($compute=amount mul $it/t as x;$select=x)',
      { id: 3, sales: [{ x: 8 }] },
    ],
  ]);

  it('takes __proto__ as any other name', () => {
    expect(textOf('Sales(1)?$compute=true as __proto__&$select=__proto__')).toContain('"__proto__":true');
  });
});
