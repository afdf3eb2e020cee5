import { readJsonBatch } from './read-json-batch.js';
import { writeJsonBatch } from './write-json-batch.js';

const LIMITS = { maxBatchParts: 3, maxChangeSetRequests: 2, maxBodyObjects: 1000, maxSyntaxDepth: 4 };

const readText = (text: string) => readJsonBatch(Buffer.from(text), 'application/json', LIMITS);
const read = (...requests: object[]) =>
  readText(
    JSON.stringify({
      requests: requests.map((own, i) => ({ id: `${i}`, method: 'post', url: 'A', ...own })),
    }),
  );
const withBody = (json: string) =>
  readText(`{"requests":[{"id":"1","method":"post","url":"A","body":${json}}]}`)[0]!.requests[0]!;
const g = { atomicityGroup: 'g' };

describe('reading a JSON batch', () => {
  it('gathers the requests of a group', () => {
    const items = read({ '@my.note': 1 }, g, { ...g, dependsOn: ['0', '1'] }, { dependsOn: ['g'] });
    expect(items.map(({ group, requests }) => [group, requests.map(({ id }) => id)])).toEqual([
      [undefined, ['0']],
      ['g', ['1', '2']],
      [undefined, ['3']],
    ]);
  });

  it('keeps numbers as they were written, and lets a body nest as deeply as outside a batch', () => {
    const json = '{"a":9007199254740993,"b":[[[0.10000000000000000001]]]}';
    expect(withBody(json).body.toString()).toBe(json);
    expect(() => withBody('[[[[[]]]]]')).toThrow('maxSyntaxDepth');
  });

  it.each([
    [undefined, { a: 'é' }, 'application/json', '{"a":"é"}'],
    ['text/plain;charset=iso-8859-1', 'é', 'text/plain;charset=utf-8', 'é'],
    ['image/png', 'Pj4-Pw', 'image/png', '>>>?'],
  ])('reads a body of %s', (type, body, contentType, text) => {
    const [request] = read({ headers: { 'Content-Type': type }, body })[0]!.requests;
    expect([request!.headers.get('content-type'), request!.body.toString()]).toEqual([contentType, text]);
  });

  it.each<[object[], string]>([
    [[{ id: undefined }], "requests[0] of the batch needs an 'id'"],
    [[{ id: 1 }], "a string as 'id'"],
    [[{ id: 'a\r\nb' }], 'has the id'],
    [[{}, { id: '0' }], "requests[1] of the batch repeats '0'"],
    [[g, { id: 'g' }], "repeats 'g'"],
    [[g, {}, g], 'Keep a group together'],
    [[{ dependsOn: ['1'] }, {}], "depends on '1'"],
    [[{ dependsOn: ['0'] }], "depends on '0'"],
    [[g, { ...g, dependsOn: ['g'] }], "depends on 'g'"],
    [[{ dependsOn: '0' }], 'a list of ids'],
    [[{ atomicitygroup: 'g' }], "the member 'atomicitygroup'"],
    [[{ method: 'connect' }], "the method 'connect'"],
    [[{ method: 'get', body: {} }], 'which a GET cannot have'],
    [[{ headers: { a: 1 } }], 'an object of strings'],
    [[{ headers: { a: 'b\r\nc: d' } }], 'HTTP cannot carry'],
    [[{ headers: { 'content-type': 'image/png' }, body: '!' }], 'base64url'],
    [[{}, {}, {}, {}], 'maxBatchParts'],
    [[g, g, g], 'maxChangeSetRequests'],
  ])('refuses %j', (requests, message) => {
    expect(() => read(...requests)).toThrow(message);
  });

  it.each(['', '[]', '{}', '{"requests":{}}', '{"requests":[1]}'])('refuses the body %j', (text) => {
    expect(() => readText(text)).toThrow(expect.objectContaining({ status: 400 }));
  });
});

describe('writing a JSON batch', () => {
  it.each([
    ['application/json', '{"a":9007199254740993}', 'application/json', '{"a":9007199254740993}'],
    ['text/plain', 'é"', 'text/plain', '"é\\""'],
    ['image/png', '>>>?', 'image/png', '"Pj4-Pw"'],
    ['application/json', '1},{', 'application/octet-stream', '"MX0sew"'],
  ])('writes %s %s', (type, text, writtenType, written) => {
    const [item] = read(g);
    const response = { status: 200, headers: [['Content-Type', type] as const], body: Buffer.from(text) };
    const { body } = writeJsonBatch([{ item: item!, answers: [{ request: item!.requests[0]!, response }] }]);
    expect(body.toString()).toBe(
      `{"responses":[{"id":"0","atomicityGroup":"g","status":200,"headers":{"content-type":"${writtenType}"},"body":${written}}]}`,
    );
  });
});
