import { Body, type CanActivate, Param, UseGuards } from '@nestjs/common';
import {
  Delta,
  DeltaSet,
  EnableQuery,
  filter,
  ODataAction,
  ODataController,
  ODataEntity,
  ODataPolicy,
  ODataRoute,
  type WritePolicyContext,
} from 'nestjs-versioned-odata';
import { useApp } from '../support/test-app.js';
import { asAnn, type Context, Folder, Note, NotePolicy, notes, store } from './notes.fixture.js';

const unlessLocked: CanActivate = {
  canActivate: (context) => !context.switchToHttp().getRequest().headers.locked,
};

@ODataPolicy(Note)
class Writers {
  canWrite({ request, operation }: WritePolicyContext<Context['request']>) {
    return request.headers.deny === operation ? false : filter`id ne 3`;
  }
}

@ODataController('Notes')
class NotesController {
  @EnableQuery()
  get() {
    return store.notes;
  }

  @ODataRoute()
  @UseGuards(unlessLocked)
  post(@Body() note: Note) {
    store.calls.push({ ...note });
  }

  @ODataRoute()
  put(@Param('key') key: number, @Body() note: Note) {
    store.notes[key - 1] = Object.assign(note, { owner: 'ann', folder: null });
  }

  @ODataRoute()
  @UseGuards(unlessLocked)
  patchNote(@ODataEntity({ optional: true }) note: Note, @Body() delta: Delta<Note>) {
    store.calls.push(delta.changes);
    delta.put(note);
  }

  @ODataRoute()
  patchNotes(@Body() changes: DeltaSet<Note>) {
    store.calls.push([...changes].length);
  }

  @ODataRoute()
  putToStars() {
    store.calls.push('stars');
  }

  @ODataRoute()
  delete() {
    store.calls.push('delete');
  }

  @ODataAction({ boundTo: Note })
  Touch() {
    store.calls.push('touch');
  }
}

@ODataController('Folders')
class FoldersController {
  @EnableQuery()
  get() {
    return store.folders;
  }

  @ODataRoute()
  patchFolder(@Body() delta: Delta<Folder>) {
    store.calls.push(delta.changedProperties);
  }

  @ODataRoute()
  postToNotes() {
    store.calls.push('added');
  }

  @ODataRoute()
  createRef() {
    store.calls.push('linked');
  }
}

const send = asAnn(useApp(notes([NotesController, FoldersController], [NotePolicy, Writers])));
const LOCKED = { locked: 'yes' };

it.each<[string, unknown, object, number]>([
  ['DELETE Notes(2)', undefined, {}, 404],
  ['PATCH Notes(2)', {}, {}, 404],
  ['PATCH Notes(9)', {}, {}, 404],
  ['DELETE Notes(1)', undefined, { deny: 'delete' }, 403],
  ['PATCH Notes(1)', {}, { deny: 'update' }, 403],
  ['POST Notes', {}, { deny: 'create' }, 403],
  ['POST Notes(1)/Touch', {}, { deny: 'action' }, 403],
  ['POST Notes(3)/Touch', {}, {}, 403],
  ['DELETE Notes(3)', undefined, {}, 403],
  ['PATCH Notes(1)', { stars: 5 }, {}, 403],
  ['POST Notes', { stars: 5 }, {}, 403],
  ['PUT Notes(1)/stars', { value: 5 }, {}, 403],
  ['PATCH Notes(1)', { secret: 'x' }, {}, 400],
  ['PATCH Notes(1)', { pin: 1 }, {}, 400],
  ['PATCH Notes', { value: [{ id: 2, text: 'x' }] }, {}, 400],
  ['PATCH Notes', { value: [{ id: 3, text: 'x' }] }, {}, 403],
  ['PATCH Notes', { value: [{ '@removed': {}, id: 2 }] }, {}, 400],
  ['PATCH Notes', { value: [{ '@removed': {}, id: 1 }] }, { deny: 'delete' }, 403],
  ['PATCH Folders(1)', { notes: [{ id: 2, text: 'x' }] }, {}, 400],
  ['PATCH Folders(1)', { notes: [{ id: 1, stars: 5 }] }, {}, 403],
  ['PATCH Folders(1)', { notes: [{ id: 1, secret: 'x' }] }, {}, 400],
  ['PATCH Folders(1)', { notes: [{ id: 1, text: 'x' }] }, LOCKED, 403],
  ['PATCH Folders(1)', { notes: [{ text: 'new' }] }, LOCKED, 403],
  ['PATCH Folders(1)', { notes: [{ text: 'new' }] }, { deny: 'create' }, 403],
  ['PATCH Folders(1)', { 'pinned@odata.bind': 'Notes(2)' }, {}, 400],
  ['PATCH Folders(1)', { 'pinned@odata.bind': "Notes(secret='s1')" }, {}, 400],
  ['PATCH Folders(1)', { 'pinned@odata.bind': 'Notes(1)' }, LOCKED, 403],
  ['POST Folders(1)/notes/$ref', { '@odata.id': 'Notes(2)' }, {}, 400],
  ['POST Folders(1)/notes/$ref', { '@odata.id': 'Notes(1)' }, LOCKED, 403],
  ['POST Folders(1)/notes', {}, LOCKED, 403],
  ['POST Folders(1)/notes', {}, { deny: 'create' }, 403],
])('refuses %s with %j and %j before the handler runs', async (request, body, headers, status) => {
  expect([(await send(request, body, headers as never)).status, store.calls]).toEqual([status, []]);
});

it.each<[string, unknown]>([
  ['DELETE Notes(1)', undefined],
  ['POST Notes(1)/Touch', {}],
  ['POST Notes', { text: 'x', stars: null }],
  ['PATCH Notes', { value: [{ id: 1, text: 'x' }] }],
  ['PATCH Folders(1)', { notes: [{ id: 1, stars: 3 }, { text: 'new' }] }],
  ['POST Folders(1)/notes/$ref', { '@odata.id': 'Notes(1)' }],
  ['POST Folders(1)/notes', {}],
])('lets %s with %j through', async (request, body) => {
  expect([(await send(request, body)).status, store.calls.length]).toEqual([204, 1]);
});

it.each(['PUT', 'PATCH'])(
  'keeps what is hidden or read-only when a %s handler replaces the entity',
  async (method) => {
    expect((await send(`${method} Notes(1)`, { stars: 3 })).status).toBe(204);
    expect(store.notes[0]).toMatchObject({
      text: null,
      secret: 's1',
      stars: 3,
      extra: { pin: 1234 },
      scan: Buffer.from('scan'),
    });
  },
);
