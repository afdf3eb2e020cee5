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
import { type TestApp, useApp } from '../../support/test-app.js';
import { describeOnEachDatabase, type Kind, useDatabase } from '../support/databases.js';
import { defineLibrary } from '../support/library.js';
import { fillLibrary, libraryObjects } from '../support/library-rows.js';
import { randomUrls } from '../support/random-urls.js';

const SEED = Number(process.env.AGREEMENT_SEED ?? 1);
const RUNS = Number(process.env.AGREEMENT_RUNS ?? 250);

type Library = ReturnType<typeof defineLibrary>;
type Objects = Record<string, any[]>;

const HIDDEN = { Authors: ['precise', 'code', 'bytes'], Books: ['pages'], Profiles: ['motto'] } as Record<
  string,
  string[]
>;

/** What the policies below say, for the objects. */
const isSecret = ({ pets }: Library): Record<string, (row: any) => boolean> => ({
  Authors: ({ id }) => id % 3 === 0,
  Books: ({ shelf, author }) => shelf === 'é1' || author?.id === 4,
  Tags: ({ label }) => label === 'gamma_',
  Pets: (pet) => pet instanceof pets.Dog && pet.id > 6,
  Profiles: () => false,
});

function policies({ sets, pets }: Library) {
  const policy = (entity: any, rows: unknown, hidden: string[] = []) => {
    @ODataPolicy(entity)
    class Policy {
      rows = ({ request }: PolicyContext<any>) => request.headers.staff === 'yes' || rows;
      hiddenProperties = ({ request }: PolicyContext<any>) => (request.headers.staff ? [] : hidden);
    }
    return Policy;
  };
  return [
    policy(sets.Authors, filter`id mod 3 ne 0`, HIDDEN.Authors),
    policy(sets.Books, filter`shelf ne ${'é1'} and author/id ne 4`, HIDDEN.Books),
    policy(sets.Tags, filter`label ne 'gamma_'`),
    policy(pets.Dog, filter`id le 6`),
    policy(sets.Profiles, true, HIDDEN.Profiles),
  ];
}

/** The same objects, but for all that the caller may not see: other values, other links, and fewer rows. */
function otherSecrets(library: Library): Objects {
  const [world, other, secret] = [
    libraryObjects(library, SEED),
    libraryObjects(library, SEED + 1),
    isSecret(library),
  ];
  const KEPT = ['id', 'shelf', 'place', 'label', 'authorId'];
  for (const [set, rows] of Object.entries(world)) {
    rows.forEach((row, i) => {
      const values = Object.entries(other[set]![i]!).filter(([name]) => !KEPT.includes(name));
      const isValue = ([name, value]: [string, unknown]) =>
        !Array.isArray(value) && !['author', 'mentor', 'owner', 'profile'].includes(name);
      const changed = secret[set]!(row)
        ? values.filter(isValue)
        : values.filter(([name]) => HIDDEN[set]?.includes(name));
      Object.assign(row, Object.fromEntries(changed));
    });
  }
  for (const author of world.Authors!.filter(secret.Authors!)) author.mentor = world.Authors![0];
  world.Books = world.Books!.filter((book, i) => !secret.Books!(book) || i % 2 === 0);
  world.Pets = world.Pets!.filter((pet) => !secret.Pets!(pet));
  for (const tag of world.Tags!) tag.books = tag.books.filter((book: any) => world.Books!.includes(book));
  for (const author of world.Authors!) {
    author.pupils = world.Authors!.filter(({ mentor }) => mentor === author);
    author.books = world.Books.filter((book) => book.author === author);
    author.pets = world.Pets.filter(({ owner }) => owner === author);
  }
  return world;
}

function serve(kind: Kind | 'memory', library: Library, objects: Objects) {
  const database =
    kind === 'memory'
      ? undefined
      : useDatabase(kind, { entities: library.entities }, (each) => fillLibrary(each, objects));
  const controllers = Object.entries(library.sets).map(([name, entity]) => {
    @ODataController(name)
    class Stored extends EntitySetController(entity) {}
    @ODataController(name)
    class InMemory {
      @EnableQuery()
      get() {
        return objects[name];
      }
    }
    return Object.defineProperty(database ? Stored : InMemory, 'name', { value: `${name}Controller` });
  });
  const model = (builder: ModelBuilder) => {
    for (const [name, entity] of Object.entries(library.sets))
      builder.entitySet<object>(name, entity).entityType.hasETag();
  };
  const service = {
    routePrefix: '',
    model,
    baseUrl: 'http://library',
    data: database && typeormData(database.dataSource),
  };
  return useApp({
    imports: [ODataModule.forRoot({ services: [service] })],
    controllers,
    providers: policies(library),
  });
}

function showsNonInterference(kind: Kind | 'memory') {
  const library = defineLibrary(kind === 'memory' ? 'sqlite' : kind);
  const worlds = [
    serve(kind, library, libraryObjects(library, SEED)),
    serve(kind, library, otherSecrets(library)),
  ];
  const bytesOf = async (app: TestApp, url: string, headers: object) => {
    const {
      status,
      text,
      headers: { etag, 'content-type': type },
    } = await app.send(`/${url}`, { headers: { prefer: 'odata.maxpagesize=5', ...headers } });
    return { status, etag, type, text };
  };
  const answersTo = (url: string, headers = {}) =>
    Promise.all(worlds.map((app) => bytesOf(app(), url, headers)));

  it(
    'gives the caller the same bytes for every random query',
    async () => {
      let [served, telling] = [0, 0];
      const check = async (url: string) => {
        const [one, other] = await answersTo(url);
        expect(other).toEqual(one);
        expect(one!.status).not.toBe(500);
        if (one!.status !== 200) return;
        const [first, second] = await answersTo(url, { staff: 'yes' });
        served++;
        if (first!.text !== second!.text) telling++;
      };
      await fc.assert(fc.asyncProperty(randomUrls, check), { seed: SEED, numRuns: RUNS });
      // Otherwise the test would show nothing: many queries must be served, and tell the worlds apart for staff.
      expect(served).toBeGreaterThan(RUNS / 3);
      expect(telling).toBeGreaterThan(served / 3);
    },
    60_000 + RUNS * 1000,
  );

  it.each([
    'Authors(1)',
    'Authors(3)',
    'Authors(3)/books',
    'Authors(1)/pupils/$ref',
    'Authors(1)/pupils/$count',
    'Authors(1)/code',
    'Authors?$search=a&$select=id',
    'Authors?$apply=groupby((mentor))',
    'Authors?$select=*&$expand=*',
    'Authors?$filter=$root/Authors(3)/small gt 0 or $root/Books/$count gt 21&$select=id',
    'Authors?$compute=$root/Pets/$count as n&$select=n',
    'Books?$expand=author/$ref,tags/$count',
    'Pets/Default.Dog',
    // Where a database tested this on a secret row, the overflow would be an error.
    'Authors?$filter=case(id mod 3 eq 0 and small gt 0:1e308,true:0e0) mul 1e308 gt 1',
    'Books?$filter=case(authorId eq 4 and price gt 1:1e308,true:0e0) mul 1e308 gt 1',
  ])('gives the caller the same bytes for %s', async (url) => {
    const [one, other] = await answersTo(url);
    expect(other).toEqual(one);
    expect([200, 404]).toContain(one!.status);
  });
}

describe('policies over objects in memory', () => showsNonInterference('memory'));
describeOnEachDatabase('policies', showsNonInterference);
