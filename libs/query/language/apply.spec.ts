import { dataOf, idsOf, jsonOf, textOf } from '../../formats/serve.fixture.js';

/** Each row as its values in order, joined: `'Peru 15'`. */
function rowsOf(url: string): string[] {
  const flat = (value: unknown): string =>
    value && typeof value === 'object' ? Object.values(value).map(flat).join(' ') : String(value);
  return dataOf(url).map(flat);
}

const gives = (set: string, cases: [string, string[]][]) =>
  it.each(cases)(`${set}?$apply=%s`, (apply, rows) => expect(rowsOf(`${set}?$apply=${apply}`)).toEqual(rows));

describe('aggregate', () => {
  gives('Sales', [
    ['aggregate(amount with sum as s,amount with min as lo,amount with max as hi)', ['19 1 8']],
    ['aggregate(amount with average as mean,amount with countdistinct as d,$count as n)', ['3.8 4 6']],
    ['aggregate(amount mul product/tax with sum as due)', ['5.7']],
    ['aggregate(product with countdistinct as p,customer with countdistinct as c)', ['3 3']],
    ['aggregate(product/tax with sum as once,product/tax mul 1 with sum as each)', ['0.8 1.2']],
    ['aggregate(customer/name with max as last,product/color with min as first)', ['bob Red']],
    ['aggregate(customer/sites/zip with sum as zips,customer/tags/$count as tags)', ['6 4']],
    [
      'filter(false)/aggregate(amount with sum as s,amount with average as a,$count as n,product with countdistinct as p)',
      ['null null 0 0'],
    ],
  ]);
  gives('Customers', [
    [
      'aggregate(sales/amount with sum as s,sales/$count as n,$count as c,referred/$count as r)',
      ['19 5 4 3'],
    ],
    [
      'aggregate(sales/product/tax with average as t,sites/$count as n,Shop.Vip/$count as v)',
      ['0.26666666666666666 4 1'],
    ],
    ['aggregate(sales/$filter(amount eq 4)/$count as a,sales/$count($filter=amount lt 4) as b)', ['2 2']],
  ]);

  it('keeps every digit, and types counts as decimals', () => {
    expect(
      textOf(
        'Samples?$apply=concat(identity,identity)/aggregate(long with sum as s,span with sum as d,$count as n)',
      ),
    ).toContain(
      '{"s@odata.type":"#Int64","s":18014398509481986,"d@odata.type":"#Duration","d":"P2DT4H","n@odata.type":"#Decimal","n":4}',
    );
  });
});

describe('groupby', () => {
  gives('Sales', [
    ['groupby((amount))', ['null', '1', '2', '4', '8']],
    ['groupby((customer/country),aggregate(amount with sum as total))', ['null null', 'Chad 4', 'Peru 15']],
    [
      'groupby((product/color,customer/country),aggregate($count as n))',
      ['Red null 1', 'Red Chad 1', 'Red Peru 3', 'Blue Peru 1'],
    ],
    ['groupby((product),aggregate($count as n))', ['1 Tea Red 0.1 3', '2 Jam Red 0.2 2', '3 Oil Blue 0.5 1']],
    ['groupby((product/name),filter(amount gt 4)/aggregate($count as n))', ['Jam 0', 'Oil 1', 'Tea 0']],
    [
      'groupby((product/name),orderby(amount)/skip(2)/aggregate(amount with sum as s))',
      ['Jam null', 'Oil null', 'Tea 4'],
    ],
    [
      'groupby((product/name),filter(amount gt 4)/groupby((amount))/aggregate($count as n))',
      ['Jam 0', 'Oil 1', 'Tea 0'],
    ],
    [
      'groupby((product/name),topcount(1,amount)/aggregate(id with max as best))',
      ['Jam 5', 'Oil 4', 'Tea 3'],
    ],
    [
      'groupby((product/color),groupby((product/name),aggregate(amount with sum as s)))',
      ['Red Jam 6', 'Red Tea 5', 'Blue Oil 8'],
    ],
    ['groupby((product/name),aggregate(amount with sum as s))/aggregate(s with max as most)', ['8']],
    [
      'groupby((product/name,customer/name))/groupby((product/name),aggregate($count as n))',
      ['Jam 2', 'Oil 1', 'Tea 2'],
    ],
    ['compute(amount gt 2 as big)/groupby((big),aggregate($count as n))', ['false 3', 'true 3']],
    [
      'groupby((product/name),aggregate(amount with sum as s))&$filter=s gt 5&$orderby=s desc&$select=s',
      ['8', '6'],
    ],
    ['groupby((customer/country))&$compute=length(customer/country) as n&$search=per', ['Peru 4']],
  ]);
  gives('Customers', [
    [
      'groupby((country),aggregate(sales/amount with sum as s,$count as n))',
      ['null null 1', 'Chad 4 1', 'Peru 15 2'],
    ],
    ['groupby((address))', ['null null', 'Lima 1']],
    ['groupby((Shop.Vip/level),aggregate($count as n))', ['null 3', '3 1']],
  ]);

  it('nests grouping properties as the model does, and spells them so', () => {
    expect(dataOf('Sales?$apply=groupby((Customer/COUNTRY,customer/address/city))&$skip=2')).toEqual([
      { customer: { country: 'Peru', address: { city: 'Lima' } } },
    ]);
  });

  it('counts and pages the groups', () => {
    const page = jsonOf('Sales?$apply=groupby((amount))&$count=true&$skip=3&$top=1');
    expect([page['@odata.count'], page.value]).toEqual([5, [{ amount: 4 }]]);
    expect(textOf('Sales/$count?$apply=groupby((product/color))')).toBe('2');
  });
});

