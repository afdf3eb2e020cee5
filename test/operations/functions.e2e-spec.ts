import { Param, UsePipes, ValidationPipe } from '@nestjs/common';
import { Min } from 'class-validator';
import {
  EnableQuery,
  ODataController,
  ODataEntity,
  ODataFunction,
  ODataQuery,
  ODataQueryOptions,
  Property,
} from 'nestjs-versioned-odata';
import { idsOf, Maker, MAKERS, Product, PRODUCTS, Review, REVIEWS, shop } from '../odata/shop.fixture.js';
import { useApp } from '../support/test-app.js';

enum Roast {
  Light = 'light',
  Dark = 'dark',
}

class Span {
  @Property({ type: 'Edm.Int32' }) @Min(0) from!: number;
  @Property({ type: 'Edm.Int32', nullable: false }) to!: number;
}

const byPrice = PRODUCTS.toSorted((a, b) => b.price - a.price);

@ODataController()
class ProductsController {
  @EnableQuery()
  get() {
    return PRODUCTS;
  }

  @ODataFunction({ name: 'Top', returns: () => [Product] })
  @ODataFunction({ name: 'Top', parameters: { count: 'Edm.Int64' }, returns: () => [Product] })
  @EnableQuery({ pageSize: 2 })
  top(@Param('count') count?: number) {
    return byPrice.slice(0, count);
  }

  @ODataFunction({ boundTo: [Product], parameters: { key: 'Edm.String' }, returns: () => [Product] })
  Search(@Param('key') text: string) {
    return PRODUCTS.filter(({ name }) => name.includes(text));
  }

  @ODataFunction({ boundTo: [Product], returns: () => Product })
  @EnableQuery()
  Dearest(@ODataEntity() products: Product[]) {
    return PRODUCTS.find(({ id }) => id === products.toSorted((a, b) => b.price - a.price)[0]?.id);
  }

  @ODataFunction({
    boundTo: Product,
    parameters: { rate: { type: 'Edm.Double', default: 0.5 } },
    returns: 'Edm.Double',
  })
  Gross(@ODataEntity() product: Product, @Param('rate') rate: number) {
    return product.price * (1 + rate);
  }

  @ODataFunction({ boundTo: Product, returns: { type: () => Maker, nullable: true } })
  MadeBy(@Param('key') key: number) {
    return PRODUCTS.find(({ id }) => id === key)?.maker;
  }

  @ODataFunction({ returns: () => [Product] })
  Own(@ODataQuery() options: ODataQueryOptions<Product>) {
    return options.applyTo(PRODUCTS);
  }
}

@ODataController()
class ReviewsController {
  @EnableQuery()
  get() {
    return REVIEWS;
  }

  @ODataFunction({ boundTo: Review, returns: 'Edm.String' })
  Label(@Param('key') key: number) {
    return `${typeof key} ${key}`;
  }

  @ODataFunction({ boundTo: [Review], returns: 'Edm.Int32' })
  Stars(@ODataEntity() reviews: Review[]) {
    return reviews.reduce((sum, { stars }) => sum + stars, 0);
  }
}

@ODataController()
class MakersController {
  @EnableQuery()
  get() {
    return MAKERS;
  }

  @ODataFunction({ boundTo: Maker, returns: 'Edm.String' })
  Code(@Param('key') key: string) {
    return key;
  }

  @ODataFunction({ boundTo: [Maker], returns: 'Edm.Int32' })
  Total() {
    return MAKERS.length;
  }
}

let received: Record<string, unknown> = {};

const optional = (type: any) => ({ type, optional: true });

