import { Controller, Get, Logger, Query } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import {
  EnableQuery,
  Key,
  Navigation,
  ODataController,
  ODataModule,
  ODataQuery,
  ODataQueryOptions,
  ODataRoute,
  Page,
  Property,
  RenamedIn,
} from 'nestjs-versioned-odata';
import { createVersionedDocuments, type VersionedDocumentOptions } from 'nestjs-versioned-odata/openapi';
import { startUpError } from '../support/test-app.js';
import { CONFIG, documentsOf, namesIn, optionsIn, parameter } from './support/documents.js';

class Person {
  @Key() id!: number;
  @Property() @RenamedIn('2.0', { to: 'fullName' }) name!: string;
  @Navigation(() => Person) boss?: Person;
}

@Page({ maxTop: 30 })
class Town {
  @Key() id!: number;
}

@ODataController('People')
class OwnController {
  @ODataRoute() get(@ODataQuery() options: ODataQueryOptions) {
    return options.applyTo([]);
  }
}

@ODataController('Towns')
class TownsController {
  @EnableQuery({ allowedQueryOptions: ['$select', '$skip'] })
  @ApiQuery({ name: 'select', description: 'Mine' })
  get(@Query('$skip') skip: string) {
    return [{ id: Number(skip) }];
  }
}

@Controller('plain')
class PlainController {
  @Get('towns') towns(@ODataQuery(Town) options: ODataQueryOptions) {
    return options.applyTo([]);
  }
  @Get('raw') raw() {}
  @Get('raw/:id') one() {}
  @Get('people')
  @EnableQuery({
    type: Person,
    allowedFunctions: ['mathFunctions'],
    allowedLogicalOperators: ['eq'],
    allowedArithmeticOperators: [],
    allowedFilterProperties: ['name'],
    maxNodeCount: 9,
  })
  people() {
    return [];
  }
}

const app = (query = {}) => ({
  controllers: [OwnController, TownsController, PlainController],
  imports: [
    ODataModule.forRoot({
      versioning: { versions: ['1.0', '2.0'] },
      services: [
        {
          routePrefix: '',
          query,
          model: (builder) => [builder.entitySet('People', Person), builder.entitySet('Towns', Town)],
        },
      ],
    }),
  ],
});
const pathsOf = async (options?: VersionedDocumentOptions, query?: object) =>
  (await documentsOf(app(query), options))['2.0'].paths;

