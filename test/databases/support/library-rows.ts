import fc from 'fast-check';
import * as awkward from './awkward-values.js';
import type { Kind, TestDatabase } from './databases.js';
import { Color, type defineLibrary, Level } from './library.js';

type Library = ReturnType<typeof defineLibrary>;
type Row = Record<string, any>;

const SHELVES = ['a', 'B', 'é1', '😀', "x'%"];
const LABELS = ['alpha', 'Beta', 'gamma_', 'Ωmega', '\\', 'z z'];

/** The same rows as linked objects, by entity set. */
export function libraryObjects({ pets: classes }: Library, seed: number): Record<string, Row[]> {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 2000 });
  const pick = <T>(values: readonly T[]): T => values[numbers.pop()! % values.length]!;
  const maybe = <T>(values: readonly T[]): T | null => (numbers.pop()! % 5 === 0 ? null : pick(values));
  const number = (values: readonly string[]) => maybe(values.map(Number));

  const authors = Array.from({ length: 24 }, (_, index): Row => ({
    id: index + 1,
    name: maybe(awkward.TEXTS),
    code: pick(awkward.TEXTS),
    small: number(awkward.INT32S),
    big: maybe(awkward.INT64S),
    price: number(awkward.PRICES),
    precise: maybe(awkward.LONG_DECIMALS),
    ratio: number(awkward.DOUBLES),
    weight: number(awkward.WEIGHTS),
    active: maybe([true, false]),
    born: maybe(awkward.DATES),
    seen: maybe(awkward.TIMESTAMPS),
    stamped: maybe(awkward.INSTANTS),
    opens: maybe(awkward.TIMES),
    token: maybe(awkward.GUIDS),
    bytes: maybe(awkward.BINARIES.map((text) => Buffer.from(text, 'base64url'))),
    color: maybe(Object.values(Color)),
    level: maybe([Level.Low, Level.Mid, Level.High]),
    rights: maybe([0, 1, 2, 3, 5, 7]),
    address: unlessEmpty({ city: maybe(['a', 'A', 'a ', 'b']), zip: maybe([1, 2]) }),
    profile: null,
  }));
  const few = authors.slice(0, 7);
  for (const [index, author] of authors.entries())
    author.mentor = index === 0 ? null : maybe(few.slice(0, index));
  const profiles = awkward.GUIDS.map((id, index) => ({
    id,
    motto: maybe(awkward.TEXTS),
    author: index === 0 ? null : authors[index],
  }));
  for (const profile of profiles) if (profile.author) profile.author.profile = profile;

  const tags = LABELS.map((label): Row => ({ label, rank: pick([1, 2, 3]) }));
  const books = SHELVES.flatMap((shelf) =>
    awkward.INT64S.slice(3, 9).map((place): Row => {
      const author = maybe(few);
      const values = {
        title: maybe(awkward.TEXTS),
        pages: number(awkward.INT32S),
        price: number(awkward.PRICES),
      };
      return {
        shelf,
        place,
        ...values,
        author,
        authorId: author?.id ?? null,
        tags: tags.slice(1).filter(() => pick([true, false, false])),
      };
    }),
  );
  const pets = Array.from({ length: 12 }, (_, index): Row => {
    // A row holds values even in the columns of the classes that it is not of.
    const values = { tricks: maybe([1, 2]), weeks: maybe([1, 2]), lives: maybe([1, 9]) };
    return Object.assign(new (pick(Object.values(classes)))(), {
      id: index + 1,
      name: maybe(awkward.TEXTS),
      owner: maybe(few),
      ...values,
    });
  });

  for (const tag of tags) tag.books = books.filter((book) => book.tags.includes(tag));
  for (const author of authors) {
    author.pupils = authors.filter(({ mentor }) => mentor === author);
    author.books = books.filter((book) => book.author === author);
    author.pets = pets.filter(({ owner }) => owner === author);
  }
  return { Authors: authors, Profiles: profiles, Books: books, Tags: tags, Pets: pets };
}

