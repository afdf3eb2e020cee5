import { Key, Navigation, Property, RemovedIn } from 'nestjs-versioned-odata';
import * as awkward from '../../support/awkward-values.js';
import type { Kind, TestDatabase } from '../../support/databases.js';

export class Author {
  @Key() id!: number;
  @Property({ nullable: true }) fullName!: string;
  @Property({ type: 'Edm.Int64', nullable: true }) big!: string;
  @Property({ type: 'Edm.Decimal', nullable: true }) price!: string;
  @Property({ type: 'Edm.Double', nullable: true }) ratio!: number;
  @Property({ nullable: true }) active!: boolean;
  @Property({ type: 'Edm.Date', nullable: true }) born!: string;
  @Property({ nullable: true }) seenAt!: Date;
  @Property({ type: 'Edm.Guid', nullable: true }) token!: string;
  @Property({ type: 'Edm.Binary', nullable: true }) bytes!: Buffer;
  @Property({ enum: ['glad', 'sad'], nullable: true }) mood!: string;
  @Property({ type: ['Edm.String'] }) labels!: string[];
  @Property({ type: 'Edm.Int32', nullable: true }) mentorId!: number;
  @Navigation(() => Author, { foreignKey: 'mentorId', partner: 'pupils' }) mentor!: object;
  @Navigation(() => [Author]) pupils!: object[];
  @Navigation(() => [Book], { partner: 'author' }) books!: object[];
}

export class Book {
  @Key() id!: number;
  @Property({ nullable: true }) title!: string;
  @Property({ type: 'Edm.Int32' }) shopId!: number;
  @Property({ type: 'Edm.Int32', nullable: true }) @RemovedIn('2.0') authorId!: number;
  @Navigation(() => Author) @RemovedIn('2.0') author!: object;
  @Navigation(() => [Tag], { partner: 'books' }) tags!: object[];
}

export class Tag {
  @Key() label!: string;
  @Navigation(() => [Book]) books!: object[];
}

export class Account {
  @Key() id!: number;
  @Property({ type: 'Edm.Int32', etag: true }) balance!: number;
}

/** For the bridges that are told the names. */
export const COLUMNS = {
  authors: { fullName: 'full_name', seenAt: 'seen_at', mentorId: 'mentor_id' },
  books: { shopId: 'shop_id', authorId: 'author_id' },
};

const INSTANTS = [
  '1969-12-31T23:59:59.5Z',
  '2024-02-29T00:00:00Z',
  '2024-02-29T23:59:59.999Z',
  '2024-03-10T02:30:00.123Z',
];

const pick = <T>(values: readonly T[], at: number): T | null => values[at % (values.length + 1)] ?? null;

export const authors: any[] = Array.from({ length: awkward.TEXTS.length + 2 }, (_, at) => ({
  id: at + 1,
  fullName: pick(awkward.TEXTS, at),
  big: pick(awkward.INT64S, at),
  price: pick(awkward.PRICES, at),
  ratio: pick(awkward.DOUBLES.map(Number), at),
  active: pick([true, false], at),
  born: pick(awkward.DATES, at),
  seenAt: pick(
    INSTANTS.map((text) => new Date(text)),
    at,
  ),
  token: pick(awkward.GUIDS, at),
  bytes: pick(
    awkward.BINARIES.map((text) => Buffer.from(text, 'base64url')),
    at,
  ),
  mood: pick(['sad', 'glad', 'sad'], at),
  labels: awkward.TEXTS.slice(at, at + (at % 3)),
  mentorId: at % 4 === 0 ? null : Math.ceil(at / 4),
}));
export const tags: any[] = ['a', 'b c', "O'Neil", '中'].map((label) => ({ label }));
export const books: any[] = Array.from({ length: 30 }, (_, at) => ({
  id: at + 1,
  title: pick(awkward.TEXTS.slice(0, 12), at),
  shopId: (at % 2) + 1,
  authorId: pick([1, 2, 3, 1, 5, 1], at),
  tags: tags.filter((_, bit) => at & (1 << bit)),
}));
for (const tag of tags) tag.books = books.filter((book) => book.tags.includes(tag));
for (const book of books) book.author = authors.find(({ id }) => id === book.authorId) ?? null;
for (const author of authors) {
  author.books = books.filter((book) => book.author === author);
  author.mentor = authors.find(({ id }) => id === author.mentorId) ?? null;
  author.pupils = authors.filter(({ mentorId }) => mentorId === author.id);
}

const TYPES = {
  sqlite: ['real', 'datetime', 'text', 'blob', 'text', 'text'],
  postgres: ['double precision', 'timestamptz', 'uuid', 'bytea', 'mood', 'jsonb'],
  mariadb: ['double', 'datetime(3)', 'uuid', 'blob', "enum('sad', 'glad')", 'json'],
};

/** How an ORM keeps timestamps on SQLite. */
export interface Stamps {
  readonly type: string;
  readonly write: (date: Date, id: number) => unknown;
}

/** The junction is named as Prisma names its own. */
export async function createTables(database: TestDatabase, kind: Kind, onSqlite?: Stamps): Promise<void> {
  const stamps = kind === 'sqlite' ? onSqlite : undefined;
  const [double, stamp, guid, bytes, mood, json] = TYPES[kind];
  const [junction, a, b] = ['_BookToTag', 'A', 'B'].map((name) => database.dataSource.driver.escape(name));
  const statements = [
    ...(kind === 'postgres' ? ["CREATE TYPE mood AS ENUM ('sad', 'glad')"] : []),
    `CREATE TABLE authors (id integer PRIMARY KEY, full_name varchar(50), big bigint, price decimal(12, 2),
       ratio ${double}, active boolean, born date, seen_at ${stamps?.type ?? stamp}, token ${guid}, bytes ${bytes},
       mood ${mood}, labels ${json} NOT NULL, mentor_id integer, secret varchar(10) DEFAULT 'hush')`,
    'CREATE TABLE books (id integer PRIMARY KEY, title varchar(50), shop_id integer NOT NULL, author_id integer)',
    'CREATE TABLE tags (label varchar(20) NOT NULL PRIMARY KEY)',
    `CREATE TABLE ${junction} (${a} integer NOT NULL, ${b} varchar(20) NOT NULL, PRIMARY KEY (${a}, ${b}))`,
    'CREATE TABLE accounts (id integer PRIMARY KEY, balance integer NOT NULL)',
  ];
  for (const statement of statements) await database.dataSource.query(statement);

  const stampOf = (date: Date, id: number) =>
    stamps?.write(date, id) ??
    (kind === 'postgres' ? date.toISOString() : date.toISOString().replace('T', ' ').slice(0, -1));
  await database.insert(
    'authors',
    authors.map(
      ({ id, fullName, big, price, ratio, active, born, seenAt, token, bytes, mood, labels, mentorId }) => ({
        ...{ id, full_name: fullName, big, price, ratio, active, born, token, bytes, mood },
        ...{ seen_at: seenAt && stampOf(seenAt, id), labels: JSON.stringify(labels), mentor_id: mentorId },
      }),
    ),
  );
  await database.insert(
    'books',
    books.map(({ id, title, shopId, authorId }) => ({ id, title, shop_id: shopId, author_id: authorId })),
  );
  await database.insert(
    'tags',
    tags.map(({ label }) => ({ label })),
  );
  await database.insert(
    '_BookToTag',
    books.flatMap((book) => book.tags.map(({ label }: any) => ({ A: book.id, B: label }))),
  );
}