@ODataController()
@UsePipes(new ValidationPipe({ transform: true, whitelist: true }))
class ToolsController {
  @ODataFunction({
    parameters: {
      text: { type: 'Edm.String', nullable: true, optional: true, maxLength: 8 },
      flag: optional('Edm.Boolean'),
      small: optional('Edm.Byte'),
      big: optional('Edm.Int64'),
      real: optional('Edm.Double'),
      id: optional('Edm.Guid'),
      at: optional('Edm.DateTimeOffset'),
      bytes: optional('Edm.Binary'),
      place: optional('Edm.GeographyPoint'),
      roast: { enum: Roast, enumName: 'Roast', optional: true },
      numbers: optional(['Edm.Int32']),
      words: optional(['Edm.String']),
      span: optional(() => Span),
      spans: optional(() => [Span]),
    },
    returns: 'Edm.Boolean',
  })
  Echo(@Param() all: Record<string, unknown>) {
    received = { ...all };
    return true;
  }

  @ODataFunction({ name: 'Convert', parameters: { input: 'Edm.String' }, returns: 'Edm.String' })
  convertText(@Param('input') input: string) {
    return `String: ${input}`;
  }

  @ODataFunction({ name: 'Convert', parameters: { number: 'Edm.Int64' }, returns: 'Edm.String' })
  convertNumber(@Param('number') number: bigint) {
    return `Number: ${number * 2n}`;
  }

  @ODataFunction({ parameters: { format: 'Edm.String' }, returns: ['Edm.String'] })
  @EnableQuery()
  Letters(@Param('format') format: string) {
    return [...format];
  }

  @ODataFunction({ returns: () => Span })
  @EnableQuery()
  Range() {
    return { from: 1, to: 3, secret: 'x' };
  }

  @ODataFunction({ returns: () => [Span], composable: false })
  Ranges() {
    return [{ from: 1, to: 3 }];
  }

  @ODataFunction({ returns: { type: 'Edm.Int32', nullable: true } })
  Nothing() {
    return null;
  }

  @ODataFunction({ returns: 'Edm.Int32' })
  Missing() {
    return null;
  }
}

const app = useApp(shop([ProductsController, ReviewsController, MakersController, ToolsController]));
const get = (path: string) => app().get(`/odata/${path}`);
const valueOf = async (path: string) => (await get(path)).value;
const contextOf = async (path: string) => (await get(path))['@odata.context'].split('#')[1];
async function refusal(path: string, method = 'GET') {
  const { status, json } = await app().send(`/odata/${path}`, { method });
  return `${status} ${json.error.code}: ${json.error.message}`;
}

describe('calling a function', () => {
  it.each([
    "Products/Search(key='Co')",
    "Products/Default.Search(key='Co')",
    "Products/Search(key=@k)?@k='Co'",
    "Products/Search?@key='Co'",
    "Products/Search()?key='Co'",
    'Products/Search?key=Co',
    "Products/Search(key='Co')/",
  ])('works as %s', async (path) => {
    expect(idsOf(await get(path))).toEqual([2, 3]);
  });

  it('picks the overload by the names of the parameters', async () => {
    expect(await valueOf("Convert(input='a/b')")).toBe('String: a/b');
    expect(await valueOf('Convert(number=9007199254740993)')).toBe('Number: 18014398509481986');
    expect(await valueOf('Convert(number=2)')).toBe('Number: 4');
    expect(idsOf(await get('Top(count=1)'))).toEqual([2]);
    expect(idsOf(await get('Top'))).toEqual([2, 3]);
  });

  it('takes a query option for a parameter before a system option of that name', async () => {
    expect(idsOf(await get('Top()?count=1'))).toEqual([2]);
    expect(await get('Top?count=1&$count=true')).toMatchObject({ '@odata.count': 1 });
    expect(await valueOf('Letters?format=xml')).toEqual(['x', 'm', 'l']);
  });

  it('gives a parameter that is left out its default', async () => {
    expect(await valueOf('Products(2)/Gross()')).toBe(10.5);
    expect(await valueOf('Products/2/Gross(rate=1)')).toBe(14);
  });

  it.each([
    [
      'Convert()',
      '400 InvalidParameter: Convert cannot be called with () at position 0 of the path. It takes',
    ],
    ["Convert(input='a',number=1)", 'It takes (input) or (number).'],
    ["Convert(inptu='a')", "Did you mean 'input'?"],
    ["Convert(input='a',input='b')", "400 InvalidParameter: The parameter 'input' is given twice"],
    ['Convert?input=a&input=b', "400 InvalidParameter: The parameter 'input' is given twice"],
    ["Convert('a')", '400 InvalidParameter: A parameter lacks its name'],
    ['Convert(input=1)', "'1' is not a valid Edm.String for the parameter 'input'"],
    ['Convert(input=null)', "400 InvalidParameter: The parameter 'input' cannot be null"],
    ['Convert(input=@none)', "400 InvalidParameter: The parameter 'input' cannot be null"],
    ['Convert(number=1.5)', '400 InvalidParameter'],
    ['Convert?number=abc', '400 InvalidParameter'],
    ["Convert(input='a", '400 InvalidSyntax'],
    ['Top(count=9007199254740993)', "400 InvalidParameter: The parameter 'count'"],
    ["Covnert(input='a')", "Did you mean 'Convert'?"],
    ['Products(1)/Default.Gros()', "Did you mean 'Default.Gross'?"],
    ['Products/Default.Gross()', '404'],
    ['Products(9)/Gross()', '404 EntityNotFound'],
    ["Products/Search(key='a')?$top=1", '400 NotAllowed'],
    ['Ranges()/$filter(from eq 1)', '400 InvalidPath: The function Ranges is not composable'],
    ['Products?$filter=Default.Gross() gt 1', '501 NotImplemented'],
  ])('refuses %s', async (path, expected) => {
    expect(await refusal(path)).toContain(expected);
  });

  it('takes no POST', async () => {
    const answer = await app().send('/odata/Top()', { method: 'POST' });
    expect([answer.status, answer.headers.allow]).toEqual([405, expect.stringMatching(/^GET/)]);
  });
});

