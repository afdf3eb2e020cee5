import { gzipSync } from 'node:zlib';
import { AS_ATOM, entry, useServices } from './services.fixture.js';
import { all, rootOf, textsAt } from './xml.fixture.js';

const { send, expecting, get, verbose, url, refusal } = useServices({
  limits: { maxBodyObjects: 100, maxBodySize: 200_000 },
});
const merge = (body: unknown, headers = {}) => refusal('MERGE v2/Trips(1)', body, { ...AS_ATOM, ...headers });
const named = (text: string) => entry(`<d:Name>${text}</d:Name>`);

describe('an XML body', () => {
  it.each([
    '<!DOCTYPE entry>',
    '<?xml version="1.0"?>\n<!DOCTYPE entry [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>',
    '<!-- <a> --><!DOCTYPE entry SYSTEM "entry.dtd">',
  ])('is refused after %s', async (start) => {
    expect(await merge(start + named('a'))).toBe(
      '400 InvalidSyntax: The XML has a DOCTYPE, which is refused. Leave it out.',
    );
  });

  it.each([
    [named('&b;'), /^400 InvalidSyntax: .*Named entity isn't defined: &b; at line 1/],
    [named('a').slice(0, -3), /^400 InvalidSyntax: The body is not well-formed XML/],
    ['', /^400 InvalidSyntax: The body is empty/],
    [named('&#0;'), /^400 InvalidSyntax/],
    [entry('<x:Name/>'), /^400 InvalidSyntax: .* the prefix 'x' without declaring it/],
    [named('<a>'.repeat(101) + '</a>'.repeat(101)), /^400 LimitExceeded: .*limits.maxSyntaxDepth/],
    [named('<a/>'.repeat(501)), /^413 .*limits.maxBodyObjects/],
    [`<a ${Array.from({ length: 501 }, (_, i) => `a${i}=""`).join(' ')}/>`, /^413 .*limits.maxBodyObjects/],
    [named('a'.repeat(200_000)), /^413 .*limits.maxBodySize/],
    [entry('<d:__proto__><d:polluted>1</d:polluted></d:__proto__>'), /^400 .*'__proto__'/],
    [entry('<d:Bus><d:_x005F__proto__>1</d:_x005F__proto__></d:Bus>'), /^400 .*'__proto__'/],
  ])('that is at fault is refused (%#)', async (body, expected) => {
    expect(await merge(body)).toMatch(expected);
    expect(await get('v4/Trips(1)')).toMatchObject({ Name: 'North', Version: 1 });
    expect({}).not.toHaveProperty('polluted');
  });

  const declared = (encoding: string) =>
    `<?xml version="1.0" encoding="${encoding}"?>\r\n${named('é\r\nb')}\r\n`;

  it.each([
    ['a byte order mark', Buffer.from(`\uFEFF${declared('utf-8')}`), {}],
    ['UTF-16', Buffer.from(`\uFEFF${declared('utf-16')}`, 'utf16le'), {}],
    ['UTF-8 that says it is UTF-16', Buffer.from(declared('utf-16')), {}],
    ['a declared encoding', Buffer.from(declared('iso-8859-1'), 'latin1'), {}],
    ['a charset', Buffer.from(named('é\nb'), 'latin1'), { 'content-type': 'text/xml; charset=windows-1252' }],
    ['gzip', gzipSync(declared('utf-8')), { 'content-encoding': 'gzip' }],
    [
      'other prefixes',
      named('é\nb')
        .replace(/\bd(?=:|=)/g, '__proto__')
        .replace(/\bm(?=:|=)/g, 'constructor'),
      {},
    ],
    ['the https of odata.org', named('é\nb').replace('http:', 'https:'), {}],
  ])('is read with %s', async (_, body, headers) => {
    expect(await merge(body, headers)).toBe('204');
    expect((await get('v4/Trips(1)')).Name).toBe('é\nb');
  });
});

describe('what is written into XML', () => {
  const MARKUP = ' </d:Name><a b="\'&amp;">]]><!--\r\n\t😀 ';

  it('stays text in values, keys and errors', async () => {
    await expecting(204, 'PATCH v4/Trips(1)', { Name: MARKUP, Bus: { '<a>': 1 } });
    const trip = rootOf(await send('GET v2/Trips(1)'));
    expect([...textsAt(trip, 'content/*/d:Name'), ...textsAt(trip, 'content/*/d:Bus')]).toEqual([
      MARKUP,
      '{"<a>":1}',
    ]);

    const slot = {
      Big: 1,
      Amount: 1,
      Day: '2024-01-01',
      At: '2024-01-01T00:00:00',
      Clock: 'PT1H',
      Text: MARKUP,
    };
    const made = await expecting(201, 'POST v2/Slots', slot);
    expect(textsAt(rootOf(made), 'id')).toEqual([made.headers.location]);

    const error = rootOf(await expecting(400, 'MERGE v2/Trips(1)', { Start: '<a>&' }));
    expect(textsAt(error, 'message')[0]).toContain("'<a>&'");
  });

  it('has U+FFFD for a character that XML forbids', async () => {
    await expecting(204, 'PATCH v4/Trips(1)', { Name: 'a\u0001\uFFFF' });
    expect(rootOf(await send('GET v2/Trips(1)/Name')).text).toBe('a\uFFFD\uFFFD');
  });

  it('escapes a name that XML forbids, and reads it back', async () => {
    await expecting(204, 'PUT v4/Trips(1)', { µm: 1 });
    const { text } = await send('GET v2/Trips(1)');
    expect(all(rootOf({ text }), 'content/*/*').at(-1)!.name).toBe('d:_x00B5_m');
    expect(await merge(text.replace('>1</d:_x', '>2</d:_x'))).toBe('204');
    expect((await get('v4/Trips(1)')).µm).toBe(2);
  });

  it('cannot run in a browser', async () => {
    expect((await send('GET v2/Trips')).headers['content-security-policy']).toMatch(/sandbox/);
  });
});

it('a dynamic property cannot pass for the metadata of verbose JSON', async () => {
  await expecting(204, 'PATCH v4/Trips(1)', { __metadata: { uri: 'http://elsewhere.example' } });
  expect((await verbose('v2/Trips(1)')).__metadata.uri).toBe(url('v2/Trips(1)'));
});
