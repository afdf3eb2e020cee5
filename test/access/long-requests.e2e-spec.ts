import { EnableQuery, ODataController, ODataRoute } from 'nestjs-versioned-odata';
import { jsonBatch, statusesIn } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import { asAnn, notes, store } from './notes.fixture.js';

/** For each slow read, whether the event loop had turned since the first. */
let turned: boolean[];
let hasTurned: boolean;
beforeEach(() => ([turned, hasTurned] = [[], false]));

@ODataController('Notes')
class NotesController {
  @EnableQuery()
  get() {
    if (turned.length === 0) setImmediate(() => (hasTurned = true));
    turned.push(hasTurned);
    for (const end = performance.now() + 30; performance.now() < end;);
    return store.notes;
  }
}

@ODataController('Folders')
class FoldersController {
  @EnableQuery()
  get() {
    return store.folders;
  }

  @ODataRoute()
  patchFolder() {
    store.calls.push('patch');
  }
}

const app = useApp(notes([NotesController, FoldersController], []));
const reads = (url: string, length: number) => Array.from({ length }, () => ({ method: 'GET', url }));

it('lets other requests run while it looks up the links of a body', async () => {
  const body = { 'notes@odata.bind': Array(6).fill('Notes(1)') };
  expect([(await asAnn(app)('PATCH Folders(1)', body)).status, turned.at(-1)]).toEqual([204, true]);
});

it('lets other requests run between the parts of a batch', async () => {
  await app().send('/$batch', jsonBatch(reads('Notes', 6)));
  expect(turned.at(-1)).toBe(true);
});

it('runs no more parts once the answers of a batch are too long to keep', async () => {
  store.folders[0]!.name = 'x'.repeat(65_000_000);
  const parts = [...reads('Folders(1)/name/$value', 2), { method: 'PATCH', url: 'Folders(1)', body: {} }];
  const answer = await app().send('/$batch', jsonBatch(parts));
  expect([statusesIn(answer), store.calls]).toEqual([[200, 200, 400], []]);
}, 60_000);
