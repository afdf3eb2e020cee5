import type { IncomingHttpHeaders } from 'node:http';
import { ApiVersionReaders, type ApiVersionReader } from './readers.js';

const { query, header, urlSegment, mediaTypeParameter, mediaType, combine, firstOf } = ApiVersionReaders;

function read(reader: ApiVersionReader, headers: IncomingHttpHeaders, url = '/', segment?: string) {
  return reader.read({ method: 'GET', url, headers }, segment);
}

describe('a reader', () => {
  it('finds every value of its query parameters', () => {
    expect(read(query('v', 'Ver'), {}, '/?V=1&%76er=2%2E0&over=3&v')).toEqual(['1', '2.0']);
  });

  it('splits a repeated header', () => {
    expect(read(header('X-V'), { 'x-v': '1, 2' })).toEqual(['1', '2']);
  });

  it('may combine others, or take the first that finds anything', () => {
    const readers = [query(), header('v'), urlSegment()] as const;
    expect(read(combine(...readers), { v: '2' }, '/?api-version=1', '3')).toEqual(['1', '2', '3']);
    expect(read(firstOf(...readers), { v: '2' }, '/?api-version=', '3')).toEqual(['2']);
  });

  it.each([
    [() => (header as any)(), 'takes header names'],
    [() => mediaTypeParameter('a b'), 'cannot name a media type parameter'],
    [() => mediaType({}), "needs 'parameters', 'templates' or 'patterns'"],
    [() => mediaType({ templates: ['a/{b}.{c}'] }), 'must have one placeholder'],
  ])('refuses wrong settings (%#)', (create, message) => {
    expect(create).toThrow(message);
  });
});

describe('the media type parameter reader', () => {
  it.each([
    [{ accept: 'a/b;v=1;q=0.5, a/c; V="2", a/d;v=3' }, ['2']],
    [{ accept: 'a/b, a/c;q=0.1;v=1' }, ['1']],
    [{ accept: 'a/b;v=1;q=0' }, []],
    [{ accept: 'a/b;note="x,y;v=1";v=2' }, ['2']],
    [{ accept: 'a/b;v=1', 'content-type': 'a/b;v=2' }, ['2']],
    [{ accept: ',;"\\' }, []],
  ])('reads %j', (headers, texts) => {
    expect(read(mediaTypeParameter(), headers)).toEqual(texts);
  });
});

describe('the media type reader', () => {
  const accept = 'application/vnd.acme.v1+json, application/vnd.acme.v2.1+json, text/html;ver=3;q=0.9';
  const templates = ['application/vnd.acme.v{version}+json'];

  it.each<[Parameters<typeof mediaType>[0], string[]]>([
    [{ templates, parameters: ['ver'] }, ['1', '2.1']],
    [{ templates, choose: 'first' }, ['1']],
    [{ templates, choose: 'last' }, ['2.1']],
    [{ templates, choose: (texts) => texts.join('.') }, ['1.2.1']],
    [{ templates, parameters: ['ver'], exclude: ['application/*'] }, ['3']],
    [{ templates, include: ['application/vnd.acme.v1+json'] }, ['1']],
    [{ templates: [{ template: 'application/vnd.{who}.v{n}+{syntax}', placeholder: 'n' }] }, ['1', '2.1']],
    [{ patterns: [/v(\d)/g] }, ['1', '2']],
    [{ patterns: [/\d\.\d/] }, ['2.1']],
  ])('reads with settings %#', (options, texts) => {
    expect(read(mediaType(options), { accept })).toEqual(texts);
  });
});

describe('a reader that is given the wrong thing', () => {
  it.each([
    ['query', [['v']]],
    ['query', ['']],
    ['header', [['v']]],
    ['combine', []],
    ['combine', [[ApiVersionReaders.query()]]],
    ['firstOf', [ApiVersionReaders.query]],
  ] as const)('says what %s takes', (method, given) => {
    const make = ApiVersionReaders[method] as (...values: unknown[]) => unknown;
    expect(() => make(...given)).toThrow(`ApiVersionReaders.${method}() takes`);
  });
});
