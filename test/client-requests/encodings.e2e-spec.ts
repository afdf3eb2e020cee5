import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { AppModule } from '../../apps/northwind/app.module.js';
import { type Answer, useApp } from '../support/test-app.js';
import { Client, column, contentOf, CUSTOMERS, partsOf, PROTOCOLS } from './services.fixture.js';

const app = useApp(AppModule);

/** One way in which a tool turns a text into a body. */
interface Way {
  encode: (text: string) => Buffer;
  charset?: string;
  coding?: string;
  /** Text that only this charset and Unicode have. */
  text?: string;
}

const utf8 = (text: string) => Buffer.from(text);
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const little = (text: string) => Buffer.from(text, 'utf16le');
const big = (text: string) => little(text).swap16();
const marked = (encode: Way['encode']) => (text: string) => encode(`\ufeff${text}`);
const WIDE = 'Łódź 札幌 😀';

const WAYS = Object.entries<Way>({
  'clean UTF-8': { encode: utf8 },
  'UTF-8 with a mark': { encode: marked(utf8), charset: 'UTF-8' },
  'UTF-8 with a mark and a wrong label': { encode: marked(utf8), charset: 'ISO-8859-1' },
  'UTF-16LE with a mark': { encode: marked(little) },
  'UTF-16BE with a mark': { encode: marked(big), charset: 'UTF-16' },
  'UTF-16LE by its label': { encode: little, charset: 'utf-16le' },
  'UTF-16BE by its label': { encode: big, charset: '"UTF-16BE"' },
  'UTF-16LE labelled as UTF-16': { encode: little, charset: 'utf-16' },
  'UTF-16BE labelled as UTF-16': { encode: big, charset: 'utf-16' },
  'UTF-16LE with no mark or label': { encode: little },
  'ISO-8859-1': { encode: latin1, charset: 'ISO-8859-1', text: 'Ærø ÿ' },
  'windows-1252': {
    encode: (text) => latin1(text.replaceAll('€', '\x80')),
    charset: 'windows-1252',
    text: 'é €',
  },
  LF: { encode: (text) => utf8(text.replaceAll('\r\n', '\n')) },
  CR: { encode: (text) => utf8(text.replaceAll('\r\n', '\r')) },
  'blank lines around it': { encode: (text) => utf8(`\r\n${text}\r\n\n`) },
  gzip: { encode: (text) => gzipSync(text), coding: 'gzip' },
  deflate: { encode: (text) => deflateSync(text), coding: 'deflate' },
  "deflate with no zlib wrapper, as .NET's": { encode: (text) => deflateRawSync(text), coding: 'deflate' },
  br: { encode: (text) => brotliCompressSync(text), coding: 'br' },
  'gzip of UTF-16 with LF': {
    encode: (text) => gzipSync(marked(little)(text.replaceAll('\r', ''))),
    coding: 'gzip',
  },
});

const headersOf = (type: string, { charset, coding }: Partial<Way>) => ({
  'content-type': charset ? `${type}; charset=${charset}` : type,
  ...(coding && { 'content-encoding': coding }),
});

const json = (name: string) => `{\r\n  "CompanyName": "${name}"\r\n}`;
const DATA = 'http://schemas.microsoft.com/ado/2007/08/dataservices';
const atom = (name: string, declaration = '<?xml version="1.0"?>') =>
  `${declaration}\r\n<entry xmlns="http://www.w3.org/2005/Atom"\r\n xmlns:d="${DATA}" xmlns:m="${DATA}/metadata">\r\n` +
  `<content type="application/xml"><m:properties>\r\n<d:CompanyName>${name}</d:CompanyName>\r\n</m:properties></content></entry>`;

const MULTIPART = 'multipart/mixed; boundary=all';
const part = (line: string, headers: object = {}, body = '', id?: number) =>
  ['--all', 'Content-Type: application/http', ...(id ? [`Content-ID: ${id}`] : []), '', `${line} HTTP/1.1`]
    .concat(
      Object.entries(headers).map((pair) => pair.join(': ')),
      '',
      body,
      '',
    )
    .join('\r\n');
const END = '--all--';

