import { Key, Navigation, Property } from 'nestjs-versioned-odata';
import { useApp } from '../support/test-app.js';
import { arrayController, serviceWith } from './service.fixture.js';

class Line {
  @Key() order!: number;
  @Key() item!: string;
  @Property({ type: 'Edm.Int64' }) grams!: bigint;
}

class Box {
  @Key() label!: string;
  @Property() packed!: Date;
  @Navigation(() => [Line]) lines!: Line[];
}

const LINES = [1, 2, 3].map((order) => ({ order, item: 'a,b', grams: 9007199254740992n + BigInt(order) }));
const LABELS = [
  'plain',
  'A/B',
  'A%30',
  "O'B",
  'a#b?c&d',
  'a+b c',
  '(x=1,y)',
  'back\\slash',
  '..',
  'ünï😀',
  '$count',
  '',
];
const BOXES = LABELS.map((label, i) => ({ label, packed: new Date(Date.UTC(2024, 0, 1, i)), lines: LINES }));

const app = useApp(
  serviceWith([arrayController('Boxes', BOXES), arrayController('Lines', LINES)], {
    model(builder) {
      builder.entitySet('Boxes', Box);
      builder.entitySet('Lines', Line);
    },
  }),
);
const labelsAt = async (path: string) =>
  (await app().get(`/odata/${path}`)).value.map(({ label }: Box) => label);

describe('keys', () => {
  it.each([
    ["Boxes('A%2FB')", 'A/B'],
    ["Boxes('A/B')", 'A/B'],
    ["Boxes('A%2530')", 'A%30'],
    ["Boxes('O''B')", "O'B"],
    ['Boxes(%27plain%27)', 'plain'],
    ['Boxes%28%27plain%27%29/', 'plain'],
    ["Boxes(label='a+b%20c')", 'a+b c'],
    ["Boxes(@k)?@k='%24count'", '$count'],
    ['Boxes/plain', 'plain'],
    ["Boxes/'plain'", 'plain'],
    ["Boxes/O'B", "O'B"],
    ['Boxes/A%2FB', 'A/B'],
    ['Boxes/(x=1,y)', '(x=1,y)'],
  ])('%s is %s', async (path, label) => {
    expect(await app().get(`/odata/${path}`)).toMatchObject({ label });
  });

  it.each([
    "Lines(order=2,item='a,b')",
    "Lines(item='a,b',%20order=2)",
    'Lines/2/a,b',
    'Boxes/plain/lines/2/a,b',
  ])('%s has two parts', async (path) => {
    expect(await app().get(`/odata/${path}`)).toMatchObject({ order: 2 });
  });

  it.each([
    ['Boxes(plain)', 400],
    ['Lines(2)', 400],
    ['Lines/2', 400],
    ["Lines(order='x',item='a')", 400],
    ['Boxes/%FF', 400],
    ['Boxes/PLAIN', 404],
  ])('%s gets %i', async (path, status) => {
    expect((await app().send(`/odata/${path}`)).status).toBe(status);
  });

  it('of any text come back through ids, tokens and nested next links, read as a browser reads a URL', async () => {
    const headers = { prefer: 'maxpagesize=2' };
    const follow = (link: string) => app().get(new URL(link).href, headers);
    const labels: string[] = [];
    for (let next = `${app().origin}/odata/Boxes?$select=packed&$expand=lines`; next;) {
      const page = await follow(next);
      for (const box of page.value) {
        labels.push((await follow(box['@odata.id'])).label);
        expect((await follow(box['lines@odata.nextLink'])).value).toMatchObject([{ order: 3 }]);
      }
      next = page['@odata.nextLink'];
    }
    expect(labels).toEqual(LABELS.toSorted());
  });
});

