import { Key, Navigation, Property } from '../../edm/index.js';
import { modelOf } from '../../edm/model.fixture.js';
import { errorOf } from '../../formats/serve.fixture.js';
import { LEFT_TO_THE_BINDER } from '../../uri/oasis-exceptions.fixture.js';
import type { PropertyUse } from '../index.js';
import { bindUrl } from '../query.fixture.js';
import { SHOP } from '../shop.fixture.js';

describe('a wrong query', () => {
  it.each([
    [
      "$filter=id eq 'A' and nmae eq 'x'",
      "Unknown property 'nmae' on Customer at position 14 of $filter. Did you mean 'name'?",
    ],
    ['$filter=level eq 1', "Unknown property 'level' on Customer at position 0 of $filter."],
    ['$filter=name eq 1', "'eq' cannot combine Edm.String with the Edm.Int32 '1' at position 5 of $filter."],
    [
      "$filter=address/zip gt '1'",
      "'gt' cannot combine Edm.Int32 with the Edm.String '1' at position 12 of $filter.",
    ],
    ['$filter=name', 'A filter needs a Boolean, not Edm.String, at position 0 of $filter.'],
    ['$filter=true and name', "'and' needs a Boolean, not Edm.String, at position 9 of $filter."],
    [
      '$filter=length(1) eq 1',
      "'length' cannot take (the Edm.Int32 '1') at position 0 of $filter. It takes (Edm.String).",
    ],
    [
      "$filter=contains(tags,'x')",
      "'contains' cannot take (a collection, the Edm.String 'x') at position 0 of $filter. It takes two collections.",
    ],
    [
      '$filter=address/zip eq 9223372036854775808',
      "'9223372036854775808' is beyond Edm.Int64 at position 15 of $filter.",
    ],
    [
      '$filter=sales/amount eq 1',
      "'amount' cannot follow a collection at position 6 of $filter. Test its items with /any(x:x/amount …) or /all(…).",
    ],
    [
      '$filter=@p&@p=true and nmae',
      "Unknown property 'nmae' on Customer at position 9 of @p. Did you mean 'name'?",
    ],
    [
      '$filter=@p/nope eq 1&@p=address',
      "Unknown property 'nope' on Address, in 'address/nope', at position 3 of $filter.",
    ],
    ['$filter=@a&@a=not @b&@b=@a', "The alias '@a' refers to itself at position 0 of @b."],
    ['$expand=sales($filter=cost gt 1)', "Unknown property 'cost' on Sale at position 14 of $expand."],
    ['$expand=name', "'name' is not a navigation property at position 0 of $expand. Use $select for it."],
    [
      '$orderby=name,address',
      'Sorting needs a primitive value, not Shop.Address, at position 5 of $orderby.',
    ],
    [
      '$apply=groupby((country))&$filter=name eq null',
      "Unknown property 'name' on the result of $apply at position 0 of $filter.",
    ],
  ])('%s is told: %s', (options, message) => {
    expect(errorOf(`Customers?${options}`)).toMatchObject({ status: 400, message });
  });

  it.each([
    ['Customers?$filter=tags eq 1', 'A collection cannot stand for a single value'],
    ['Customers?$filter=name/any()', 'can only follow a collection'],
    ['Customers?$filter=name in country', "'in' needs a list or a collection"],
    ["Customers?$filter=name in ('a',1)", "'in' cannot combine"],
    ['Customers?$filter=address gt address', 'needs a primitive value'],
    ['Customers?$filter=address eq referrer', 'Cannot compare Shop.Address with Shop.Customer'],
    ['Customers?$filter=referrer eq {}', 'with a JSON object'],
    ['Customers?$filter=address eq {"town":1}', "Unknown property 'town' on Address"],
    ['Customers?$filter=address eq {"zip":1,"zip":2}', 'given twice'],
    ['Customers?$filter=startswith(sales,sales)', 'entities have no order'],
    ['Customers?$filter=hassubset(sales,referred)', 'cannot combine Shop.Sale with Shop.Customer'],
    ['Customers?$filter=hassubset(name,name)', 'It takes two collections'],
    ['Customers?$filter=length(substring(tags,0,-1)) eq 0', 'is negative'],
    ["Customers?$filter=substring(name,0,-1) eq ''", 'is negative'],
    ['Customers?$filter=isdefined(nope)', "Unknown property 'nope'"],
    ['Customers?$filter=isdefined(1)', 'the path of one property'],
    ['Customers?$filter=frob(name)', "Unknown function 'frob'"],
    ['Customers?$filter=isof(Shop.Nope)', "Unknown type 'Shop.Nope'"],
    ['Customers?$filter=Shop.Sale/id eq 1', 'does not derive from'],
    ['Customers?$filter=$root/Nope/any()', "Unknown entity set 'Nope'"],
    ["Customers?$filter=case(true:1,true:'a') eq 1", "'case' cannot combine"],
    ["Samples?$filter=color eq 'Pink'", "cannot combine Shop.Color with the Edm.String 'Pink'"],
    ['Samples?$filter=color eq access', 'cannot combine Shop.Color with Shop.Access'],
    ['Samples?$filter=seven has 1', "'has' needs an enum value"],
    ['Samples?$filter=day eq 2023-02-29', 'not a valid Edm.Date'],
    ['Samples?$filter=day add day eq day', "'add' cannot take (Edm.Date, Edm.Date)"],
    ['Customers?$compute=1 as name', "'name' is already taken"],
    ['Customers?$select=name/length', "Nothing can follow 'name'"],
    ['Customers?$select=sales($top=1)', "$top does not apply to 'sales'"],
    ['Customers?$expand=sales,sales', 'expanded twice'],
    ['Customers?$expand=sales/product', 'Write sales($expand=…)'],
    ['Customers?$expand=referrer($top=1)', '$top does not apply to a single value'],
    ['Customers?$expand=referrer/$count', "'$count' cannot follow 'referrer'"],
    ["Customers('A')?$filter=true", '$filter does not apply to a single value'],
    ['Customers/$ref?$select=id', '$select does not apply to references'],
    ['Customers?$apply=aggregate(name with sum as s)', "'sum' needs numbers"],
    ['Customers?$apply=aggregate($count as n,$count as n)', 'already taken'],
    ['Customers?$apply=groupby((name),aggregate($count as name))', 'already taken'],
    ['Customers?$apply=join(tags as tag)', 'of entities or complex values'],
    ['Sales?$apply=topcount(id,amount)', 'a constant whole number'],
    ['Sales?$apply=toppercent(101,amount)', 'at most 100'],
  ])('%s is a 400 that says: %s', (url, text) => {
    expect(errorOf(url)).toMatchObject({ status: 400, message: expect.stringContaining(text) });
  });
});

