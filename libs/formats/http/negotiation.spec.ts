import type { IncomingHttpHeaders } from 'node:http';
import { contentTypeOf, JSON_TYPE, negotiate, XML_TYPE } from '../index.js';

const MINIMAL = 'application/json;odata.metadata=minimal;charset=utf-8';
const FULL = 'application/json;odata.metadata=full;charset=utf-8';

const typeFor = (accept?: string, format?: string) =>
  contentTypeOf(negotiate([JSON_TYPE], { accept }, format));
const refusal = (status: number) => expect.objectContaining({ status });

describe('negotiation', () => {
  it.each([
    [undefined, MINIMAL],
    ['*/*', MINIMAL],
    ['text/html,application/*;q=0.1', MINIMAL],
    ['application/json;odata=verbose', MINIMAL],
    ['application/json;odata.streaming=true;charset="UTF-8"', MINIMAL],
    [
      'application/json;odata.metadata=minimal;q=1.0,application/json;odata=minimalmetadata;q=0.9,application/atom+xml;q=0.8,text/plain;q=0.7',
      MINIMAL,
    ],
    ['Application/JSON; Metadata=FULL', FULL],
    ['application/json;odata.metadata=none;q=0.5,application/json;odata.metadata=full', FULL],
    ['application/json;odata.metadata=none;q=0,application/json;q=0.1', MINIMAL],
    ['application/json;odata.metadata=all,application/json;q=0.1', MINIMAL],
    [
      'application/json;IEEE754Compatible=true',
      'application/json;odata.metadata=minimal;IEEE754Compatible=true;charset=utf-8',
    ],
  ])('answers Accept: %s with %s', (accept, type) => expect(typeFor(accept)).toBe(type));

  it.each([
    'application/xml',
    'application/json;q=0,*/*',
    'application/json;odata.metadata=all',
    'application/json;charset=utf-16',
    'json',
  ])('refuses Accept: %s', (accept) => expect(() => typeFor(accept)).toThrow(refusal(406)));

  it('lets $format beat Accept', () => {
    expect(typeFor('application/xml', 'JSON')).toBe(MINIMAL);
    expect(typeFor(JSON_TYPE, 'application/json;odata.metadata=full')).toBe(FULL);
    expect(() => typeFor(JSON_TYPE, 'atom')).toThrow(
      "$format asks for 'atom', but this is served as application/json.",
    );
  });

  it('chooses among several types by weight, and else the first', () => {
    const chosen = (accept: string) => negotiate([XML_TYPE, JSON_TYPE], { accept }).mediaType;
    expect(['*/*', 'application/xml;q=0.5,application/json'].map(chosen)).toEqual([XML_TYPE, JSON_TYPE]);
  });
});

describe('the protocol version', () => {
  const versionFor = (headers: IncomingHttpHeaders) => negotiate([JSON_TYPE], headers).version;

  it.each([
    [undefined, '4.0'],
    ['4.0', '4.0'],
    ['4.0;NetFx', '4.0'],
    ['4.01', '4.01'],
    ['06.2831852000', '4.01'],
  ])('for OData-MaxVersion: %s is %s', (most, version) => {
    expect(
      versionFor({ 'odata-maxversion': most, 'odata-version': '4.0;NetFx', maxdataserviceversion: '3.0' }),
    ).toBe(version);
  });

  it.each([
    ['odata-maxversion', '3.0', 406],
    ['odata-maxversion', 'four', 400],
    ['odata-version', '3.0', 400],
    ['odata-version', '4.02', 400],
    ['isolation', 'snapshot', 501],
    ['odata-isolation', 'serializable', 400],
  ])('is not agreed on with %s: %s', (name, value, status) => {
    expect(() => versionFor({ [name]: value })).toThrow(refusal(status));
  });
});
