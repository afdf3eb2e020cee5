import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { DataSource, EntitySchema, type EntityManager } from 'typeorm';
import { describeOnEachDatabase, type Kind } from '../support/databases.js';
import { useStage, type Subject } from './support/app.js';
import { Account, Author, Book, Tag } from './support/model.js';
import { describeBridge, describeSelection } from './support/suite.js';

function schemasFor(kind: Kind): EntitySchema<any>[] {
  const by = (sqlite: string, postgres = sqlite, mariadb = postgres, more = {}): any => ({
    type: { sqlite, postgres, mariadb }[kind],
    nullable: true,
    ...more,
  });
  const id = { type: 'int', primary: true } as const;
  const schema = (target: any, tableName: string, columns: any, relations?: any) =>
    new EntitySchema({ name: target.name, target, tableName, columns, relations });
  const toAuthor = (name: string, inverseSide: string) => ({
    type: 'many-to-one',
    target: 'Author',
    joinColumn: { name },
    inverseSide,
  });
  return [
    schema(
      Author,
      'authors',
      {
        id,
        fullName: { ...by('varchar'), name: 'full_name' },
        big: by('bigint'),
        price: { ...by('decimal'), precision: 12, scale: 2 },
        ratio: by('double precision'),
        active: by('boolean'),
        born: by('date'),
        seenAt: { ...by('datetime', 'timestamptz', 'datetime'), name: 'seen_at' },
        token: by('text', 'uuid'),
        bytes: by('blob', 'bytea', 'blob'),
        mood: { ...by('simple-enum'), enum: ['sad', 'glad'] },
        labels: by('simple-json', 'jsonb', 'json'),
        mentorId: { ...by('int'), name: 'mentor_id' },
      },
      {
        mentor: toAuthor('mentor_id', 'pupils'),
        pupils: { type: 'one-to-many', target: 'Author', inverseSide: 'mentor' },
        books: { type: 'one-to-many', target: 'Book', inverseSide: 'author' },
      },
    ),
    schema(
      Book,
      'books',
      {
        id,
        title: by('varchar'),
        shopId: { type: 'int', name: 'shop_id' },
        authorId: { ...by('int'), name: 'author_id' },
      },
      {
        author: toAuthor('author_id', 'books'),
        tags: {
          type: 'many-to-many',
          target: 'Tag',
          inverseSide: 'books',
          joinTable: { name: '_BookToTag', joinColumn: { name: 'A' }, inverseJoinColumn: { name: 'B' } },
        },
      },
    ),
    schema(
      Tag,
      'tags',
      { label: { type: 'varchar', primary: true } },
      { books: { type: 'many-to-many', target: 'Book', inverseSide: 'tags' } },
    ),
    schema(Account, 'accounts', { id, balance: { type: 'int' } }),
  ];
}

async function open(kind: Kind, place: string): Promise<Subject> {
  const entities = schemasFor(kind);
  const where = kind === 'sqlite' ? { type: 'better-sqlite3', database: place } : { type: kind, url: place };
  const db = await new DataSource({ ...where, entities } as any).initialize();
  const within = (manager: EntityManager = db.manager) => manager.getRepository(Account);
  const books = () => db.createQueryBuilder(Book, 'b');
  return {
    data: typeormData(db),
    dataOfTenants: (isKnown) =>
      typeormData({ entities, resolve: ({ params }) => (isKnown(params.tenant!) ? db : null) }),
    booksOfShop: (shopId) => (shopId ? books().where({ shopId }) : db.getRepository(Book)),
    accounts: within,
    insert: (manager, account) => within(manager).insert(account),
    update: (manager, { id, balance }) => within(manager).update(id, { balance }),
    countAccounts: () => within().count(),
    transaction: (run) => db.transaction(run),
    selects: {
      either: () => books().where({ shopId: 1 }).orWhere({ id: 2 }),
      sorted: () => books().orderBy('b.shopId', 'DESC').addOrderBy('b.id'),
      limited: () => books().orderBy('b.id', 'DESC').limit(3).offset(1),
      tagged: () => books().innerJoin('b.tags', 't').orderBy('b.id', 'DESC'),
      taggedByAuthor: () =>
        books()
          .innerJoin('b.tags', 't')
          .innerJoin('b.author', 'a')
          .orderBy('a.id', 'DESC')
          .addOrderBy('b.id'),
      titlesOnly: () => books().select('b.title'),
    },
    close: () => db.destroy(),
  };
}

describeOnEachDatabase('TypeORM', (kind) => {
  const stage = useStage(kind, { open });
  describeBridge(kind, stage, true);
  describeSelection(stage);
});
