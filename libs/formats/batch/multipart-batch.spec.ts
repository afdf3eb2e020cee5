import { ODataError } from '../../edm/index.js';
import type { BatchRequest } from './batch.js';
import { readMultipartBatch } from './read-multipart-batch.js';
import { writeMultipartBatch } from './write-multipart-batch.js';

const LIMITS = { maxBatchParts: 3, maxChangeSetRequests: 2, maxBodyObjects: 1000, maxSyntaxDepth: 100 };
const HTTP = 'Content-Type: application/http\n';

const read = (text: string, contentType = 'multipart/mixed; boundary=b') =>
  readMultipartBatch(Buffer.from(text, 'latin1'), contentType, LIMITS);
const batch = (...parts: string[]) => `${parts.map((part) => `--b\n${part}\n`).join('')}--b--\n`;
const changeSet = (...parts: string[]) =>
  `Content-Type: multipart/mixed; boundary=c\n\n${batch(...parts).replaceAll('--b', '--c')}`;
const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const brief = ({ id, method, url, body }: BatchRequest) => [id, method, url, body.toString('latin1')];
const only = (text: string) => read(text)[0]!.requests[0]!;

const GET = `${HTTP}\nGET A HTTP/1.1\n\n`;
const WHOLE = batch(
  GET,
  changeSet(`${HTTP}Content-ID: 1\n\nPOST B HTTP/1.1\nContent-Type: application/json\n\n{}`),
);

