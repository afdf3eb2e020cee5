import {
  ApiVersionReaders,
  EnableQuery,
  Key,
  type ModelBuilder,
  ODataController,
  ODataModule,
  Property,
  RenamedIn,
} from 'nestjs-versioned-odata';
import { answersIn, multipartBatch, type Part } from '../support/batches.js';
import { useApp } from '../support/test-app.js';

class Book {
  @Key() id!: number;
  @Property() @RenamedIn('2.0', { to: 'title' }) name!: string;
}

@ODataController()
class BooksController {
  @EnableQuery()
  get() {
    return [{ id: 1, name: 'Emma' }];
  }
}

const model = (builder: ModelBuilder) => builder.entitySet('Books', Book);
const { combine, query, header, urlSegment, mediaTypeParameter } = ApiVersionReaders;
const app = useApp(
  {
    imports: [
      ODataModule.forRoot({
        versioning: {
          versions: ['1.0', '2.0'],
          reader: combine(query(), header('X-Version'), urlSegment(), mediaTypeParameter()),
        },
        services: [
          { routePrefix: 'odata', model },
          { routePrefix: 'v{apiVersion}', model },
        ],
      }),
    ],
    controllers: [BooksController],
  },
  (nest) => nest.setGlobalPrefix('api'),
);

async function versionsOf(path: string, parts: Part[], headers = {}) {
  const answers = answersIn(
    await app().send(path, multipartBatch(parts, { prefer: 'continue-on-error', ...headers })),
  );
  return answers.map(({ body }) => body.error?.code ?? ('title' in body ? 2 : 1));
}

const PARTS: Part[] = [
  { url: 'Books(1)' },
  { url: 'Books(1)', headers: { accept: 'application/json' } },
  { url: 'Books(1)?api-version=1.0' },
  { url: 'Books(1)', headers: { 'x-version': '1.0' } },
  { url: 'Books(1)', headers: { accept: 'application/json;v=1.0' } },
  { url: 'Books(1)?api-version=3.0' },
];

it.each([
  ['query', '?api-version=2.0', {}],
  ['header', '', { 'x-version': '2.0' }],
  ['Accept', '', { accept: 'multipart/mixed;v=2.0, application/json;v=2.0' }],
  ['Content-Type', '', { 'content-type': 'multipart/mixed;v=2.0;boundary=all' }],
])("serves a part in its own version, or else in that of the batch's %s", async (_, search, headers) => {
  expect(await versionsOf(`/api/odata/$batch${search}`, PARTS, headers)).toEqual([
    2,
    2,
    1,
    1,
    1,
    'UnsupportedApiVersion',
  ]);
});

it('needs no version for the batch itself', async () => {
  expect(await versionsOf('/api/odata/$batch', PARTS.slice(1, 3))).toEqual(['ApiVersionUnspecified', 1]);
});

it('lets a part name its version in the path', async () => {
  const parts = [{ url: 'Books(1)' }, { url: '/api/v1/Books(1)' }];
  expect(await versionsOf('/api/v2/$batch', parts)).toEqual([2, 1]);
  expect(await versionsOf('/api/v2/$batch', parts, { 'x-version': '2.0' })).toEqual([2, 1]);
});