describe.each(PROTOCOLS)('a service in %s', (protocol) => {
  const client = new Client(app, protocol);
  const formats: [string, (name: string) => string][] = [['application/json', json]];
  if (protocol !== 'v4') formats.push(['application/atom+xml', atom]);
  const namesIn = (answer: Answer) =>
    partsOf(answer).map(({ body }) => contentOf(body).entity.CompanyName ?? body);

  describe.each(WAYS)('reads %s', (_, way) => {
    const name = way.text ?? WIDE;

    it.each(formats)('in %s', async (type, write) => {
      expect(
        (await client.create('Shippers', way.encode(write(name)), headersOf(type, way))).CompanyName,
      ).toBe(name);
    });

    it('in a whole multipart batch, with its URLs', async () => {
      const parts = formats.map(([type, write]) =>
        part('POST Shippers', { 'Content-Type': type }, write(name)),
      );
      const found = part(`GET Shippers?$top=1&$filter=CompanyName eq '${name}'`);
      const { 'content-type': type, ...headers } = headersOf(MULTIPART, way);
      const answer = await client.batch(type, way.encode([...parts, found, END].join('')), headers);
      expect(namesIn(answer).slice(0, -1)).toEqual(formats.map(() => name));
      expect(column(contentOf(partsOf(answer).at(-1)!.body).rows, 'CompanyName')).toEqual([name]);
    });

    it.each(formats)('in a part of a batch in %s', async (type, write) => {
      const body = way.encode(write(name)).toString('latin1');
      const answer = await client.batch(
        MULTIPART,
        latin1(part('POST Shippers', headersOf(type, way), body) + END),
      );
      expect(namesIn(answer)).toEqual([name]);
    });

    it('in a part that refers to an earlier one', async () => {
      const link = protocol === 'v2' ? '"Shipper":{"__metadata":{"uri":"$1"}}' : '"Shipper@odata.bind":"$1"';
      const body = way.encode(`{"ShipName":"${name}",\r\n${link}}`).toString('latin1');
      const parts = [
        part('POST Shippers', headersOf('application/json', {}), json('First'), 1),
        part('POST Orders', headersOf('application/json', way), body),
      ];
      const answers = partsOf(await client.batch(MULTIPART, latin1(parts.join('') + END)));
      const [shipper, order] = answers.map((answer) => contentOf(answer.body).entity);
      expect(order).toMatchObject({ ShipName: name, ShipVia: shipper.ShipperID });
    });

    it('in the body of $query', async () => {
      const query = way.encode(`$filter=City eq 'Köln' and '${name}' eq '${encodeURIComponent(name)}'`);
      const answer = await client.expect(200, 'POST Customers/$query', query, headersOf('text/plain', way));
      expect(contentOf(answer.json).rows).toHaveLength(
        CUSTOMERS.filter(({ City }) => City === 'Köln').length,
      );
    });

    if (protocol === 'v4')
      it('in a JSON batch', async () => {
        const text = `{"requests":[\r\n{"id":"1","method":"post","url":"Shippers","body":${json(name)}}]}`;
        const { 'content-type': type, ...headers } = headersOf('application/json', way);
        expect(namesIn(await client.batch(type, way.encode(text), headers))).toEqual([name]);
      });
  });

  it.each<[string, Way, string]>([
    ['is in UTF-16, and its parts say UTF-8', { encode: marked(little) }, '; charset=utf-8'],
    ['is in UTF-16, and its parts say so too', { encode: marked(little) }, '; charset=utf-16'],
    ['names ISO-8859-1 for its headers, and has parts in UTF-8', { encode: utf8, charset: 'ISO-8859-1' }, ''],
  ])('reads a batch that %s', async (_, way, own) => {
    const text = part('POST Shippers', { 'Content-Type': `application/json${own}` }, json(WIDE)) + END;
    expect(namesIn(await client.batch(headersOf(MULTIPART, way)['content-type'], way.encode(text)))).toEqual([
      WIDE,
    ]);
  });

  it('keeps the last letter of a URL that a batch has not escaped', async () => {
    await client.create('Shippers', { CompanyName: `${protocol}voilà` });
    const [answer] = partsOf(
      await client.batch(MULTIPART, part(`GET Shippers?$search=${protocol}voilà`) + END),
    );
    expect(contentOf(answer!.body).rows).toHaveLength(1);
  });

  it.each(formats)('refuses %s whose characters it would have to guess', async (type, write) => {
    const refusal = async (status: number, body: Buffer) =>
      (await client.expect(status, 'POST Shippers', body, { 'content-type': type })).text;
    expect(await refusal(400, latin1(write('Ærø')))).toContain('not valid UTF-8');
    const utf32 = Uint32Array.from(`\ufeff${write('a')}`, (character) => character.codePointAt(0)!);
    expect(await refusal(415, Buffer.from(utf32.buffer))).toContain('utf-32');
  });

  if (protocol === 'v4') return;

  it.each<[string, Way]>([
    ['ISO-8859-1', { encode: latin1 }],
    ['utf-16', { encode: marked(little) }],
    ['UTF-16', { encode: big }],
    // What .NET's StringWriter declares, whatever the text is sent in.
    ['utf-16', { encode: utf8 }],
    ['utf-8', { encode: latin1, charset: 'ISO-8859-1' }],
    ['ISO-8859-1', { encode: marked(utf8) }],
  ])('reads XML that declares %s (case %#)', async (encoding, way) => {
    const body = way.encode(atom('Ærø', `<?xml version="1.0" encoding="${encoding}"?>`));
    expect((await client.create('Shippers', body, headersOf('application/atom+xml', way))).CompanyName).toBe(
      'Ærø',
    );
  });

  it.each(['\n', '\r\n', '\r'])('reads %j within a value in XML as a line feed', async (end) => {
    const shipper = await client.create('Shippers', atom(`a${end}b`), headersOf('application/atom+xml', {}));
    expect(shipper.CompanyName).toBe('a\nb');
  });
});