describe('a URL that is not quite by the book', () => {
  it.each([
    "Boxes/?$filter=label eq 'plain'",
    'Boxes()?%24filter=label+eq+%27plain%27',
    "Boxes?FILTER=Label  EQ  'plain'&sap-client=100&&",
    'Boxes?$filter=packed eq 2024-01-01T03:00:00+03:00',
    "Boxes?$filter=startswith%28label, 'p'%29&$select=label%2C packed&$inlinecount=none",
  ])('is understood: %s', async (path) => expect(await labelsAt(path)).toEqual(['plain']));

  it('keeps %2B a plus', async () => {
    expect(await labelsAt("Boxes?$filter=label+eq+'a%2Bb+c'")).toEqual(['a+b c']);
  });

  it.each(['$top=1&TOP=2', '$fitler=true', '$select=', '$top=-1'])('is refused for %s', async (options) => {
    expect((await app().send(`/odata/Boxes?${options}`)).status).toBe(400);
  });
});

describe('POST …/$query', () => {
  const post = (path: string, body: string, headers = {}) =>
    app().send(`/odata/${path}`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'text/plain', ...headers },
    });

  it('takes options from the body and the URL together', async () => {
    const { json } = await post('Lines/$query?$select=order', '$filter=order%20gt%201&$orderby=order desc');
    expect(json['@odata.context']).toMatch(/#Lines\(order\)$/);
    expect(json.value).toMatchObject([{ order: 3 }, { order: 2 }]);
    expect((await post('Lines/$query?$top=1', '$top=1')).status).toBe(400);
  });

  it('takes more than a URL can hold', async () => {
    const terms = Array.from({ length: 1200 }, (_, n) => `order%20eq%20${n + 3}`);
    expect((await post('Lines/$count/$query', `$filter=${terms.join('%20or%20')}`)).text).toBe('1');
  });

  it('gives a next link that GET can follow', async () => {
    const { json } = await post("Boxes('plain')/lines/$query", "$filter=item ne 'é #'&$orderby=order desc", {
      prefer: 'maxpagesize=2',
    });
    expect((await app().get(json['@odata.nextLink'])).value).toMatchObject([{ order: 1 }]);
  });

  it('needs POST and text/plain', async () => {
    expect((await app().send('/odata/Lines/$query')).status).toBe(405);
    expect((await post('Lines/$query', '{}', { 'content-type': 'application/json' })).status).toBe(415);
  });
});

describe('headers', () => {
  const send = (headers: Record<string, string>) =>
    app().send('/odata/Lines?$select=grams&$count=true', { headers });

  it.each([
    [{}, '4.0'],
    [{ 'odata-maxversion': '4.01' }, '4.01'],
    [{ 'odata-maxversion': '5.0;NetFx' }, '4.01'],
  ])('%j get OData-Version %s', async (headers, version) => {
    expect((await send(headers)).headers['odata-version']).toBe(version);
  });

  it('choose the form of the JSON, and Content-Type says which', async () => {
    const { text, headers } = await send({
      accept: 'application/json;odata.metadata=none;IEEE754Compatible=true',
    });
    expect(headers['content-type']).toBe(
      'application/json;odata.metadata=none;IEEE754Compatible=true;charset=utf-8',
    );
    expect(text).toContain('{"@odata.count":"3","value":[{"grams":"9007199254740993"},');
  });

  it.each([
    ['odata.maxpagesize=2', 2, 'odata.maxpagesize=2'],
    ['return=minimal,MaxPageSize=1', 1, 'MaxPageSize=1'],
    ['odata.maxpagesize=0', 3, undefined],
  ])('Prefer: %s gets %i rows', async (prefer, rows, applied) => {
    const { json, headers } = await send({ prefer });
    expect([json.value.length, headers['preference-applied']]).toEqual([rows, applied]);
  });

  it.each([
    [{ accept: 'application/xml' }, 406],
    [{ 'odata-maxversion': '3.0' }, 406],
    [{ 'odata-version': 'x' }, 400],
  ])('%j get %i', async (headers, status) => {
    expect(await send(headers)).toMatchObject({ status, json: { error: { message: expect.any(String) } } });
  });
});