describe("a function's parameters", () => {
  const GUID = '0a1b2c3d-0000-4000-8000-00000000000f';
  const span = Object.assign(new Span(), { from: 1, to: 2 });

  it.each<[string, object]>([
    ['()', {}],
    ["(text='it''s')", { text: "it's" }],
    ['(text=null)', { text: null }],
    ["(text=@t)?@t='a/%5C%00'", { text: 'a/\\\0' }],
    ['(flag=false,small=255,real=-1.5e3)', { flag: false, small: 255, real: -1500 }],
    ['(big=5)', { big: 5n }],
    [`(id=${GUID})`, { id: GUID }],
    ['(at=2024-01-31T10:00:00%2B01:00)', { at: new Date('2024-01-31T09:00:00Z') }],
    ["(bytes=binary'AQID')", { bytes: Buffer.from([1, 2, 3]) }],
    ["(roast=Default.Roast'Dark')", { roast: Roast.Dark }],
    ["(roast='Light')", { roast: Roast.Light }],
    ["(place=geography'SRID=4326;Point(1 2)')", { place: { type: 'Point', coordinates: [1, 2] } }],
    ['(place=@p)?@p={"type":"Point","coordinates":[1,2]}', { place: { type: 'Point', coordinates: [1, 2] } }],
    ['(numbers=@n)?@n=[1,-2]', { numbers: [1, -2] }],
    ['(numbers=[])', { numbers: [] }],
    [`(words=@w)?@w=["a\\"",'b']`, { words: ['a"', 'b'] }],
    ['(span={"from":1,"to":2})', { span }],
    ['?spans=[{"from":1,"to":2}]', { spans: [span] }],
  ])('arrive typed from %s', async (call, expected) => {
    await get(`Echo${call}`);
    expect(received).toStrictEqual(expected);
  });

  it.each([
    '(small=256)',
    "(text='123456789')",
    "(roast='Burnt')",
    "(place=geography'SRID=1;Point(1 2)')",
    "(place=geography'SRID=4326;Point(1 NaN)')",
    "(place=geography'SRID=4326;LineString(1 2,3 4)')",
    '(numbers=1)',
    '(numbers=["a"])',
    '(numbers=[null])',
    '(numbers=@n)?@n=[1 add 1]',
    '(flag=[true])',
    '(span={"from":-1,"to":2})',
    '(span={"from":1,"to":2,"more":3})',
    '(span={"from":1})',
  ])('are refused in %s', async (call) => {
    expect(await refusal(`Echo${call}`)).toMatch(/^400 /);
  });
});