describe('what is valid but not supported', () => {
  it.each([
    "$filter=geo.length(geography'SRID=0;LineString(1 1,2 2)') gt 1",
    "$filter=amount/@Measures.Unit eq 'kg'",
    '$filter=amount gt $these/aggregate(amount with average)',
    '$filter=product/sales/aggregate(amount with sum from id with max) gt 1',
    '$apply=aggregate(amount with sum from product with average as mean)',
    '$apply=aggregate(amount with Custom.median as m)',
    '$apply=groupby((rollup(product/color,product/name)))',
    '$apply=ancestors($root/Sales,Tree,id,filter(true))',
    '$apply=nest(identity as all)',
    '$apply=join(product/sales as s,aggregate($count as n)/filter(n gt $it/id))',
    '$deltatoken=1',
  ])('%s is a 501', (options) => {
    expect(errorOf(`Sales?${options}`).status).toBe(501);
  });
});

describe('what a restriction must see', () => {
  const fieldsIn = (url: string) =>
    bindUrl(SHOP, url).uses.flatMap((use) =>
      use.kind === 'property' ? [`${use.purpose} ${use.property.field}`] : [],
    );

  it.each([
    ['Customers?$filter=address eq {"city":"Lima"}', 'filter zip'],
    ['Customers?$filter=address eq referrer/address', 'filter box'],
    ['Customers?$filter=@l/any(x:x eq 1)&@l=[address/zip]', 'filter zip'],
    ['Customers?$filter=isdefined(country)', 'filter country'],
    ['Customers?$compute=length(country) as n&$orderby=n', 'orderby country'],
  ])('%s names %s', (url, use) => expect(fieldsIn(url)).toContain(use));

  it.each(['length(sales) eq 1', '@c/$count eq 1&@c=concat(sales,[])'])(
    '%s counts the collection',
    (filter) => {
      const counts = bindUrl(SHOP, `Customers?$filter=${filter}`).uses.filter((use) => use.kind === 'count');
      expect(counts.map((use) => (use as Partial<PropertyUse>).via?.name)).toContain('sales');
    },
  );
});

describe('the negative OASIS cases that only a model can tell', () => {
  class Place {
    @Property() Street!: string;
  }
  class Product {
    @Key() ID!: number;
    @Property() Name!: string;
    @Property() Price!: number;
  }
  class BestSellingProduct extends Product {}
  class Category {
    @Key() ID!: number;
    @Property({ type: () => Place }) Address!: Place;
  }
  class Sale {
    @Key() ID!: number;
    @Property() Amount!: number;
    @Property() Cost!: number;
    @Property({ type: 'Edm.Date' }) Time!: string;
    @Property({ type: () => Place }) ShipTo!: Place;
    @Navigation(() => Product) Product!: Product;
    @Navigation(() => [Sale]) Sales!: Sale[];
  }
  const model = modelOf((builder) => {
    builder.namespace = 'Model';
    builder.entitySet('Products', Product).entityType.hasDerivedTypes(BestSellingProduct);
    builder.entitySet('Categories', Category);
    builder.entitySet('Sales', Sale);
  });

  /** In the order of the cases. The router resolves `$entity`, and this model has no stream or `from`. */
  const CAUSES = [
    "Unknown entity set '$entity'",
    "Unknown entity set '$entity'",
    "'TheBestProduct()' is not a key of Category",
    '$value can only follow a primitive property',
    "Unknown property 'Thumbnail'",
    'A cast cannot follow a cast',
    "'Amount' cannot follow a collection",
    'An aggregate needs a method',
    'An aggregate needs a method',
    "The transformation 'from' is not supported",
    "Unknown property 'Quantity' on Edm.Double",
    "'Product' cannot follow a collection",
    "'join' needs a collection",
  ];

  it.each(LEFT_TO_THE_BINDER.map(([input], i) => [input, CAUSES[i]]))('refuses %s', (input, cause) => {
    const url = input!.startsWith('$apply') ? `Sales?${input}` : input!;
    expect(errorOf(url, { model }).message).toContain(cause);
  });
});
