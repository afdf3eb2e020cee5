import { gzipSync } from 'node:zlib';
import { EnableQuery, ODataController, ODataRoute } from 'nestjs-versioned-odata';
import { answersIn, jsonBatch } from '../support/batches.js';
import { startUpError, useApp } from '../support/test-app.js';
import { asAnn, notes, store } from './notes.fixture.js';

@ODataController('Folders')
class FoldersController {
  @EnableQuery({ maxExpansionDepth: 3, pageSize: false })
  get() {
    return Array.from({ length: 20 }, (_, id) => ({ ...store.folders[0], id }));
  }

  @ODataRoute()
  post() {}
}

@ODataController('Notes')
class NotesController {
  @EnableQuery({ maxExpansionDepth: 3 })
  get() {
    return store.notes;
  }
}

const limits = {
  maxUrlLength: 300,
  maxResponseRows: 15,
  maxBodySize: 2000,
  maxBodyObjects: 20,
  maxSyntaxDepth: 8,
  maxBatchParts: 6,
};
const send = asAnn(
  useApp(notes([FoldersController, NotesController], [], { limits, query: { maxNodeCount: 10 } })),
);
const long = `text eq '${'x'.repeat(300)}'`;

it.each<[string, number, string, unknown?, object?]>([
  ['limits.maxUrlLength', 414, `GET Notes?$filter=${long}`],
  ['limits.maxUrlLength', 414, 'POST Notes/$query', `$filter=${long}`, { 'content-type': 'text/plain' }],
  ['limits.maxUrlLength', 414, 'POST $batch', jsonBatch([{ url: `Notes?$filter=${long}` }]).body],
  ['limits.maxBodySize', 413, 'POST Folders', { name: 'x'.repeat(2000) }],
  [
    'limits.maxBodySize',
    413,
    'POST Folders',
    gzipSync(`{"name":"${'x'.repeat(100_000)}"}`),
    { 'content-encoding': 'gzip' },
  ],
  ['limits.maxBodyObjects', 413, 'POST Folders', { notes: Array(20).fill({}) }],
  ['limits.maxSyntaxDepth', 400, 'POST Folders', `{"name":${'['.repeat(9)}${']'.repeat(9)}}`],
  ['limits.maxSyntaxDepth', 400, `GET Notes?$filter=${'('.repeat(9)}true${')'.repeat(9)}`],
  ['limits.maxSyntaxDepth', 400, `GET Notes?$filter=${'trim('.repeat(9)}text${')'.repeat(9)} eq ''`],
  ['limits.maxSyntaxDepth', 400, `GET Notes?$filter=${'cast('.repeat(9)}id${',Edm.Int32)'.repeat(9)} eq 1`],
  ['limits.maxSyntaxDepth', 400, `GET Notes?$search=${'('.repeat(9)}a${')'.repeat(9)}`],
  [
    'limits.maxSyntaxDepth',
    400,
    `GET Folders?$expand=notes($apply=${'groupby((id),'.repeat(9)}identity${')'.repeat(9)})`,
  ],
  ['maxNodeCount', 400, 'GET Notes?$filter=id eq 1 or id eq 2 or id eq 3 or id eq 4'],
  ['maxExpansionDepth', 400, 'GET Notes?$expand=folder($expand=notes($expand=folder($expand=notes)))'],
  ['@a', 400, 'GET Notes?$filter=@a&@a=@b&@b=@a'],
  ['limits.maxBatchParts', 400, 'POST $batch', jsonBatch(Array(7).fill({ url: 'Notes' })).body],
  ['limits.maxResponseRows', 400, 'GET Notes?$expand=folder($expand=notes($expand=folder))'],
  ['limits.maxResponseRows', 400, 'GET Folders?$expand=pinned'],
  ['limits.maxResponseRows', 400, 'GET Folders?$apply=join(notes as n)'],
])('names %s in a %i (case %#)', async (...[name, status, request, body, headers]) => {
  expect(await send(request, body, headers as never)).toMatchObject({
    status,
    json: { error: { message: expect.stringContaining(name) } },
  });
});

it('serves what is just within the row budget, and a collection whose paging is off', async () => {
  expect((await send('GET Notes?$expand=folder($expand=notes)')).status).toBe(200);
  expect((await send('GET Folders')).json.value).toHaveLength(20);
});

it('has one row budget for all the parts of a batch', async () => {
  const answers = answersIn(await send('POST $batch', jsonBatch(Array(6).fill({ url: 'Notes' })).body));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200, 400]);
});

it.each(['odata.maxpagesize=0', 'odata.maxpagesize=-1', 'odata.maxpagesize'])(
  'ignores the preference %s',
  async (prefer) => {
    const { json, headers } = await send('GET Notes', undefined, { prefer });
    expect([json.value.length, headers['preference-applied']]).toEqual([3, undefined]);
  },
);

it.each(['__proto__', 'constructor', 'prototype'])('changes no prototype for the name %s', async (name) => {
  const poison = `{"${name}":{"polluted":1,"prototype":{"polluted":1}}}`;
  const answers = [
    await send('POST Folders', poison),
    await send('POST Folders', `{"notes":[${poison}]}`),
    await send(
      'POST $batch',
      `{"requests":[{"id":"${name}","method":"get","url":"Notes","headers":{"${name}":"x"}}]}`,
    ),
    await send(`GET Notes?${name}[polluted]=1&${name}=1&$filter=@${name} eq null&@${name}=${poison}`),
    await send(`GET Notes?$compute=1 as ${name}&$select=${name}`),
    await send(`GET Notes?$apply=groupby((id),aggregate($count as ${name}))`),
    await send(`GET Notes(1)/${name}`),
  ];
  expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
  expect([({} as any).polluted, (Object as any).polluted, (store.notes[0] as any).polluted]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

it.each([{ maxUrlLength: 0 }, { statementTimeout: -1 }, { statementTimeout: 2 ** 31 }, { maxRows: 1 }])(
  'stops start-up for the limit %j',
  async (wrong) => {
    expect(await startUpError(notes([NotesController], [], { limits: wrong }))).toContain(
      Object.keys(wrong)[0],
    );
  },
);
