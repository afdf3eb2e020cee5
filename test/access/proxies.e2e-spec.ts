import { Body } from '@nestjs/common';
import { created, EnableQuery, ODataController, ODataRoute, TrackChanges } from 'nestjs-versioned-odata';
import { answersIn, jsonBatch } from '../support/batches.js';
import { startUpError, useApp } from '../support/test-app.js';
import { asAnn, Note, notes, store } from './notes.fixture.js';

class Log {
  position = () => '1';
  changesSince = () => ({});
}

@ODataController('Notes')
@TrackChanges(Log)
class NotesController {
  @EnableQuery({ pageSize: 2 })
  get() {
    return store.notes;
  }

  @ODataRoute()
  post(@Body() note: Note) {
    store.notes.push(note);
    return created(note);
  }
}

const FORWARDED = { 'x-forwarded-host': 'shop.example', 'x-forwarded-proto': 'https' };
const rootIn = ({ json }: { json: any }) => json['@odata.context'].split('/$metadata')[0];

describe.each(['https://api.example/shop/', 'https://api.example/shop/odata'])(
  'with the baseUrl %s',
  (baseUrl) => {
    const ROOT = 'https://api.example/shop/odata';
    const send = asAnn(
      useApp(notes([NotesController], [Log], { routePrefix: 'odata', baseUrl }), undefined, {
        trustProxy: true,
      }),
    );

    it('every link is public, whatever the request says', async () => {
      const page = await send('GET odata/Notes?$select=text', undefined, { ...FORWARDED, host: 'inner<' });
      const { headers } = await send('POST odata/Notes', { id: 7 });
      expect([rootIn(page), rootIn(await send('GET odata'))]).toEqual([ROOT, ROOT]);
      expect(page.json['@odata.nextLink']).toMatch(`${ROOT}/Notes?`);
      expect([page.json.value[0]['@odata.id'], headers.location]).toEqual([
        `${ROOT}/Notes(1)`,
        `${ROOT}/Notes(7)`,
      ]);
    });

    it('so are delta and edit links', async () => {
      const { json } = await send('GET odata/Notes?$filter=id eq 1', undefined, {
        prefer: 'odata.track-changes',
        accept: 'application/json;odata.metadata=full',
      });
      expect(json['@odata.deltaLink']).toMatch(`${ROOT}/Notes?`);
      expect(json.value[0]['@odata.editLink']).toBe(`${ROOT}/Notes(1)`);
    });

    it('public URLs are understood in binds, ids and batches', async () => {
      expect(
        (await send('POST odata/Notes', { id: 7, 'folder@odata.bind': `${ROOT}/Folders(1)` })).status,
      ).toBe(201);
      expect((await send(`GET odata/$entity?$id=${ROOT}/Notes(1)`)).json.id).toBe(1);
      const parts = [
        { url: `${ROOT}/Notes(1)` },
        { url: '/shop/odata/Notes(1)' },
        { id: 'a', method: 'post', url: 'Notes', body: { id: 8 } },
        { url: '$a/id' },
        { url: 'https://other.example/shop/odata/Notes(1)' },
      ];
      expect(
        answersIn(await send('POST odata/$batch', jsonBatch(parts).body)).map(({ status }) => status),
      ).toEqual([200, 200, 201, 200, 400]);
    });
  },
);

describe('without a baseUrl', () => {
  const direct = asAnn(useApp(notes([NotesController], [Log], { routePrefix: '{tenant}' })));
  const trusting = asAnn(useApp(notes([NotesController], [Log]), undefined, { trustProxy: 'loopback' }));

  it('forwarded headers count from a trusted proxy only', async () => {
    expect(rootIn(await direct('GET a/Notes', undefined, { ...FORWARDED, host: 'inner:3000' }))).toBe(
      'http://inner:3000/a',
    );
    expect(rootIn(await trusting('GET Notes', undefined, FORWARDED))).toBe('https://shop.example');
    expect(
      rootIn(await trusting('GET Notes', undefined, { ...FORWARDED, 'x-forwarded-host': 'shop.example:80' })),
    ).toBe('https://shop.example');
  });

  it.each(['a"><script>', 'a/b', 'a b', 'user@evil', 'a%0d%0aSet-Cookie: x'])(
    'the host %j is refused and not repeated',
    async (host) => {
      for (const answer of [
        await direct('POST a/Notes', { id: 7 }, { host }),
        await trusting('GET Notes', undefined, { 'x-forwarded-host': host }),
      ])
        expect([answer.status, answer.text.includes(host), answer.headers.location]).toEqual([
          400,
          false,
          undefined,
        ]);
      expect(store.notes).toHaveLength(3);
    },
  );

  it("a prefix's parameter cannot put markup into a link", async () => {
    expect((await direct('POST <b>/Notes', { id: 7 })).headers.location).toMatch(/\/%3Cb%3E\/Notes\(7\)$/);
  });
});

it.each([
  'shop.example',
  'ftp://shop.example',
  'https://shop.example/?a=1',
  'https://user:pass@shop.example',
])('stops start-up for the baseUrl %s', async (baseUrl) => {
  expect(await startUpError(notes([NotesController], [Log], { baseUrl }))).toContain('baseUrl');
});
