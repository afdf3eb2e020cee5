import { jsonOf, ROOT } from '../serve.fixture.js';

const fragmentOf = (url: string, version: string): string =>
  jsonOf(url, { headers: { 'odata-maxversion': version } })['@odata.context'].replace(
    `${ROOT}/$metadata#`,
    '',
  );

describe('the context URL', () => {
  it.each([
    ['Customers', 'Customers'],
    ["Customers('A')", 'Customers/$entity'],
    ["Customers('A')/sales", 'Sales'],
    ['Sales(1)/product', 'Products/$entity'],
    ['Sales/$filter(id gt 1)', 'Sales'],
    ['Customers/Shop.Vip', 'Customers/Shop.Vip'],
    ['Sales(5)/customer/Shop.Vip?$select=level', 'Customers/Shop.Vip(level)/$entity'],
    ['Customers?$select=name,sales', 'Customers(name,sales)'],
    ['Customers?$select=*', 'Customers(*)'],
    ['Customers?$select=address($select=city),Shop.Vip/level', 'Customers(address/city,Shop.Vip/level)'],
    ['Customers?$expand=sales/$ref,referred/$count', 'Customers'],
    ['Customers?$expand=sales($select=amount)', 'Customers(sales(amount))'],
    [
      'Customers?$select=referred&$expand=referred($select=name;$levels=4)',
      'Customers(referred,referred+(name))',
    ],
    ["Customers('A')/sales/$ref", 'Collection($ref)'],
    ['Sales(1)/product/$ref', '$ref'],
    ['Sales(1)/customer/name', "Customers('A')/name"],
    ['Customers/A/address/city', "Customers('A')/address/city"],
    ["Customers('A')/tags", "Customers('A')/tags"],
    ["Customers('A')/sites?$select=zip", "Customers('A')/sites(zip)"],
    ["Customers('C')/Shop.Vip/level", "Customers('C')/Shop.Vip/level"],
    ["Customers/Shop.Vip('C')/level", "Customers('C')/Shop.Vip/level"],
    ["Customers('C')/address/Shop.PostBox", "Customers('C')/address/Shop.PostBox"],
    ['Sales?$compute=1 as one', 'Sales(*,one)'],
    ['Sales?$compute=1 as one&$select=id,one', 'Sales(id,one)'],
    ['Sales?$apply=topcount(1,amount)', 'Sales'],
    ['Sales?$apply=groupby((customer/country),aggregate($count as n))', 'Sales(customer(country),n)'],
    ['Products?$expand=sales($apply=aggregate($count as n))', 'Products(sales(n))'],
  ])('of %s is #%s in both versions', (url, fragment) => {
    expect([fragmentOf(url, '4.0'), fragmentOf(url, '4.01')]).toEqual([fragment, fragment]);
  });

  it.each([
    ['Sales?$expand=product', 'Sales', 'Sales(product())'],
    [
      'Sales(1)?$select=amount&$expand=product',
      'Sales(amount,product)/$entity',
      'Sales(amount,product())/$entity',
    ],
    ['Sales?$select=product&$expand=product', 'Sales(product)', 'Sales(product,product())'],
    ['Sales?$expand=product($expand=sales)', 'Sales', 'Sales(product(sales()))'],
    ['Customers?$expand=referrer($levels=2)', 'Customers', 'Customers(referrer+())'],
    ['Customers?$expand=Shop.Vip/perks', 'Customers', 'Customers(Shop.Vip/perks())'],
    ['Products?$apply=join(sales as s)&$select=id&$expand=s', 'Products(id,s)', 'Products(id,s())'],
  ])('of %s is #%s in 4.0 and #%s in 4.01', (url, ...fragments) => {
    expect([fragmentOf(url, '4.0'), fragmentOf(url, '4.01')]).toEqual(fragments);
  });
});
