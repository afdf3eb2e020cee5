import { errorOf, jsonOf, ROOT, type Setup } from '../../formats/serve.fixture.js';
import { shopData } from '../shop.fixture.js';

const NEXT = '@odata.nextLink';

function pagesOf(url: string, setup: Setup): any[][] {
  const { value, [NEXT]: next } = jsonOf(url, setup);
  return next ? [value, ...pagesOf(next, setup)] : [value];
}

/** A value with every next link in it followed, at any depth. */
function whole(value: any, setup: Setup): any {
  if (Array.isArray(value)) return value.map((item) => whole(item, setup));
  if (typeof value !== 'object' || value === null) return value;
  // What type a client expects depends on the context URL, which differs in a link's answer.
  const names = Object.keys(value).filter((name) => !name.endsWith(NEXT) && name !== '@odata.type');
  return Object.fromEntries(
    names.map((name) => {
      const next = value[name === 'value' ? NEXT : name + NEXT];
      return [name, whole(next ? [...value[name], ...pagesOf(next, setup).flat()] : value[name], setup)];
    }),
  );
}

const idPages = (url: string, setup: Setup) =>
  pagesOf(url, setup).map((page) => page.map(({ id }) => id).join());
const tokenOf = (url: string, setup: Setup = {}): string =>
  jsonOf(url, { pageSize: 2, ...setup })[NEXT].split('$skiptoken=')[1];
const contentOf = (token: string) => JSON.parse(Buffer.from(token.slice(8), 'base64url').toString());

describe('pages', () => {
  it.each([
    ['', ['1,2', '3,4', '5,6']],
    ['$orderby=amount', ['6,1', '2,3', '5,4']],
    ['$orderby=amount desc', ['4,3', '5,2', '1,6']],
    ['$top=2', ['1,2']],
    ['$top=3', ['1,2', '3']],
    ['$top=4', ['1,2', '3,4']],
    ['$skip=1&$top=99', ['2,3', '4,5', '6']],
    ['$skip=2&$top=3&$orderby=id desc', ['4,3', '2']],
  ])('of Sales?%s are %j, by token and by $skip', (options, pages) => {
    for (const setup of [{}, { usesSkipToken: false }])
      expect(idPages(`Sales?${options}`, { pageSize: 2, ...setup })).toEqual(pages);
  });

  it('each count all rows', () => {
    const second = jsonOf(jsonOf('Sales?$count=true', { pageSize: 2 })[NEXT], { pageSize: 2 });
    expect(second['@odata.count']).toBe(6);
  });

  const everyType =
    'text yes long exact half nan infinite day stamp clock span guid bytes color access'.split(' ');

  it.each([
    ...everyType.map((name) => `Samples?$orderby=${name} desc&$select=id`),
    'Samples?$orderby=long mul long desc&$select=id',
    `Samples?$orderby=${Array(9).fill('exact').join(' mul ')} desc&$select=id`,
    'Sales?$orderby=customer/country desc,product/name&$select=id',
    'Sales?$compute=amount divby 3 as third&$orderby=third&$filter=id ne @id&@id=2',
    'Sales?$apply=groupby((customer/name,product/name),aggregate(amount with sum as total))&$orderby=total',
    'Sales?$apply=concat(identity,aggregate($count as n),topcount(2,amount))',
    'Products?$apply=outerjoin(sales as s,skip(1))&$expand=s',
    'Products?$apply=orderby(name)/outerjoin(sales as s,groupby((amount)))',
    'Customers?$apply=join(sites as site)',
    'Sales/$ref',
    'Samples(1)/numbers',
    "Customers('A')/sites?$orderby=zip",
    'Customers?$expand=sales($orderby=amount desc;$skip=1;$select=amount;$expand=product($expand=sales($top=2)))',
    'Customers?$expand=sales($filter=amount gt @least and id ne @not;@least=0)&@not=2&@least=9',
    'Customers?$expand=sales($apply=groupby((product/name)))',
    'Customers?$expand=sales/$ref',
    'Customers?$expand=referred($levels=3),Shop.Vip/perks',
    'Customers?$expand=referred/Shop.Customer($expand=Shop.Vip/perks),referrer/Shop.Vip($expand=perks)',
    "Customers('C')/Shop.Customer?$expand=Shop.Vip/perks",
    "Customers(@id)?$expand=sales&@id='A'",
    'Products()?$expand=sales',
    'Products/$filter(id lt 3)?$expand=sales',
    'Sales/1/customer/?$expand=sales',
  ])('together are the whole of %s', (url) => {
    const expected = whole(jsonOf(url), {});
    for (const setup of [{ pageSize: 1 }, { pageSize: 2, usesSkipToken: false }])
      expect(whole(jsonOf(url, setup), setup)).toEqual(expected);
  });

  it('keep the cast of a nested collection', () => {
    const data = shopData();
    const [d, c, b, a] = data.Customers;
    a!.referred = [b!, c!, Object.assign(Object.create(c!), { id: 'E' }), d!];
    const setup = { data, pageSize: 1 };
    const next = jsonOf("Customers('A')?$expand=referred/Shop.Vip", setup)[`referred${NEXT}`];
    expect(next).toContain(`${ROOT}/Customers('A')/referred/Shop.Vip?`);
    expect(idPages(next, setup)).toEqual(['E']);
  });

  it('are not made of a nested collection that no URL could name', () => {
    const answer = jsonOf("Customers('A')?$expand=sales($filter=customer eq $it)", { pageSize: 1 });
    expect([answer.sales.length, answer.tags.length, answer[`sales${NEXT}`]]).toEqual([3, 3, undefined]);
  });

  it('neither repeat nor lose a row when others come and go', () => {
    const data = shopData();
    const setup = { data, pageSize: 2 };
    const first = jsonOf('Sales?$orderby=amount desc', setup);
    const added = [
      { id: 7, amount: 9 },
      { id: 0, amount: 4 },
      { id: 8, amount: 4 },
    ];
    data.Sales = [...data.Sales.filter(({ id }) => id !== 3), ...(added as typeof data.Sales)];
    expect(idPages(first[NEXT], setup)).toEqual(['5,8', '2,1', '6']);
  });
});

