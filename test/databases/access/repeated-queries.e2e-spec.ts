import fc from 'fast-check';
import {
  EnableQuery,
  EntitySetController,
  filter,
  type ModelBuilder,
  ODataController,
  ODataModule,
  ODataPolicy,
  type PolicyContext,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { useApp } from '../../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from '../support/databases.js';
import { fillLibrary, libraryObjects } from '../support/library-rows.js';
import { defineLibrary } from '../support/library.js';
import { randomShapingUrls } from '../support/random-shaping-urls.js';
import { randomUrls } from '../support/random-urls.js';

const SEED = Number(process.env.AGREEMENT_SEED ?? 1);
const RUNS = Number(process.env.AGREEMENT_RUNS ?? 250);

/** Each differs from the first in one thing that an answer depends on. */
const CALLERS: Record<string, string>[] = [
  {},
  { ruled: 'yes' },
  { hiding: 'yes' },
  { narrowed: 'yes' },
  { sorted: 'yes' },
  { prefer: 'odata.maxpagesize=2' },
  { prefer: 'omit-values=nulls' },
  { accept: 'application/json;IEEE754Compatible=true' },
  { accept: 'application/json;odata.metadata=full' },
  { accept: 'application/json;odata.metadata=none' },
  { host: 'elsewhere' },
];

describeOnEachDatabase('a query that has been asked before', (kind) => {
  const library = defineLibrary(kind);
  const { sets } = library;
  const database = useDatabase(kind, { entities: library.entities }, (each) =>
    fillLibrary(each, libraryObjects(library, SEED)),
  );
  let searched = 'a';

  const policies = [
    [sets.Authors, filter`id mod 3 ne 0`, ['code']],
    [sets.Books, filter`shelf ne ${'é1'}`, ['pages']],
    [sets.Tags, filter`label ne 'gamma_'`, []],
  ].map(([entity, rows, hidden]: any[]) => {
    @ODataPolicy(entity)
    class Policy {
      rows = ({ request }: PolicyContext<any>) => !request.headers.ruled || rows;
      hiddenProperties = ({ request }: PolicyContext<any>) => (request.headers.hiding ? hidden : []);
    }
    return Policy;
  });

  const controllers = Object.entries(sets).map(([name, entity]) => {
    const search = name === 'Books' ? () => filter`contains(title, ${searched})` : undefined;
    @ODataController(name)
    class Controller extends EntitySetController(entity, { decorators: [EnableQuery({ search })] }) {
      protected override source(repository: any, { request: { headers } }: any) {
        if (name !== 'Books' || !(headers.narrowed ?? headers.sorted)) return repository;
        const books = repository.createQueryBuilder('b');
        return headers.sorted
          ? books.orderBy('b.pages', 'DESC')
          : books.where('b.pages > :least', { least: 3 });
      }
    }
    return Object.defineProperty(Controller, 'name', { value: `${name}Controller` });
  });

  const model = (builder: ModelBuilder) => {
    for (const [name, entity] of Object.entries(sets)) builder.entitySet<object>(name, entity);
  };
  const services = [{ routePrefix: '', model, data: typeormData(database.dataSource) }];
  const app = useApp({ imports: [ODataModule.forRoot({ services })], controllers, providers: policies });

  /** A request with an alias takes nothing over from another. */
  async function answerTo(url: string, headers: Record<string, string> = {}, isFresh = false) {
    const alias = isFresh ? `${url.includes('?') ? '&' : '?'}@fresh=1` : '';
    const { status, text } = await app().send(`/${url}${alias}`, { headers });
    return { status, text: text.replace(/(?:@|%40)fresh=1&/g, '') };
  }

  async function agrees(url: string, callers: Record<string, string>[]) {
    await answerTo(url);
    for (const headers of [{}, ...callers]) {
      const answer = await answerTo(url, headers);
      expect(answer).toEqual(await answerTo(url, headers, true));
      expect(answer.status).not.toBe(500);
    }
  }

  it.each([
    'Authors',
    'Authors(1)',
    'Books?$expand=author($select=id,code)',
    'Authors?$select=id,big&$expand=books($expand=tags)',
    'Authors?$select=name&$expand=books($select=title)',
    'Authors?$select=id&$expand=books($filter=$it/mentor/id ne 1)',
    'Books?$apply=groupby((author/id),aggregate(pages with sum as total))',
  ])('is answered for each caller as if it were new: %s', async (url) => {
    expect((await answerTo(url)).status).toBe(200);
    await agrees(url, [...CALLERS, ...CALLERS.toReversed()]);
  });

  it.each([
    ['selections and expansions', randomShapingUrls, RUNS / 6],
    ['queries of any kind', randomUrls, RUNS / 15],
  ])(
    'is so for random %s',
    async (_, urls, numRuns) => {
      const callers = fc.shuffledSubarray(CALLERS, { minLength: 3, maxLength: 3 });
      await fc.assert(fc.asyncProperty(urls, callers, agrees), { seed: SEED, numRuns: Math.ceil(numRuns) });
    },
    60_000 + RUNS * 500,
  );

  it('goes with any filter, order and page', async () => {
    const shown = '$select=id&$expand=books($select=shelf,place;$filter=$it/mentor/id ne 1),profile';
    const picks = [
      '$top=2',
      '$filter=mentor/id eq 1',
      '$filter=books/any()',
      '$orderby=mentor/name',
      '$top=9',
    ];
    for (const pick of [...picks, ...picks]) await agrees(`Authors?${pick}&${shown}`, []);
  });

  it("asks the app's search hook again", async () => {
    const url = 'Authors?$select=id&$expand=books($search=x)';
    await agrees(url, [{}]);
    const before = await answerTo(url);
    searched = 'no such title';
    expect(await answerTo(url)).not.toEqual(before);
    await agrees(url, []);
  });

  it('has the time of its own request', async () => {
    const url = 'Authors?$top=1&$select=id,at&$compute=now() as at';
    const texts = new Set<string>();
    for (let i = 0; i < 4; i++) {
      texts.add((await answerTo(url)).text);
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
    expect(texts.size).toBe(4);
  });
});
