import { dataOf, errorOf, idsOf, textOf } from '../../formats/serve.fixture.js';

const finds = (set: string, cases: [string, string][]) =>
  it.each(cases)(`finds by %s the ${set} [%s]`, (filter, ids) =>
    expect(idsOf(`${set}?$filter=${filter}`)).toBe(ids),
  );

describe('paths in expressions', () => {
  finds('Customers', [
    ["address/city eq 'Lima'", 'A,B,C'],
    ['address/city eq null', 'D'],
    ["referrer/referrer/name eq 'Ann'", 'D'],
    ['referrer eq null', 'A'],
    ["ADDRESS/City eq 'Lima' and Name eq 'Cy'", 'C'],
    ['Shop.Vip/level eq 3', 'C'],
    ['Shop.Vip/level eq null', 'A,B,D'],
    ['address/Shop.PostBox/box gt 0', 'C'],
    ['sales(3)/amount eq 4', 'A'],
    ['sales(9) eq null', 'A,B,C,D'],
    ["$this/id eq 'A' or $it/id eq 'B'", 'A,B'],
  ]);
});

describe('lambdas', () => {
  finds('Customers', [
    ['sales/any()', 'A,B,C'],
    ['sales/any(s:s/amount gt 4)', 'B'],
    ['sales/all(s:s/amount ge 4)', 'B,C,D'],
    ['not sales/ALL(s:s/amount ge 4)', 'A'],
    ["referred/all(r:startswith(r/country,''))", 'A,B,D'],
    ["tags/any(t:t eq 'y')", 'A,B'],
    ['sites/any(s:s/zip ne address/zip)', 'A'],
    ['referred/any(r:r/country ne $it/country)', 'A,C'],
    ["referred/any(name:name/name eq 'Di')", 'C'],
    ['sales/any(s:s/product/sales/any(t:t/amount gt s/amount and t/customer ne $it))', 'A'],
    ['sales/any(s:s/product/sales/any(s:s/amount eq null))', 'A'],
    ['referrer/sales/any()', 'B,C,D'],
    ['referred/Shop.Vip/any(v:v/level eq 3)', 'A'],
    ['Shop.Vip/perks/any()', 'C'],
  ]);
});

describe('counts and filtered collections', () => {
  finds('Customers', [
    ['sales/$count eq 1', 'B,C'],
    ['tags/$count eq 0', 'C,D'],
    ['referrer/sales/$count eq 0', 'A'],
    ['sales/$count($filter=amount lt 4) eq 2', 'A'],
    ['referred/$count($search=CHAD) eq 1', 'A'],
    ['referred/$filter(country eq $it/country)/$count eq 1', 'A'],
    ["sales/$filter(amount gt 1)/$filter(product/name eq 'Jam')/any()", 'A,C'],
    ["tags/$filter($this gt 'x')/$count eq 2", 'A'],
    ['referred/Shop.Vip/$count eq 1', 'A'],
  ]);

  it('sorts by a count', () => {
    expect(idsOf('Customers?$orderby=sales/$count,id desc')).toBe('D,C,B,A');
  });
});

describe('$root', () => {
  finds('Sales', [
    ['amount eq $root/Sales(3)/amount', '3,5'],
    ["customer eq $root/Customers('A')", '1,2,3'],
    ["customer ne $root/Customers('A')", '4,5,6'],
    ["customer eq $root/Customers('none')", '6'],
    ["$it in $root/Customers('B')/sales", '4'],
    ['id eq $root/Products/$count', '4'],
    ['$root/Sales/all(s:not (s/amount gt $it/amount)) and amount ne null', '4'],
    ['$root/Products($it/id)/tax eq 0.5', '3'],
  ]);
});

