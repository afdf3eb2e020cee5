import fc from 'fast-check';
import { ODataError } from '../../libs/edm/index.js';
import type { Rows } from '../../libs/query/index.js';
import { describeOnEachDatabase, type Kind, useDatabase } from './support/databases.js';
import { defineLibrary } from './support/library.js';
import { fillLibrary, libraryObjects } from './support/library-rows.js';
import { randomUrls } from './support/random-urls.js';
import { outline, Service } from './support/service.js';

const SEED = Number(process.env.AGREEMENT_SEED ?? 1);
const RUNS = Number(process.env.AGREEMENT_RUNS ?? 250);

/** All that a database may refuse. docs/databases.md lists the same. */
const REFUSALS: Record<Kind, RegExp[]> = {
  sqlite: [],
  postgres: [
    /cannot compute 'mod' of floating/,
    /character NUL/,
    /cannot cast Edm.Duration/,
    /gets too large/,
  ],
  mariadb: [
    /cannot compute with the value (NaN|-?INF)/,
    /cannot cast (Edm.Duration|Edm.Double to Edm.(String|Decimal)|Edm.String to Edm.(Double|Decimal))/,
    /more than 65 digits|gets too large/,
  ],
};

describeOnEachDatabase('random queries over awkward data', (kind) => {
  const library = defineLibrary(kind);
  const objects = libraryObjects(library, SEED);
  const database = useDatabase(kind, { entities: library.entities }, (each) => fillLibrary(each, objects));
  const service = new Service(database, library.sets);

  /** A few of the URLs divide by a constant 0, or name what an earlier transformation has dropped. */
  function inMemory(url: string): Rows {
    try {
      return service.runInMemory(url, objects);
    } catch (error) {
      fc.pre(!(error instanceof ODataError));
      throw error;
    }
  }

  async function unlessRefused<T>(answer: Promise<T>): Promise<T> {
    return answer.catch((error) => {
      fc.pre(!(error instanceof ODataError && REFUSALS[kind].some((pattern) => pattern.test(error.message))));
      throw error;
    });
  }

  // One that is set aside is drawn again, but if most were, the test would show nothing.
  const check = (test: (url: string) => Promise<void>, numRuns: number) =>
    fc.assert(fc.asyncProperty(randomUrls, test), { seed: SEED, numRuns, maxSkipsPerRun: 0.25 });
  const timeout = 60_000 + RUNS * 500;

  it(
    'gives the answer that memory gives',
    () =>
      check(async (url) => {
        const expected = inMemory(url);
        const { rows } = await unlessRefused(service.run(url));
        expect([rows.count, outline(rows)]).toEqual([expected.count, outline(expected)]);
      }, RUNS),
    timeout,
  );

  it(
    'gives pages that together are the whole answer',
    () =>
      check(
        async (url) => {
          inMemory(url);
          const whole = await unlessRefused(service.rows(url));
          expect(await service.paged(url, Math.max(2, Math.ceil(whole.length / 4)))).toEqual(whole);
        },
        Math.ceil(RUNS / 2),
      ),
    timeout,
  );

  it.each([
    'Authors?$expand=books($expand=tags),pets,profile,mentor',
    'Authors?$expand=books($orderby=price desc;$top=2;$skip=1;$count=true;$expand=tags($top=1))',
    'Authors?$expand=pupils($orderby=small add $it/id;$top=2;$filter=name ne $it/name)',
    'Authors?$expand=books($apply=aggregate($count as n,price with sum as total))',
    'Authors?$expand=books($apply=groupby((shelf),aggregate(pages with max as most))/filter(most gt $it/id);$top=2)',
    'Authors?$expand=books($apply=concat(topcount(1,pages),aggregate($count as n));$count=true)',
    'Authors?$compute=$root/Authors/any(a:a/address/city lt address/city) as k',
    'Books?$expand=tags($expand=books($compute=(author/ratio add author/price) divby -4503599627370497e0 as k))',
    "Authors?$orderby=concat(concat(concat(@x,@x),concat(@x,@x)),code)&@x=concat(@y,@y)&@y=concat(@z,@z)&@z=concat(@w,@w)&@w='the same long start of a text, and the same again'",
    'Authors?$orderby=tolower(name),toupper(code) desc,trim(name)',
    'Authors?$compute=(precise mod precise) eq 0 as k',
    'Authors(2)/address',
    'Authors(2)/address/city',
    'Authors(2)/books/$count',
    'Authors(3)/mentor/pupils?$top=2',
    'Books?$apply=outerjoin(tags as tag,filter(books/$count gt 9))&$expand=tag',
    "Books?$orderby=tags/$count($filter=books(shelf='a',place=2)/author eq null) desc",
    'Pets/Default.Dog?$orderby=tricks desc',
    'Pets?$filter=isof(Default.Dog) and Default.Puppy/weeks eq null',
    'Authors?$expand=pets/Default.Cat($filter=lives gt 1)',
  ])('agrees with memory on %s', async (url) => {
    const { rows } = await service.run(url);
    expect(rows.rows.length).toBeGreaterThan(0);
    expect(outline(rows)).toEqual(outline(service.runInMemory(url, objects)));
  });

  it('pages through groups of groups', async () => {
    const sums = 'aggregate(weight with sum as a,books/price with sum as b)';
    const url = `Authors?$apply=groupby((born,profile/author/level),${sums})/concat(filter(false),identity)`;
    expect(await service.paged(url, 3)).toEqual(outline(service.runInMemory(url, objects)));
  });

  it('finds the values of a long list, of any type', async () => {
    const lists = {
      name: (n: number) => `'${'aA%\\😀'.repeat(n % 3)}${n % 7 ? n : ''}'`,
      big: (n: number) => String(9007199254740900n + BigInt(n)),
      price: (n: number) => (n / 10).toFixed(1),
      precise: (n: number) => `0.1${String(n).padStart(17, '0')}`,
      ratio: (n: number) => `${n / 10}e0`,
      seen: (n: number) => `2024-03-10T02:30:00.${String(n).padStart(6, '0')}Z`,
      stamped: (n: number) => `2024-03-10T02:30:00.${String(n).padStart(6, '0')}Z`,
      token: (n: number) => `00000000-0000-4000-8000-${n.toString(16).padStart(12, '0')}`,
      bytes: (n: number) => `binary'${Buffer.from([n]).toString('base64url')}'`,
    };
    for (const [name, literal] of Object.entries(lists)) {
      const list = Array.from({ length: 120 }, (_, n) => encodeURIComponent(literal(n)));
      const url = `Authors?$select=id&$filter=${name} in (${list.join()})`;
      expect([name, await service.rows(url)]).toEqual([name, outline(service.runInMemory(url, objects))]);
    }
  });
});