/** The ways in which programs write a timestamp to SQLite. */
const SQLITE_TIMESTAMPS: ((text: string) => string)[] = [
  (text) => text,
  (text) => text.replace('T', ' ').replace('Z', ''),
  (text) =>
    text
      .replace('T', ' ')
      .replace(/(:\d\d)Z/, '$1.000')
      .replace('Z', ''),
  (text) => inZone(text, 14 * 60, '+14:00'),
  (text) => inZone(text, -(9 * 60 + 30), '-09:30').replace('T', ' '),
];

function inZone(text: string, minutes: number, zone: string): string {
  const local = new Date(Date.parse(`${text.slice(0, 19)}Z`) + minutes * 60_000);
  return local.toISOString().slice(0, 19) + text.slice(19, -1) + zone;
}

function storedAuthor(kind: Kind, author: Row): Row {
  const { id, address, mentor, seen, stamped, token, opens, level, small } = author;
  const plain = Object.entries(author).filter(
    ([, value]) => value === null || typeof value !== 'object' || Buffer.isBuffer(value),
  );
  const row: Row = Object.fromEntries(plain.filter(([name]) => name !== 'mentor' && name !== 'profile'));
  Object.assign(row, {
    addressCity: address?.city ?? null,
    addressZip: address?.zip ?? null,
    mentorId: mentor?.id ?? null,
    small,
  });
  row.level = level && String(level);
  row.active = author.active === null ? null : Number(author.active);
  if (kind === 'sqlite') {
    const written = (text: string | null, shift: number) =>
      text && SQLITE_TIMESTAMPS[(id + shift) % SQLITE_TIMESTAMPS.length]!(text);
    Object.assign(row, { seen: written(seen, 0), stamped: written(stamped, 2) });
    if (id % 2 === 0)
      Object.assign(row, {
        token: token?.toUpperCase() ?? null,
        opens: opens?.replace(/:00$/, '').replace(/\.5$/, '.500') ?? null,
      });
  } else {
    row.seen = seen?.replace('Z', '') ?? null;
    // MariaDB takes a TIMESTAMP in the zone of the session, which the test server sets.
    if (kind === 'mariadb') row.stamped = stamped && inZone(stamped, 5 * 60 + 45, '');
  }
  return row;
}

export async function fillLibrary(database: TestDatabase, objects: Record<string, Row[]>): Promise<void> {
  const { Authors, Profiles, Books, Tags, Pets } = objects as Record<
    'Authors' | 'Profiles' | 'Books' | 'Tags' | 'Pets',
    Row[]
  >;
  const insert = (table: string, rows: Row[], stored: (row: Row) => Row | Row[]) =>
    database.insert(table, rows.flatMap(stored));
  const guid = (id: string, upper: boolean) => (upper && database.kind === 'sqlite' ? id.toUpperCase() : id);
  await insert('author', Authors, (author) => storedAuthor(database.kind, author));
  await insert('profile', Profiles, ({ id, motto, author }) => ({
    id: guid(id, author?.id % 2 === 1),
    motto,
    authorId: author?.id ?? null,
  }));
  await insert('book', Books, ({ shelf, place, title, pages, price, authorId }) => ({
    shelf,
    place,
    title,
    pages,
    price,
    authorId,
  }));
  await insert('tag', Tags, ({ label, rank }) => ({ label, rank }));
  await insert('tagging', Books, ({ shelf, place, tags }) =>
    tags.map(({ label }: Row) => ({ bookShelf: shelf, bookPlace: place, tagLabel: label })),
  );
  await insert('pet', Pets, ({ owner, constructor, ...values }) => ({
    ...values,
    kind: constructor.name,
    ownerId: owner?.id ?? null,
  }));
}

/** An embedded value whose columns are all null is null. */
function unlessEmpty(value: Row): Row | null {
  return Object.values(value).some((part) => part !== null) ? value : null;
}