describe('aliases', () => {
  finds('Customers', [
    ["@p&@p=name eq 'Cy'", 'C'],
    ["name eq @a&@a=@b&@b='Cy'", 'C'],
    ['country eq @missing', 'D'],
    ['@missing/city eq null and not @missing/any()', 'A,B,C,D'],
    ['@p/zip eq 1&@p=referrer/address', 'B,C,D'],
    ["country eq @p/country&@p=$root/Customers('B')", 'A,B'],
    ['@s/any(a:@s/any(b:a/amount lt b/amount))&@s=sales', 'A'],
    ['@names/any(n:n eq name)&@names=["Ann","Di"]', 'A,D'],
    ['@parts/all(p:contains(country,p))&@parts=["P","u"]', 'A,B'],
    ['@none/all(p:p eq 1) and not @none/any()&@none=[]', 'A,B,C,D'],
    ['sales/$count eq @list/$count&@list=[7,8,9]', 'A'],
    ['sales/$count eq @list/$filter($this gt 8)/$count&@list=[7,8,9]', 'B,C'],
    ['name eq @o/who&@o={"who":"Di"}', 'D'],
    [
      '@pairs/any(p:p/n eq name and p/c eq country)&@pairs=[{"n":"Cy","c":"Chad"},{"n":"Di"},{"n":"Ann"}]',
      'C,D',
    ],
  ]);

  it('work in any option, and a nested one hides an outer one', () => {
    const url =
      'Products?$orderby=@key desc&$top=1&$skip=2&$select=id&$expand=sales($filter=amount gt @least;@least=2;$select=id)&@key=id&@least=0';
    expect(dataOf(url)).toEqual([{ id: 2, sales: [{ id: 5 }] }]);
  });
});

describe('comparing complex values', () => {
  finds('Customers', [
    ['address eq null', 'D'],
    ['address eq referrer/address', 'B'],
    ['address ne referrer/address', 'A,C,D'],
    ['address eq address', 'A,B,C,D'],
    ['address/Shop.PostBox eq address', 'C,D'],
    ['address in sites', 'A,B'],
    ['address eq {"city":"Lima","zip":1}', 'A,B'],
    ['{"city":"Lima"} eq address', ''],
    ['address/Shop.PostBox eq {"city":"Lima","zip":1,"box":9}', 'C'],
    ['sites/any(s:s in @places)&@places=[{"city":"Cusco","zip":2}]', 'A'],
    ['address eq {}', ''],
  ]);
});

describe('resource paths', () => {
  it.each([
    ["Customers('A')/sales/$filter(amount gt 1)", '2,3'],
    ['Sales/$filter(@f)/$filter(id gt 3)?@f=amount eq 4', '5'],
    ['Customers/Shop.Vip', 'C'],
    ["Customers/Shop.Vip('C')/perks?$skip=1", '2,3'],
    ['Sales(5)/customer/Shop.Vip/perks/2/sales', '2,5'],
  ])('%s gives [%s]', (url, ids) => expect(idsOf(url)).toBe(ids));

  it('query a collection of values, which keeps its order', () => {
    expect(dataOf('Samples(1)/numbers')).toEqual([4, 1, 3, 1]);
    expect(dataOf('Samples(1)/numbers?$filter=$it gt 1&$orderby=$this')).toEqual([3, 4]);
    expect(dataOf("Customers('A')/sites?$select=zip&$skip=1")).toEqual([{ zip: 1 }, { zip: 2 }]);
    expect(textOf("Customers('A')/tags/$count?$search=Y")).toBe('1');
  });

  it.each([
    "Customers('D')/address",
    "Customers('D')/address/city",
    "Customers('A')/referrer",
    "Customers('A')/referrer/$ref",
  ])('give no content for the null at %s', (url) => expect(textOf(url)).toBeUndefined());

  it.each([
    "Customers('A')/Shop.Vip",
    "Customers('A')/sales(4)",
    "Customers('A')/referrer/name",
    "Customers('A')/Name",
    'customers',
  ])('find nothing at %s', (url) => expect(errorOf(url).status).toBe(404));
});
