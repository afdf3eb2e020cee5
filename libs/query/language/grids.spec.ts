import { dataOf, idsOf, jsonOf } from '../../formats/serve.fixture.js';

describe('what grids and other clients send', () => {
  it.each([
    ['Kendo', "Customers?$filter=indexof(name,'n') eq -1", 'B,C,D'],
    ['Kendo', "Customers?$filter=substringof('n',name) eq false&$inlinecount=allpages&$format=json", 'B,C,D'],
    ['Kendo', 'Samples?$filter=stamp ge 2024-02-29T23:30:00%2B00:00', '1'],
    ['Kendo', 'Samples?$filter=text ne 0a000000-0000-4000-8000-00000000000b', '1,2'],
    ['Kendo', "Samples?$filter=guid eq '0a000000-0000-4000-8000-00000000000b'", '1'],
    ['JayData', "Samples?$filter=guid eq guid'0A000000-0000-4000-8000-00000000000B'", '1'],
    [
      'DevExtreme',
      "Samples?$filter=stamp gt datetime'2024-02-29T23:30' and day eq datetime'2024-02-29'",
      '1',
    ],
    ['DevExtreme', 'Sales?$filter=id eq 5L or amount lt 1.5m', '1,5'],
    ['Syncfusion', "Sales?$filter=contains(tolower(cast(id, 'Edm.String')), '4')", '4'],
    ['Syncfusion', 'Customers?$search=ann OR di', 'A,D'],
    ['AG Grid', "Customers?$filter=tolower(name)+in+('ann','cy')++and++not (id in ('A'))", 'C'],
    ['AG Grid', "Customers?$filter=contains(country,'e') eq false", 'C'],
    ['AG Grid', 'Samples?$filter=date(stamp) eq 2024-02-29 and date(day) eq 2024-02-29', '1'],
    ['Simple.OData.Client', "Customers?$filter=not name in ('Ann','Cy')", 'B,D'],
    ['odata-query', 'Customers?$filter=sales/any(sales:sales/amount eq 8M) or id in ()', 'B'],
    ['a browser', 'Samples?$filter=stamp eq 2024-03-01T02:30:15.25+03:00', '1'],
    [
      'a multi-select',
      `Sales?$filter=${Array.from({ length: 1000 }, (_, n) => `id eq ${n + 5}`).join(' or ')}`,
      '5,6',
    ],
  ])('answers %s (%#)', (_, url, ids) => {
    expect(idsOf(url, { handler: {} })).toBe(ids);
  });

  const grouping =
    'filter(id gt 1)/groupby((product/name),aggregate($count as childCount,amount with sum as amount))';

  it("takes AG Grid's alias that repeats a property's name", () => {
    expect(dataOf(`Sales?$apply=${grouping}&$orderby=amount desc&$skip=1&$top=1`)).toEqual([
      { product: { name: 'Jam' }, childCount: 2, amount: 6 },
    ]);
  });

  it("counts AG Grid's groups, though $orderby names a column that is gone", () => {
    expect(
      dataOf(`Sales?$apply=${grouping}/aggregate($count as count)&$orderby=amount desc&$skip=0&$top=100`),
    ).toEqual([{ count: 3 }]);
  });

  it("gives UI5's analytical table its leaf count, grand total, count and page in one answer", () => {
    const url =
      'Sales?$apply=concat(groupby((product/name))/aggregate($count as UI5__leaves),aggregate(amount with sum as total),' +
      'groupby((product/name),aggregate(amount with sum as total))/orderby(total desc)/concat(aggregate($count as UI5__count),skip(1)/top(1)))';
    expect(dataOf(url)).toEqual([
      { UI5__leaves: 3 },
      { total: 19 },
      { UI5__count: 3 },
      { product: { name: 'Jam' }, total: 6 },
    ]);
  });

  it('takes option names without $ and in any case', () => {
    expect(jsonOf('Sales?FILTER=amount EQ 4&%24Top=1&count=true&Select=id')).toMatchObject({
      '@odata.count': 2,
      value: [{ id: 3 }],
    });
  });
});
