import { Body } from '@nestjs/common';
import { created, EnableQuery, ODataController, ODataRoute } from 'nestjs-versioned-odata';
import { startUpError, useApp } from '../support/test-app.js';
import { BookReader, Copy, library, recording, sender, store } from './library.fixture.js';

describe.each([
  ['keyInParentheses', 'Books(1)', 'Books/1'],
  ['keyAsSegment', 'Books/1', 'Books(1)'],
  ['count', 'Books/$count', 'Books?$count=true'],
  ['value', 'Books(1)/title/$value', 'Books(1)/title'],
])('with routing.%s off', (name, refused, served) => {
  const send = sender(useApp(library([BookReader], { routing: { [name]: false } })));

  it(`${refused} is not found, and ${served} is`, async () => {
    const { status, json } = await send(`GET ${refused}`);
    expect([status, json.error.message]).toEqual([
      404,
      expect.stringContaining('This service does not take'),
    ]);
    expect((await send(`GET ${served}`)).status).toBe(200);
  });
});

describe('without keys in parentheses', () => {
  const copies: Copy[] = [];
  @ODataController()
  class CopiesController {
    @EnableQuery()
    get() {
      return copies;
    }

    @ODataRoute()
    post(@Body() copy: Copy) {
      copies.push(copy);
      return created(copy);
    }
  }
  const app = useApp(library([CopiesController, BookReader], { routing: { keyInParentheses: false } }));

  it.each(['a', '', '..', '$count', 'a/b', "'q'", 'Default.Copy', 'é (1)'])(
    'a link with the key %j works',
    async (shelf) => {
      const { headers } = await sender(app)('POST Copies', { shelf, slot: 1, state: 'new' });
      expect(await app().get(new URL(headers.location!).href)).toMatchObject({ shelf });
    },
  );

  it('nested next links work', async () => {
    const { authors, 'authors@odata.nextLink': next } = (
      await app().get('/Books?$expand=authors', { prefer: 'odata.maxpagesize=1' })
    ).value[0];
    expect([authors[0].id, (await app().get(next)).value[0].id]).toEqual([1, 2]);
  });
});

describe('routing.ignoreNameCase', () => {
  const controller = () =>
    recording('books', { getBOOKS: [], putToTITLE: ['key'] }, { getBOOKS: () => store.books });
  const send = sender(useApp(library([controller()], { routing: { ignoreNameCase: true } })));

  it("finds the model's names for those of a controller and its handlers", async () => {
    expect((await send('PUT Books(1)/title', { value: 'x' })).status).toBe(204);
    expect(store.calls).toEqual([['getBOOKS'], ['putToTITLE', 1]]);
  });

  it('is off by default', async () => {
    expect(await startUpError(library([controller()]))).toMatch(/Unknown entity set 'books'/);
  });
});

it('start-up stops for routing options that are unknown, or leave no way to write a key', async () => {
  const start = (routing: object) => startUpError(library([BookReader], { routing }));
  expect(await start({ keyAsSegments: false })).toMatch(/Did you mean 'keyAsSegment'/);
  expect(await start({ keyAsSegment: false, keyInParentheses: false })).toMatch(/Keep one/);
});