describe('a token', () => {
  it('holds the number of rows so far and the sort values of the last', () => {
    expect(contentOf(tokenOf('Sales?$orderby=amount desc'))).toEqual([2, '4', '3']);
  });

  it.each<[string, string, Setup]>([
    [
      'a sort key may not be selected',
      'Sales?$orderby=amount',
      { permits: ({ purpose, property }) => purpose !== 'select' || property.name !== 'amount' },
    ],
    [
      'one behind a computed key may not',
      'Sales?$compute=amount add 1 as x&$orderby=x',
      { permits: ({ property }) => property.name !== 'amount' },
    ],
    ['the order changes with the time', "Sales?$orderby=now() add duration'PT1S' mul id", {}],
    ['a value is long', `Customers?$orderby=concat(name,'${'x'.repeat(2000)}')`, {}],
    ['the source has an order of its own', 'Sales', { isOrdered: () => true }],
    ['the order is not made stable', 'Sales', { ensureStableOrdering: false }],
  ])('holds only an offset when %s', (_, url, setup) => {
    expect(contentOf(tokenOf(url, setup))).toEqual([2]);
    expect(pagesOf(url, { ...setup, pageSize: 2 }).flat()).toEqual(jsonOf(url, setup).value);
  });

  it('is refused with any character changed', () => {
    const token = tokenOf('Sales?$orderby=amount');
    for (let i = 0; i < token.length; i++) {
      const altered = token.slice(0, i) + (token[i] === 'A' ? 'B' : 'A') + token.slice(i + 1);
      expect(errorOf(`Sales?$orderby=amount&$skiptoken=${altered}`).code).toBe('InvalidSkipToken');
    }
  });

  it.each([
    ['Sales?$orderby=amount', 'Sales?$orderby=amount desc'],
    ['Sales?', 'Products?'],
    ['Sales?$compute=id as x&$orderby=x', 'Sales?$compute=-id as x&$orderby=x'],
    ['Sales?$apply=orderby(amount)', 'Sales?$apply=orderby(amount desc)'],
  ])('from %s is refused by %s', (own, other) => {
    expect(errorOf(`${other}&$skiptoken=${tokenOf(own)}`).code).toBe('InvalidSkipToken');
  });

  it.each(['2', "id-3,name-'x'", 'W10'])("of another server's making, %s, is refused", (token) => {
    expect(errorOf(`Sales?$skiptoken=${token}`)).toMatchObject({ status: 400, code: 'InvalidSkipToken' });
  });
});