describe('transformations that give a subset', () => {
  it.each([
    ['identity', '1,2,3,4,5,6'],
    ['filter(amount gt 1)/filter(amount lt 8)', '2,3,5'],
    ['orderby(amount desc)', '4,3,5,2,1,6'],
    ['orderby(id desc)/orderby(product/name)', '5,2,4,6,3,1'],
    ['orderby(amount desc)/skip(1)/top(2)', '3,5'],
    ['top(4)/filter(amount gt 2)', '3,4'],
    ['top(0)', ''],
    ['topcount(2,amount)', '4,3'],
    ['bottomcount(2,amount)', '6,1'],
    ['topsum(12,amount)', '4,3'],
    ['topsum(13,amount)', '4,3,5'],
    ['topsum(10,amount sub 3)', '4,3,5,2,1,6'],
    ['topsum(6,amount sub 3)', '4,3'],
    ['topsum(0,amount)', ''],
    ['filter(amount ne null)/bottomsum(3,amount)', '1,2'],
    ['toppercent(42,amount)', '4'],
    ['toppercent(43,amount)', '4,3'],
    ['filter(amount ne null)/bottompercent(50,amount)', '1,2,3,5'],
    ['groupby((product/name),topcount(1,amount))', '5,4,3'],
    ['groupby((product/color),toppercent(50,amount))', '3,5,4'],
  ])('%s gives [%s]', (apply, ids) => expect(idsOf(`Sales?$apply=${apply}`)).toBe(ids));

  it('searches', () => {
    expect(idsOf('Customers?$apply=search(peru AND NOT ann)')).toBe('B');
  });

  it('leaves entities, which can be expanded', () => {
    expect(
      dataOf('Sales?$apply=topcount(1,amount)/compute(amount mul 2 as twice)&$expand=product($select=name)'),
    ).toEqual([{ id: 4, amount: 8, twice: 16, product: { name: 'Oil' } }]);
  });
});

describe('concat', () => {
  gives('Sales', [
    ['concat(topcount(2,amount),aggregate(amount with sum as total))', ['4 8', '3 4', '19']],
    [
      'concat(aggregate($count as n),groupby((product/color),aggregate($count as n)))',
      ['6', 'Red 5', 'Blue 1'],
    ],
    [
      'concat(aggregate($count as n),groupby((product/color),aggregate($count as n)))&$orderby=n',
      ['Blue 1', 'Red 5', '6'],
    ],
    ['concat(top(2),top(1))/aggregate(amount with sum as s,product/tax with sum as t)', ['4 0.3']],
    ['concat(identity,aggregate($count as n))&$filter=customer eq null', ['6 null', '6']],
    ['concat(top(1),aggregate($count as n))&$select=n,id&$expand=product($select=name)', ['1 Tea', '6']],
    [
      'groupby((product/color),concat(aggregate(amount with min as x),aggregate(amount with max as x)))',
      ['Red 1', 'Blue 8', 'Red 4', 'Blue 8'],
    ],
    ['concat(top(1),skip(5))/groupby((product))', ['1 Tea Red 0.1']],
  ]);
});

