import {
  type CallHandler,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Param,
  Post,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import {
  type ApiVersionId,
  ApiVersionNeutral,
  EnableQuery,
  EntitySetController,
  type ModelBuilder,
  ODataController,
  ODataModule,
  ODataQuery,
  ODataQueryOptions,
  Property,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { map } from 'rxjs';
import { TestApp, useApp } from '../support/test-app.js';
import { Customer, Order, salesDatabase, salesModel } from './sales.fixture.js';

class Book {
  @Property() ISBNCode!: string;
  @Property({ type: 'Edm.Int64' }) Copies!: bigint;
  @Property() Printed!: Date;
  @Property() Secret!: string;
}

const BOOKS = ['a', 'b', 'c'].map((ISBNCode, i) => ({
  ISBNCode,
  Copies: 10n ** BigInt(9 * i),
  Printed: new Date(Date.UTC(2020 + i, 0)),
  Secret: 's',
  undeclared: true,
}));

describe('a plain controller with query options', () => {
  @Controller('books')
  @UseInterceptors(ClassSerializerInterceptor)
  class BooksController {
    @Get()
    @EnableQuery({ type: Book, pageSize: 2, allowedOrderByProperties: ['Printed'] })
    list() {
      return BOOKS;
    }

    @Get('wrapped')
    @ApiVersionNeutral()
    @EnableQuery({ type: Book })
    @UseInterceptors({
      intercept: (_: unknown, next: CallHandler) => next.handle().pipe(map((data) => ({ data }))),
    })
    wrapped() {
      return BOOKS;
    }

    @Get('own')
    own(@ODataQuery(Book) options: ODataQueryOptions<Book>) {
      return options.applyTo(BOOKS);
    }

    @Get('envelope')
    async envelope(@ODataQuery(Book) options: ODataQueryOptions<Book>) {
      return { codes: (await options.applyTo(BOOKS)).map(({ ISBNCode }) => ISBNCode) };
    }

    @Get(':code')
    @EnableQuery({ type: Book })
    find(@Param('code') code: string) {
      return BOOKS.find(({ ISBNCode }) => ISBNCode === code);
    }
  }
  const model = (builder: ModelBuilder, version: ApiVersionId) => {
    builder.enableLowerCamelCase();
    if (version.atLeast('2.0')) builder.complexType(Book).ignore('Secret');
  };
  const app = useApp({
    imports: [ODataModule.forRoot({ versioning: { versions: ['1.0', '2.0'] }, adHoc: { model } })],
    controllers: [BooksController],
  });

  it("answers with a bare array in the version's names, with every digit", async () => {
    expect(await app().get("/books?api-version=2&$filter=isbnCode ne 'a'")).toEqual([
      { isbnCode: 'b', copies: 1e9, printed: '2021-01-01T00:00:00Z' },
      { isbnCode: 'c', copies: '1000000000000000000', printed: '2022-01-01T00:00:00Z' },
    ]);
    expect(await app().get('/books?api-version=1&$top=1&$select=secret')).toEqual([{ secret: 's' }]);
  });

  it('has the count and the next page in headers', async () => {
    const { headers } = await app().send('/books?api-version=2&$count=true&$orderby=printed desc');
    const next = /^<(.+)>; rel="next"$/.exec(headers.link as string)![1]!;
    const last = await app().send(next);
    expect([headers['x-total-count'], last.json, last.headers.link]).toEqual([
      '3',
      [expect.objectContaining({ isbnCode: 'a' })],
      undefined,
    ]);
  });

  it.each(['$orderby=copies', '$select=secret', '$nope=1', '$format=xml'])(
    'refuses %s with Problem Details',
    async (query) => {
      const { status, json } = await app().send(`/books?api-version=2&${query}`);
      expect(json).toMatchObject({ status, code: expect.any(String) });
      expect([400, 406]).toContain(status);
    },
  );

  it('gives its interceptors the rows', async () => {
    expect(await app().get('/books/wrapped?$top=1&$select=isbnCode')).toEqual({ data: [{ isbnCode: 'a' }] });
  });

  it('takes only what shapes a single result', async () => {
    expect(await app().get('/books/b?api-version=2&$select=isbnCode')).toEqual({ isbnCode: 'b' });
    expect((await app().send('/books/b?api-version=2&$top=1')).status).toBe(400);
    expect((await app().send('/books/z?api-version=2')).status).toBe(404);
  });

  it('can apply the options by itself', async () => {
    expect(await app().get('/books/own?api-version=2&$skip=2&$select=isbnCode')).toEqual([{ isbnCode: 'c' }]);
    expect(await app().get('/books/envelope?api-version=2&$top=2')).toEqual({ codes: ['a', 'b'] });
  });
});

describe('@EnableQuery on a plain class', () => {
  const wrapped: MethodDecorator = (_, __, descriptor: PropertyDescriptor) => {
    const method = descriptor.value;
    descriptor.value = (...args: unknown[]) => method(...args);
  };

  @Controller('books')
  @EnableQuery({ type: Book })
  class Reading {
    @Get()
    @wrapped
    list() {
      return BOOKS;
    }
  }
  @Controller('books')
  @EnableQuery({ type: Book })
  class Writing {
    @Post()
    create() {
      return { created: true };
    }
  }
  const app = useApp({ imports: [ODataModule.forRoot({})], controllers: [Reading, Writing] });

  it('holds for its GET handlers, wrapped ones too, and for no others', async () => {
    expect(await app().get('/books?$top=1&$select=ISBNCode')).toEqual([{ ISBNCode: 'a' }]);
    expect((await app().send('/books', { method: 'POST' })).json).toEqual({ created: true });
  });
});

describe("a plain controller over a service's entities", () => {
  const { dataSource, open } = salesDatabase();
  beforeAll(() => open());
  afterAll(() => dataSource.destroy());

  @Controller('customers')
  class CustomersController {
    @Get()
    @EnableQuery({ type: Customer })
    list() {
      return dataSource.getRepository(Customer);
    }
  }
  @ODataController()
  @UseGuards({
    canActivate: (context: any) => 'authorization' in context.switchToHttp().getRequest().headers,
  })
  class OrdersController extends EntitySetController(Order) {}
  const model = [salesModel, (builder: ModelBuilder) => builder.entityType(Order).ignore('amount', 'tenant')];
  const app = useApp({
    imports: [
      ODataModule.forRoot({ services: [{ routePrefix: 'odata', model, data: typeormData(dataSource) }] }),
    ],
    controllers: [CustomersController, OrdersController],
  });

  it("has that service's model, and enters its sets through their doors", async () => {
    const path = '/customers?$filter=id eq 2&$expand=orders';
    expect((await app().send(path)).status).toBe(403);
    expect(await app().get(path, { authorization: 'yes' })).toEqual([
      { id: 2, name: 'Bo', orders: [{ id: 3, customerId: 2 }] },
    ]);
  });
});

describe("a plain controller's way into a set", () => {
  const { dataSource, open } = salesDatabase();
  beforeAll(() => open());
  afterAll(() => dataSource.destroy());

  @Controller('customers')
  class CustomersController {
    @Get()
    @EnableQuery({ type: Customer })
    list() {
      return dataSource.getRepository(Customer);
    }
  }
  @ODataController('Orders', { service: 'open' })
  class OpenOrders extends EntitySetController(Order) {}
  @ODataController()
  class OrdersController extends EntitySetController(Order) {}

  it.each([
    [['open', 'odata'], [OpenOrders, OrdersController], 'different handlers in different services'],
    [['{tenant}'], [OrdersController], "only under a prefix's parameters"],
  ])('is shut where services %j leave its door in doubt', async (prefixes, controllers, why) => {
    const services = prefixes.map((routePrefix) => ({
      routePrefix,
      model: salesModel,
      data: typeormData(dataSource),
    }));
    const app = await TestApp.start({
      imports: [ODataModule.forRoot({ services })],
      controllers: [CustomersController, ...controllers],
    });
    const { status, json } = await app.send('/customers?$expand=orders').finally(() => app.close());
    expect([status, json.detail]).toEqual([400, expect.stringContaining(why)]);
  });
});
