import { Body, Controller, Get, Param } from '@nestjs/common';
import { createVersionedDocuments } from 'nestjs-versioned-odata/openapi';
import {
  Count,
  EnableQuery,
  Filter,
  Key,
  Navigation,
  ODataAction,
  ODataController,
  ODataFunction,
  ODataModule,
  ODataRoute,
  OrderBy,
  Page,
  Property,
  RemovedIn,
  Select,
} from 'nestjs-versioned-odata';
import { AppModule as Catalog } from '../../apps/catalog/app.module.js';
import { AppModule as Northwind } from '../../apps/northwind/app.module.js';
import { AppModule as Versioning } from '../../apps/versioning/app.module.js';
import { TestApp } from '../support/test-app.js';
import { CONFIG, problemsIn } from './support/documents.js';
import { Walk } from './support/walk.js';

@Filter('id', 'title')
@Page({ maxTop: 50 })
class Book {
  @Key() id!: number;
  @Property() title!: string;
  @Property() @RemovedIn('2.0') isbn!: string;
  @Navigation(() => Author) author!: unknown;
  @Navigation(() => [Review]) reviews!: unknown[];
}

@OrderBy({ mode: 'disabled' })
@Count({ mode: 'disabled' })
class Author {
  @Key() id!: string;
  @Property() name!: string;
}

@Select({ properties: ['stars'], mode: 'disabled' })
class Review {
  @Key() id!: number;
  @Property() stars!: number;
}

const author = { id: 'a', name: 'Ann' };
const reviews = [{ id: 1, stars: 4 }];
const books = [{ id: 1, title: 'Tea', isbn: '1', author, reviews }];

@ODataController('Books')
@EnableQuery({ maxTop: 70, maxSkip: 9 })
class BooksController {
  @EnableQuery({ allowedOrderByProperties: ['title'], allowedExpandProperties: ['author'] }) get() {
    return books;
  }
  @ODataRoute() patch(@Param('key') key: number) {
    return books.find(({ id }) => id === key);
  }
  @ODataFunction({
    boundTo: [Book],
    parameters: { ids: ['Edm.Int32'], text: { type: 'Edm.String', optional: true } },
    returns: ['Edm.String'],
  })
  Titles() {
    return ['Tea'];
  }
  @ODataAction({ boundTo: Book, parameters: { stars: 'Edm.Int32' }, returns: () => Review })
  Rate(@Body('stars') stars: number) {
    return { id: 1, stars };
  }
}

@ODataController('Authors')
class AuthorsController {
  @EnableQuery({ allowedQueryOptions: ['$top', '$select', '$orderby', '$count', '$expand'] }) get() {
    return [author];
  }
}

@ODataController('Reviews')
class ReviewsController {
  @EnableQuery({
    validator(node, validateByDefault) {
      if (node.kind === 'option' && node.name === '$search') throw new Error('No search.');
      validateByDefault();
    },
  })
  get() {
    return reviews;
  }
  @ODataRoute('({key})') getOne() {
    return reviews[0];
  }
}

@Controller('plain')
@EnableQuery({ type: Book, allowedQueryOptions: ['$filter', '$top', '$select'] })
class PlainController {
  @Get() list() {
    return books;
  }
  @Get(':id') find() {
    return books[0];
  }
}

const restricted = (query: object) => ({
  controllers: [BooksController, AuthorsController, ReviewsController, PlainController],
  imports: [
    ODataModule.forRoot({
      versioning: { versions: ['1.0', '2.0'] },
      services: [
        {
          routePrefix: 'odata',
          query,
          model: (builder) => [
            builder.entitySet('Books', Book),
            builder.entitySet('Authors', Author),
            builder.entitySet('Reviews', Review),
          ],
        },
      ],
    }),
  ],
});

describe.each([
  ['northwind', () => Northwind, { headers: { authorization: 'Bearer staff' } }],
  ['catalog', () => Catalog, {}],
  [
    'versioning',
    () => Versioning,
    { parameters: { database: 'north', id: 'persuasion' }, takesNoOptions: /helloworld|orders$/ },
  ],
  ['an app with restrictions', () => restricted({}), {}],
  [
    'an app whose service switches options off',
    () => restricted({ filter: false, expand: false, maxTop: 5 }),
    {},
  ],
])('the documents of %s', (_, module, given) => {
  it('are valid, and list just what is accepted', async () => {
    const app = await TestApp.start(module());
    try {
      for (const { document } of createVersionedDocuments(app.nest, CONFIG)) {
        expect(await problemsIn(document)).toEqual([]);
        const { faults, accepted, refused } = await new Walk(app, document, given).all();
        expect(faults).toEqual([]);
        expect(Math.min(accepted, refused)).toBeGreaterThan(10);
      }
    } finally {
      await app.close();
    }
  }, 600_000);
});