describe('reading a multipart batch', () => {
  it.each([
    ['CRLF', crlf(WHOLE)],
    ['bare LF', WHOLE],
    ['a preamble and an epilogue', `hello --b\n${WHOLE}--b\nbye`],
    ['a byte order mark', `\xef\xbb\xbf${WHOLE}`],
    ['no last line end', WHOLE.trimEnd()],
    ['blanks after delimiters and headers', WHOLE.replace(/^(--.*|Content-.*)$/gm, '$1 \t')],
    ['no blank after colons', WHOLE.replaceAll(': ', ':')],
    ['a folded header', WHOLE.replace('; boundary=c', ';\n  boundary="c"')],
    ['no HTTP version', WHOLE.replaceAll(' HTTP/1.1', '')],
    ['a method in mixed case', WHOLE.replace('POST', 'Post')],
    [
      "the id among the request's headers",
      WHOLE.replace('Content-ID: 1\n\nPOST B HTTP/1.1', '\nPOST B\nContent-Id: 1'),
    ],
    ['a GET that ends with its line', WHOLE.replace('GET A HTTP/1.1\n\n', 'GET A HTTP/1.1')],
    ['more blank lines after a GET', WHOLE.replace('GET A HTTP/1.1', 'GET A HTTP/1.1\n\n\n')],
  ])('takes %s', (_, text) => {
    expect(read(text).map(({ isChangeSet, requests }) => [isChangeSet, requests.map(brief)])).toEqual([
      [false, [[undefined, 'GET', 'A', '']]],
      [true, [['1', 'POST', 'B', '{}']]],
    ]);
  });

  it('finds the boundary among other parameters', () => {
    expect(read(WHOLE, 'Multipart/Mixed; charset=UTF-8;Boundary="b"')).toHaveLength(2);
  });

  it('escapes what a URL cannot hold', () => {
    expect(only(batch(`${HTTP}\nGET A('#\\\xc3\xa9')?$filter=x eq 1 HTTP/1.1`)).url).toBe(
      "A('%23%5C%C3%A9')?$filter=x%20eq%201",
    );
  });

  it.each(['\n', '\r\n'])('keeps every byte of a body between line ends %j', (end) => {
    const bytes = `\r\n${String.fromCharCode(...Array(256).keys())}\n--bb\nx--b\n\r`;
    const text = batch(`${HTTP}\nPUT A\nContent-Type: image/png\n\n@`).replaceAll('\n', end);
    expect(only(text.replace('@', () => bytes)).body.toString('latin1')).toBe(bytes);
  });

  it.each([
    [2, 'ab\n\n', 'ab'],
    [2, 'abc', 'abc'],
    [9, 'abc', 'abc'],
  ])('lets Content-Length %d cut only blank lines off %j', (length, sent, kept) => {
    const part = `${HTTP}\nPUT A\nContent-Type: text/plain\nContent-Length: ${length}\n\n${sent}`;
    expect(only(batch(part)).body.toString()).toBe(kept);
  });

  it.each([
    ['', "lacks the line '--b'"],
    [WHOLE.replace('--b--', ''), "The body of the batch lacks the line '--b--'"],
    [WHOLE.replace('--c--', ''), "Part 2 of the batch lacks the line '--c--'"],
    [WHOLE.replace('; boundary=c', ''), 'needs a boundary'],
    [batch('Content-Type: text/plain\n\nGET A'), 'needs application/http'],
    [batch(`${HTTP}\nnonsense`), "starts with 'nonsense'"],
    [batch(`${HTTP}\nTRACE A`), "the method 'TRACE'"],
    [batch(`${HTTP}\nPOST A\n[1]`), 'End them with an empty line'],
    [batch(`${HTTP}\nGET A\nA: b\rc`), 'HTTP cannot carry'],
    [batch(`${HTTP}\nGET A\nA: ${'x'.repeat(20_000)}`), 'bytes of headers'],
    [batch(`${HTTP}Content-Transfer-Encoding: base64\n\nGET A`), 'transfer encoding'],
    [
      batch(`${HTTP}Content-ID: 1\n\nGET A`, `${HTTP}Content-ID: 1\n\nGET A`),
      "Part 2 of the batch repeats '1'",
    ],
    [
      batch(changeSet('Content-Type: multipart/mixed; boundary=d\n\n--d--')),
      'Part 1.1 of the batch is a change set',
    ],
    [batch(GET, GET, GET, GET), 'more than 3 parts (limits.maxBatchParts)'],
    [batch(changeSet(GET, GET, GET)), 'more than 2 requests (limits.maxChangeSetRequests)'],
  ])('refuses case %#', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it('refuses a batch that is cut short anywhere', () => {
    const whole = crlf(WHOLE).trimEnd();
    for (let end = 0; end < whole.length; end++) expect(() => read(whole.slice(0, end))).toThrow(ODataError);
  });

  it('gives a batch or a 400 whichever character is changed', () => {
    const outcomes = new Set<unknown>();
    for (let at = 0; at < WHOLE.length; at++) {
      for (const other of ['', '\n', '\r', '-', ':', ' ', '"', '\0', '\xff']) {
        try {
          outcomes.add(Array.isArray(read(WHOLE.slice(0, at) + other + WHOLE.slice(at + 1))));
        } catch (error) {
          outcomes.add((error as ODataError).status);
        }
      }
    }
    expect(outcomes).toEqual(new Set([true, 400]));
  });
});

describe('writing a multipart batch', () => {
  it('mirrors the request, but for a change set that has failed', () => {
    const [alone, set] = read(WHOLE);
    const answer = (request: BatchRequest, status: number, body = '') => ({
      request,
      response: { status, headers: body ? [['A', 'b'] as const] : [], body: Buffer.from(body) },
    });
    const failure = answer(set!.requests[0]!, 409, 'é');
    const { contentType, body } = writeMultipartBatch([
      { item: alone!, answers: [answer(alone!.requests[0]!, 200, '{}')] },
      { item: set!, answers: [answer(set!.requests[0]!, 204)] },
      { item: set!, answers: [failure], failure },
    ]);
    const head = `${HTTP}Content-Transfer-Encoding: binary\n`;
    expect(body.toString().startsWith(`--${contentType.split('boundary=')[1]}\r\n`)).toBe(true);
    expect(body.toString().replace(/_[\da-f-]{36}/g, '')).toBe(
      crlf(
        `--batchresponse\n${head}\nHTTP/1.1 200 OK\nA: b\n\n{}\n` +
          '--batchresponse\nContent-Type: multipart/mixed; boundary=changesetresponse\n\n' +
          `--changesetresponse\n${head}Content-ID: 1\n\nHTTP/1.1 204 No Content\n\n\n--changesetresponse--\n` +
          `--batchresponse\n${head}Content-ID: 1\n\nHTTP/1.1 409 Conflict\nA: b\n\né\n--batchresponse--\n`,
      ),
    );
  });
});
