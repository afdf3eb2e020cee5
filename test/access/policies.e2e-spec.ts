import { Controller, Get, Injectable, Param } from '@nestjs/common';
import {
  EnableQuery,
  filter,
  ODataAction,
  ODataController,
  ODataEntity,
  ODataFunction,
  ODataQuery,
  ODataQueryOptions,
  ODataRoute,
  TrackChanges,
} from 'nestjs-versioned-odata';
import { useApp } from '../support/test-app.js';
import { asAnn, Folder, idsIn, Note, NotePolicy, notes, store } from './notes.fixture.js';

@ODataController('Folders')
class FoldersController {
  @EnableQuery()
  get() {
    return store.folders;
  }
}

describe("a policy over the app's own handlers", () => {
  let deleted: object[] = [];

  @Injectable()
  class Log {
    position = () => '1';
    changesSince = () => ({ changed: store.notes, deleted });
  }

  @ODataController('Notes')
  @TrackChanges(Log)
  class NotesController {
    @EnableQuery({ searchProperties: ['text', 'secret'] })
    get() {
      return store.notes;
    }

    @ODataRoute()
    getText(@Param('key') key: number) {
      return store.notes[key - 1]?.text;
    }

    @ODataRoute()
    getSecret(@Param('key') key: number) {
      return store.notes[key - 1]?.secret;
    }

    @ODataRoute()
    getFolder() {
      return store.folders[0];
    }

    @ODataFunction({ returns: () => [Note] })
    @EnableQuery({ search: (term) => filter`secret eq ${term} or text eq ${term}` })
    All() {
      return store.notes;
    }

    @ODataFunction({ parameters: { id: 'Edm.Int32' }, returns: () => Note })
    One(@Param('id') id: number) {
      return store.notes[id - 1];
    }

    @ODataFunction({ boundTo: [Note], returns: 'Edm.String' })
    Secrets(@ODataEntity() some: Note[]) {
      return some.map(({ secret }) => secret).join();
    }

    @ODataAction({ boundTo: Note, returns: () => Note })
    Touch(@Param('key') key: number) {
      store.calls.push(key);
      return store.notes[key - 1];
    }
  }

  @ODataController('Folders')
  class Pinned {
    @ODataRoute()
    getPinned() {
      return store.folders[0]!.pinned;
    }
  }

  @Controller('plain')
  class Plain {
    @Get()
    @EnableQuery({ type: Folder })
    list() {
      return store.folders;
    }
  }

  const send = asAnn(useApp(notes([NotesController, FoldersController, Pinned, Plain], [NotePolicy, Log])));
  const get = async (path: string) => (await send(`GET ${path}`)).json;

  it('leaves out rows and properties, by a field that the model lacks', async () => {
    expect((await get('Notes')).value).toEqual(
      [1, 3].map((id) => ({ '@odata.etag': expect.any(String), id, text: 'by ann', stars: 3 })),
    );
    expect(idsIn((await send('GET Notes', undefined, { user: 'bob' })).json.value)).toEqual([2]);
  });

  it("holds for the parent's own nested objects", async () => {
    const [folder] = (await get('Folders?$expand=notes,pinned')).value;
    expect([idsIn(folder.notes), folder.pinned]).toEqual([[1, 3], null]);
    expect((await get('Folders?$filter=pinned ne null or notes/$count eq 3')).value).toEqual([]);
    expect((await send('GET Folders(1)/pinned')).status).toBe(204);
  });

  it('holds on a plain controller', async () => {
    const { text, json } = await send('GET plain?$expand=notes');
    expect([idsIn(json[0].notes), text.includes('secret')]).toEqual([[1, 3], false]);
  });

  it.each([
    ['GET Notes(1)/text', 200],
    ['GET Notes(2)/text', 404],
    ['GET Notes(1)/folder', 200],
    ['GET Notes(2)/folder', 404],
    ['GET Notes(1)/secret', 404],
    ['GET Notes(1)/scan', 404],
    ['GET Notes(1)/pin', 404],
    ['GET Notes?$expand=scan', 400],
    ['GET Notes?$filter=pin eq 1234', 400],
    ["GET Notes(secret='s1')", 400],
    ["GET Folders?$filter=notes(secret='s1') ne null", 400],
    ['GET One(id=1)', 200],
    ['GET One(id=2)', 404],
    ['POST Notes(2)/Touch', 404],
  ])('answers %s with %i', async (request, status) => {
    expect([(await send(request)).status, store.calls]).toEqual([status, []]);
  });

  it("holds for an operation's result, and for what it is bound to", async () => {
    expect(idsIn((await get('All()')).value)).toEqual([1, 3]);
    expect((await get('Notes/Secrets()')).value).toBe('s1,s3');
    expect((await send('POST Notes(1)/Touch')).json).not.toHaveProperty('secret');
  });

  it.each(['Notes', 'All()'])('keeps a hidden value out of $search on %s', async (path) => {
    expect([
      idsIn((await get(`${path}?$search=s1`)).value),
      idsIn((await get(`${path}?$search="by ann"`)).value),
    ]).toEqual([[], [1, 3]]);
  });

  it('keeps a hidden value out of the ETag', async () => {
    const etag = async () => (await send('GET Notes(1)')).headers.etag;
    const first = await etag();
    Object.assign(store.notes[0]!, { secret: 'other', extra: {} });
    expect(await etag()).toBe(first);
    store.notes[0]!.text = 'other';
    expect(await etag()).not.toBe(first);
  });

  describe('in a delta', () => {
    const delta = async () =>
      send(
        `GET ${(await send('GET Notes', undefined, { prefer: 'odata.track-changes' })).json['@odata.deltaLink']}`,
      );

    it("tells only of the caller's rows", async () => {
      deleted = [
        { id: 8, owner: 'ann' },
        { id: 9, owner: 'bob' },
      ];
      const { json, text } = await delta();
      expect([idsIn(json.value), text.includes('secret')]).toEqual([
        [1, 3, expect.stringMatching(/Notes\(8\)$/)],
        false,
      ]);
    });

    it('fails rather than guess whose row was deleted', async () => {
      deleted = [{ id: 9 }];
      expect((await delta()).status).toBe(500);
    });
  });
});