describe('a handler that validates in code', () => {
  it('lists nothing until something says what it allows', async () => {
    expect(optionsIn((await pathsOf())['/People'].get)).toBe('');
  });

  it("lists what the service's switches and the model allow in so many words", async () => {
    const paths = await pathsOf({}, { select: true, count: true });

    expect(optionsIn(paths['/People'].get)).toBe('$count $select');
    expect(optionsIn(paths['/plain/towns'].get)).toBe('$top $skip');
    expect(parameter(paths['/plain/towns'].get, '$top').schema).toEqual({
      type: 'integer',
      minimum: 0,
      maximum: 30,
    });
  });

  it('lists what its conventions add up to, in public names', async () => {
    const { get } = (
      await pathsOf({
        queryOptions(conventions) {
          conventions.controller(OwnController).allowTop(10).allow('$count');
          conventions
            .controller(OwnController)
            .action('get')
            .allowTop(100)
            .allowSkip(5)
            .allowExpand(1)
            .allowOrderBy(2, 'name')
            .allowFilter(20, 'name')
            .allow('eq', 'contains')
            .allowAnyAll(2);
        },
      })
    )['/People'];

    expect(optionsIn(get)).toBe('$filter $orderby $top $skip $count $expand');
    expect(
      get.parameters
        .slice(0, 6)
        .map(({ description }: any) => description.replace(/^.*?\. ?(?=[A-Z]|$)/, '')),
    ).toEqual([
      'The maximum number of nodes is 20. The maximum depth of `any` and `all` is 2. Allowed logical operators: eq. Allowed functions: contains, any, all. Allowed properties: fullName.',
      'The maximum number of expressions is 2. Allowed properties: fullName.',
      'The maximum is 100.',
      'The maximum is 5.',
      '',
      'The maximum depth is 1.',
    ]);
  });

  it('never lists what the service or the model refuses', async () => {
    const paths = await pathsOf(
      {
        queryOptions: (all) => [
          all.controller(OwnController).use({ allowedQueryOptions: ['$filter', '$top'] }),
          all.controller(PlainController).action('towns').allowTop(99),
        ],
      },
      { filter: false },
    );

    expect(optionsIn(paths['/People'].get)).toBe('$top');
    expect(parameter(paths['/plain/towns'].get, '$top').schema.maximum).toBe(30);
  });

  it('needs no model', async () => {
    const paths = await pathsOf({
      queryOptions: (all) =>
        all
          .controller(PlainController)
          .action('raw')
          .allow('$select')
          .allowTop(3)
          .action('one')
          .allow('$select', '$top'),
    });

    expect([paths['/plain/raw'].get, paths['/plain/raw/{id}'].get].map(optionsIn)).toEqual([
      '$top $select',
      '$select',
    ]);
  });

  it.each<[VersionedDocumentOptions['queryOptions'], string]>([
    [(all) => all.controller(OwnController).action('list' as never), 'OwnController.list names no method'],
    [(all) => all.controller(Person), 'no controller of this app'],
    [(all) => all.controller(OwnController).allow('$tip' as never), "'$tip' is no query option"],
    [(all) => all.controller(OwnController).allowTop(-1), "'maxTop' must be"],
    [(all) => all.controller(OwnController).allowFilter(5, 'nmae'), "Did you mean 'name'?"],
  ])('refuses the wrong convention %#', async (queryOptions, message) => {
    expect(
      await startUpError(app(), (nest) => createVersionedDocuments(nest, CONFIG, { queryOptions })),
    ).toContain(message);
  });
});

describe('a handler with @EnableQuery', () => {
  it('is not given back what it forbids, by the model or by a convention', async () => {
    const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation();
    const paths = await pathsOf({ queryOptions: (all) => all.controller(TownsController).allowTop(5) });

    expect(optionsIn(paths['/Towns'].get)).toBe('$skip $select');
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining('TownsController.get takes no @ODataQuery()')],
    ]);
    warn.mockRestore();
  });

  it("lists no option twice, and keeps the app's description", async () => {
    const { get } = (await pathsOf())['/Towns'];

    expect(namesIn(get)).toEqual(['$skip', '$select', 'api-version']);
    expect(get.parameters).toMatchObject([{ required: false }, { required: false, description: 'Mine' }, {}]);
  });

  it('describes its limits', async () => {
    expect(parameter((await pathsOf())['/plain/people'].get, '$filter').description).toContain(
      'is 9. The maximum depth of `any` and `all` is 3. Allowed logical operators: eq. Allowed arithmetic operators: none. Allowed functions: round, floor, ceiling. Allowed properties: fullName.',
    );
  });

  it('can be listed without $, by a provider of descriptions, and changed by a convention', async () => {
    const describe = jest.fn(
      (option, { resultType, allowedProperties = [] }) =>
        `${option} of ${resultType.name}: ${allowedProperties}`,
    );
    const paths = await pathsOf({
      noDollarQueryOptions: true,
      descriptionProvider: { describe },
      conventions: [
        ({ controller, methodName, operation }) => (operation.tags = [`${controller.name}.${methodName}`]),
      ],
    });

    expect(namesIn(paths['/Towns'].get)).toEqual(['skip', 'select', 'api-version']);
    expect(parameter(paths['/plain/people'].get, 'filter').description).toBe(
      '$filter of Default.Person: fullName',
    );
    expect(paths['/plain/people'].get.tags).toEqual(['PlainController.people']);
  });
});
