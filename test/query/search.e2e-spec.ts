import { Logger, UseGuards } from '@nestjs/common';
import {
  AddedIn,
  EnableQuery,
  filter,
  Key,
  type ModelBuilder,
  Navigation,
  ODataController,
  Property,
  RenamedIn,
} from 'nestjs-versioned-odata';
import { startUpError, useApp } from '../support/test-app.js';
import { arrayController, serviceWith } from './service.fixture.js';

class Author {
  @Key() id!: number;
  @Property() name!: string;
  @Property() @AddedIn('2.0') town!: string;
  @Navigation(() => [Book]) books!: object[];
}

class Book {
  @Key() id!: number;
  @Property({ filterable: false }) @RenamedIn('2.0', { to: 'heading' }) title!: string;
  @Navigation(() => Author) author!: object;
}

const BOOKS = ['Salt', 'Sea salt'].map((title, i) => ({ id: i + 1, title, author: { id: 1, name: 'Ann' } }));
const AUTHORS = [
  { id: 1, name: 'Ann', town: 'Oslo', books: BOOKS },
  { id: 2, name: 'Oslo Bo', town: 'Rome', books: [] },
];
const VERSIONS = ['1.0', '2.0'];

function model(builder: ModelBuilder) {
  builder.entitySet('Authors', Author);
  builder.entitySet('Books', Book);
}

const ids = (rows: { id: number }[]) => rows.map(({ id }) => id);

describe("a handler's search settings", () => {
  const app = useApp(
    serviceWith(
      [
        arrayController('Authors', AUTHORS, { searchProperties: ['town', 'books/title'] }),
        arrayController('Books', BOOKS, {
          search: (term) => (term === 'oops' ? filter`titel eq ${term}` : filter`startswith(title, ${term})`),
        }),
      ],
      { model },
      VERSIONS,
    ),
  );

  it.each(VERSIONS)('speak in class fields in version %s', async (version) => {
    expect(ids((await app().get(`/odata/Books?$search=Sa&api-version=${version}`)).value)).toEqual([1]);
    expect(ids((await app().get(`/odata/Authors?$search=SEA&api-version=${version}`)).value)).toEqual([1]);
  });

  it('skip a listed field in a version that lacks it', async () => {
    expect(ids((await app().get('/odata/Authors?$search=oslo&api-version=1.0')).value)).toEqual([]);
    expect(ids((await app().get('/odata/Authors?$search=oslo&api-version=2.0')).value)).toEqual([1]);
  });

  it('hold where the set is reached from another', async () => {
    expect(
      ids((await app().get('/odata/Authors(1)?$expand=books($search=Se)&api-version=1.0')).books),
    ).toEqual([2]);
  });

  it('give a 500 for a wrong predicate, which only the log explains', async () => {
    const log = jest.spyOn(Logger.prototype, 'error');
    const { status, text } = await app().send('/odata/Books?$search=oops&api-version=1.0');
    expect([status, text.includes('titel')]).toEqual([500, false]);
    expect(log.mock.calls.flat().join()).toContain(
      "The search hook for Book gave a predicate that does not fit the model. Unknown property 'titel'",
    );
    log.mockRestore();
  });

  it('stop start-up for a path that no version has', async () => {
    const controllers = [arrayController('Authors', AUTHORS, { searchProperties: ['books/id'] })];
    expect(await startUpError(serviceWith(controllers, { model }, VERSIONS))).toContain(
      "'books/id' in searchProperties",
    );
  });
});

describe("a service's search hook", () => {
  @ODataController()
  @UseGuards({ canActivate: (context) => context.switchToHttp().getRequest().headers.role === 'reader' })
  class BooksController {
    @EnableQuery()
    get() {
      return BOOKS;
    }
  }
  const search = (term: string, type: unknown) =>
    type === Author ? filter`books/any(b: b/title eq ${term})` : undefined;
  const app = useApp(
    serviceWith(
      [arrayController('Authors', AUTHORS), BooksController],
      { model, query: { search } },
      VERSIONS,
    ),
  );

  it('passes the guards of the sets that it reaches', async () => {
    const url = '/odata/Authors?$search=Salt&api-version=1.0';
    expect((await app().send(url)).status).toBe(403);
    expect(ids((await app().get(url, { role: 'reader' })).value)).toEqual([1]);
  });
});