describe('a policy over a handler that applies options itself', () => {
  let handle: (options: ODataQueryOptions<Note>) => unknown;

  @ODataController('Notes')
  class NotesController {
    @ODataRoute()
    get(@ODataQuery() options: ODataQueryOptions<Note>) {
      return handle(options);
    }
  }
  const send = asAnn(useApp(notes([NotesController, FoldersController])));

  it.each(['', '&$select=id'])('holds in applyTo, and for rows that are added after it%s', async (more) => {
    handle = async (options) => [
      ...(await options.applyTo(store.notes)).map((note) => ({ ...note })),
      store.notes[1],
    ];
    const { json } = await send(`GET Notes?$count=true&$skip=1${more}`);
    expect([idsIn(json.value), json['@odata.count']]).toEqual([[3], 2]);
  });

  it('holds for rows that it has filtered itself', async () => {
    handle = ({ raw }) => (raw.$filter ? store.notes : []);
    expect(idsIn((await send('GET Notes?$filter=true')).json.value)).toEqual([1, 3]);
  });

  it.each<[string, typeof handle]>([
    ['$top=2', ({ top }) => store.notes.slice(0, top)],
    ['$apply=aggregate($count as n)', ({ raw }) => (raw.$apply ? [{ n: 3 }] : [])],
    ['$count=true&$filter=true', (options) => (options.setCount(3), options.raw.$filter && store.notes)],
  ])('refuses %s where the handler would tell of all rows', async (query, handler) => {
    handle = handler;
    expect((await send(`GET Notes?${query}`)).status).toBe(501);
  });

  it("refuses a count that is the handler's own", async () => {
    handle = () => 3;
    expect((await send('GET Notes/$count')).status).toBe(501);
  });
});