describe('isdefined', () => {
  gives('Sales', [
    ['aggregate(amount with sum as total)&$filter=isdefined(product)', []],
    ['aggregate(amount with sum as total)&$filter=isdefined(total)', ['19']],
    [
      'concat(groupby((customer/country),aggregate($count as n)),aggregate($count as n))&$filter=customer/country eq null',
      ['null 1', '6'],
    ],
    [
      'concat(groupby((customer/country),aggregate($count as n)),aggregate($count as n))&$filter=not isdefined(customer/country)',
      ['6'],
    ],
    ['filter(isdefined(amount) and isdefined(customer/Shop.Vip/level))', ['5 4']],
  ]);
});

describe('join and outerjoin', () => {
  const shown = '&$select=id&$expand=s($select=id)';
  gives('Products', [
    [`join(sales as s)${shown}`, ['1 1', '1 3', '1 6', '2 2', '2 5', '3 4']],
    [`outerjoin(sales as s,filter(amount gt 2))${shown}`, ['1 3', '2 5', '3 4', '4 null']],
    [`outerjoin(sales as s,filter(id gt $it/id add 3))${shown}`, ['1 6', '2 null', '3 null', '4 null']],
    [`join(sales as s,orderby(id desc)/top(1))${shown}`, ['1 6', '2 5', '3 4']],
    [`outerjoin(sales as s,topcount(1,amount))${shown}`, ['1 3', '2 5', '3 4', '4 null']],
    [`outerjoin(sales as s,skip(1))${shown}`, ['1 3', '1 6', '2 5', '3 null', '4 null']],
    [`outerjoin(sales as s,top(1)/filter(amount eq 2))${shown}`, ['1 null', '2 2', '3 null', '4 null']],
    [`outerjoin(sales as s,compute(1 as one))/filter(s/one eq null)${shown}`, ['4 null']],
    [
      `outerjoin(sales as s,concat(skip(2),skip(1)))${shown}`,
      ['1 6', '1 3', '1 6', '2 5', '3 null', '4 null'],
    ],
    [`concat(top(1),skip(2))/join(sales as s,top(2))${shown}`, ['1 1', '1 3', '3 4']],
    [`concat(top(1),top(1))/join(sales as s,top(1))${shown}`, ['1 1', '1 1']],
    [`concat(skip(2),aggregate($count as id))/outerjoin(sales as s)${shown}`, ['3 4', '4 null', '4 null']],
    ['join(sales as s)/groupby((color),aggregate(s/amount with sum as total))', ['Red 11', 'Blue 8']],
    ['join(sales as s,aggregate($count as n))&$select=id,s', ['1 3', '2 2', '3 1', '4 0']],
    [
      'orderby(name)/join(sales as s,skip(1)/aggregate($count as n))&$select=id,s',
      ['2 1', '3 0', '4 0', '1 2'],
    ],
    ['concat(top(1),top(1))/join(sales as s,aggregate($count as n))&$select=id,s', ['1 3', '1 3']],
    [
      'outerjoin(sales as s,aggregate($count as n)/filter(n gt 2))&$select=id,s',
      ['1 3', '2 null', '3 null', '4 null'],
    ],
    ['outerjoin(sales as s,groupby((amount)))&$select=id,s&$skip=3', ['2 2', '2 4', '3 8', '4 null']],
    [
      'join(sales as s)/join(sales as t,top(1))&$filter=id eq 2&$select=id&$expand=s($select=id),t($select=id)',
      ['2 2 2', '2 5 2'],
    ],
  ]);

  it('shows a joined entity only when it is expanded, and a joined complex value always', () => {
    expect(dataOf('Products?$apply=join(sales as s)&$top=1')).toEqual([
      { id: 1, name: 'Tea', color: 'Red', tax: 0.1 },
    ]);
    expect(dataOf('Customers?$apply=join(sites as site)&$top=1')[0].site).toEqual({ city: 'Cusco', zip: 2 });
  });

  it('counts joins in a row as depth, but not joins side by side', () => {
    const joins = ['a', 'b', 'c', 'd'].map((alias) => `join(sales as ${alias})`);
    expect(textOf(`Products/$count?$apply=concat(${joins.join()})`, { handler: {} })).toBe('24');
    expect(() => textOf(`Products/$count?$apply=${joins.join('/')}`, { handler: {} })).toThrow(
      'maxAnyAllExpressionDepth',
    );
  });
});