describe("a function's result", () => {
  it.each([
    ['Top()', 'Products'],
    ['Products/Dearest()?$select=name', 'Products(name)/$entity'],
    ['Products(2)/MadeBy()', 'Makers/$entity'],
    ['Products(2)/Gross()', 'Edm.Double'],
    ["Letters(format='a')", 'Collection(Edm.String)'],
    ['Range()', 'Default.Span'],
    ['Ranges()', 'Collection(Default.Span)'],
    ['Products/Dearest()/name', 'Products(2)/name'],
  ])('of %s has the context %s', async (path, context) => {
    expect(await contextOf(path)).toBe(context);
  });

  it('holds only what the model has', async () => {
    expect(await get('Range()')).toEqual({ '@odata.context': expect.any(String), from: 1, to: 3 });
  });

  it('keeps its order over all pages', async () => {
    const first = await get('Top?count=3');
    expect([idsOf(first), idsOf(await app().get(first['@odata.nextLink']))]).toEqual([[2, 3], [1]]);
  });

  it('is 204 where null is allowed, and else 404', async () => {
    const statuses = [
      'Nothing()',
      'Products(1)/MadeBy()',
      'Missing()',
      'Products(3)/reviews/Default.None()',
    ].map(async (path) => (await app().send(`/odata/${path}`)).status);
    expect(await Promise.all(statuses)).toEqual([204, 204, 404, 404]);
  });

  it('takes query options', async () => {
    expect(idsOf(await get('Top()?$filter=price lt 7&$orderby=name desc'))).toEqual([1, 3]);
    expect((await get('Products/Dearest()?$expand=reviews')).reviews).toHaveLength(1);
    expect(await valueOf("Letters(format='cab')?$orderby=$it&$top=2")).toEqual(['a', 'b']);
    expect(idsOf(await get('Own()?$top=1&$skip=1'))).toEqual([2]);
  });

  it('can be followed by a path', async () => {
    expect(await valueOf('Top(count=2)(3)/name')).toBe('Cocoa');
    expect(await refusal('Top(count=2)(1)')).toContain('404');
    expect(idsOf(await get('Products/Dearest()/reviews'))).toEqual([3]);
    expect(await valueOf('Range()/to')).toBe(3);
    expect((await app().send('/odata/Top()/$count')).text).toBe('3');
    expect((await app().send('/odata/Products(2)/Gross()/$value')).text).toBe('10.5');
  });
});

describe('a bound function at the end of any path', () => {
  it('gets the key of the entity', async () => {
    expect(await valueOf('Products(1)/reviews(2)/Label()')).toBe('number 2');
    expect(await valueOf('Products(2)/maker/Code()')).toBe('a/b');
    expect(await valueOf('Products/Dearest()/Gross(rate=0)')).toBe(7);
    expect(await valueOf('Products(2)/MadeBy()/Code()')).toBe('a/b');
  });

  it('is not called if the path leads nowhere', async () => {
    expect(await refusal('Products(2)/reviews(2)/Label()')).toContain('404');
    expect(await refusal('Products(1)/maker/Code()')).toContain('404');
    expect(await refusal('Products(9)/reviews/Stars()')).toContain('404');
  });

  it('gets just the collection that the path names', async () => {
    expect(await valueOf('Reviews/Stars()')).toBe(11);
    expect(await valueOf('Products(1)/reviews/Stars()')).toBe(7);
    expect(await valueOf('Reviews/$filter(stars gt @n)/Stars()?@n=2')).toBe(9);
    expect((await get("Products/Search(key='a')/Dearest()")).id).toBe(3);
  });

  it('is refused for a part of a set if its handler does not take that part', async () => {
    expect(await valueOf('Makers/Total()')).toBe(1);
    expect(await refusal("Makers/$filter(country eq 'Chad')/Total()")).toContain('501 NotImplemented');
  });
});
