import {
  All,
  Body,
  Controller,
  Get,
  Logger,
  Module,
  Param,
  Post,
  Version,
  VersioningType,
} from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import {
  ApiExcludeEndpoint,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiSchema,
  SwaggerModule,
} from '@nestjs/swagger';
import { ApiGroup, createVersionedDocuments, setupVersionedSwagger } from 'nestjs-versioned-odata/openapi';
import {
  ApiVersion,
  ApiVersionConventions,
  ApiVersioningModule,
  type ApiVersioningOptions,
  ApiVersionNeutral,
  ApiVersionReaders,
  ApiVersionSelectors,
  Consumes,
  MapToApiVersion,
} from 'nestjs-versioned-odata/versioning';
import { AppModule as Catalog } from '../../apps/catalog/app.module.js';
import { AppModule as Northwind } from '../../apps/northwind/app.module.js';
import { AppModule as Versioning } from '../../apps/versioning/app.module.js';
import { startUpError, TestApp, useApp } from '../support/test-app.js';
import {
  CONFIG,
  documentsOf,
  jsonOf,
  namesIn,
  operationsIn,
  parameter,
  problemsIn,
  ref,
} from './support/documents.js';

@ApiSchema({ name: 'Order' })
class OldOrder {
  @ApiProperty() id!: number;
}
@ApiSchema({ name: 'Order' })
class NewOrder {
  @ApiProperty() number!: string;
}

@Controller('orders')
class OrdersController {
  @Get() @MapToApiVersion('2.0') @ApiOkResponse({ type: NewOrder }) listV2() {}
  @Get() @ApiOperation({ summary: 'Old' }) list() {}
  @Get(':id') @MapToApiVersion('1.0') @ApiOkResponse({ type: OldOrder }) find() {}
  @Post() @Consumes('application/json') create(@Body() order: NewOrder) {
    return order;
  }
  @Post() @Consumes('text/csv') upload(@Body() text: string) {
    return text;
  }
}

@Controller('v:apiVersion/ping')
class PingController {
  @Get() ping() {}
}

@Controller('health')
@ApiVersionNeutral()
class HealthController {
  @Get() check() {}
}

const app = (
  options: ApiVersioningOptions = {},
  controllers: any[] = [OrdersController, PingController, HealthController],
) => ({
  imports: [ApiVersioningModule.forRoot({ versions: ['1.0', '2.0'], ...options })],
  controllers,
});

afterEach(() => jest.restoreAllMocks());

describe('a document for each version', () => {
  it('has the handlers that would be chosen in it, and their schemas alone', async () => {
    const { '1.0': first, '2.0': second } = await documentsOf(app());

    expect(operationsIn(first)).toEqual([
      'get /orders',
      'post /orders',
      'get /orders/{id}',
      'get /v{apiVersion}/ping',
      'get /health',
    ]);
    expect(operationsIn(second)).not.toContain('get /orders/{id}');
    expect(first.paths['/orders'].get.summary).toBe('Old');
    expect(second.paths['/orders'].get.operationId).toBe('OrdersController_listV2');
    expect(jsonOf(second.paths['/orders'].get.responses[200])).toEqual(ref('Order'));
    expect(Object.keys(second.components.schemas.Order.properties)).toEqual(['number']);
    expect([first.info.version, second.info.version]).toEqual(['1.0', '2.0']);
  });

  it('joins handlers that differ in their media types', async () => {
    const { content } = (await documentsOf(app()))['2.0'].paths['/orders'].post.requestBody;

    expect(Object.keys(content).sort()).toEqual(['application/json', 'text/csv']);
  });

  it('does not show the handler that an excluded one replaces', async () => {
    @Controller('things')
    class ThingsController {
      @Get() list() {}
      @Get() @MapToApiVersion('2.0') @ApiExcludeEndpoint() secret() {}
    }
    const documents = await documentsOf(app({}, [ThingsController]));

    expect(Object.values(documents).map(operationsIn)).toEqual([['get /things'], []]);
  });

  it('treats a convention as a decorator', async () => {
    @Controller('things')
    class ThingsController {
      @Get() list() {}
    }
    const conventions = [
      ApiVersionConventions.controller(ThingsController, {
        versions: [{ version: '2.0', deprecated: true }],
      }),
    ];
    const documents = await documentsOf(app({ conventions }, [ThingsController]));

    expect(documents['1.0'].paths).toEqual({});
    expect(documents['2.0'].paths['/things'].get.deprecated).toBe(true);
  });

  it('has the global prefix, the paths of modules, and what Nest versions by itself', async () => {
    @Controller('own')
    class OwnController {
      @Get() @Version('7') list() {}
      @All('any') @ApiVersion('2.0') any() {}
    }
    @Module({ controllers: [OwnController] })
    class InnerModule {}
    const module = app({}, []);
    const documents = await documentsOf(
      {
        imports: [
          ...module.imports,
          InnerModule,
          RouterModule.register([{ path: 'inner', module: InnerModule }]),
        ],
      },
      {},
      (nest) => nest.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI }),
    );

    expect(operationsIn(documents['1.0'])).toEqual(['get /api/v7/inner/own']);
    expect(namesIn(documents['1.0'].paths['/api/v7/inner/own'].get)).toEqual([]);
    expect(operationsIn(documents['2.0'])).toContain('put /api/inner/own/any');
  });

  it('is the same before and after the app is initialized', async () => {
    let before;
    const started = await TestApp.start(
      Versioning,
      (nest) => (before = createVersionedDocuments(nest.setGlobalPrefix('x'), CONFIG)),
    );
    const after = createVersionedDocuments(started.nest, CONFIG);

    expect(after).toEqual(before);
    expect((await started.send('/x/api/v2/People')).status).toBe(200);
    expect(after.map(({ document }) => jsonOrNone(document.paths['/x/api/orders']!.get!))).toEqual([
      undefined,
      ['value'],
      undefined,
    ]);
    await started.close();
  });
});

const jsonOrNone = (operation: any) => operation.responses[200].content?.['application/json'].schema.required;

describe('the version in a document', () => {
  const versionsIn = (operation: any) =>
    operation.parameters.map((one: any) => `${one.in} ${one.name} ${one.required} ${one.schema.default}`);
  const reader = ApiVersionReaders.combine(
    ApiVersionReaders.urlSegment(),
    ApiVersionReaders.query(),
    ApiVersionReaders.header('x-version'),
  );

  it('is a parameter for each place, of which the first is required, unless the path has it', async () => {
    const { paths } = (await documentsOf(app({ reader })))['2.0'];

    expect(versionsIn(paths['/orders'].get)).toEqual([
      'query api-version true 2.0',
      'header x-version false 2.0',
    ]);
    expect(versionsIn(paths['/v{apiVersion}/ping'].get)).toEqual(['path apiVersion true 2.0']);
    expect(versionsIn(paths['/health'].get)).toEqual([]);
  });

  it.each([
    ['the default', undefined, [false, true]],
    ['the selector', ApiVersionSelectors.current(), [true, false]],
    ['a selector that needs a request', (request: any) => request.user.version, [true, true]],
  ])('is optional where %s gives it', async (_, selector, required) => {
    const documents = await documentsOf(app({ assumeDefaultVersionWhenUnspecified: true, selector }));

    expect(
      Object.values(documents).map(({ paths }) => parameter(paths['/orders'].get, 'api-version').required),
    ).toEqual(required);
  });

  it('is shown on neutral handlers if that is asked for', async () => {
    const options = {
      addApiVersionParametersWhenVersionNeutral: true,
      apiVersionParameterDescription: 'Which',
    };
    const { paths } = (await documentsOf(app(), options))['1.0'];

    expect(paths['/health'].get.parameters).toMatchObject([
      { name: 'api-version', required: false, description: 'Which' },
    ]);
  });

  it('is a parameter of the media types', async () => {
    const { get, post } = (
      await documentsOf(app({ reader: ApiVersionReaders.mediaTypeParameter() }, [OrdersController]))
    )['2.0'].paths['/orders'];

    expect(Object.keys(get.responses[200].content)).toEqual(['application/json; v=2.0']);
    expect(Object.keys(post.requestBody.content).sort()).toEqual([
      'application/json; v=2.0',
      'text/csv; v=2.0',
    ]);
    expect(get.parameters).toEqual([]);
  });

  it('is written into the path, with a warning if that loses a part of it', async () => {
    const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation();
    const options = { substituteApiVersionInUrl: true, groupNameFormat: "'v'VVV" };
    const documents = await documentsOf(app({ versions: ['1.0', '1.1'] }, [PingController]), options);

    expect(Object.entries(documents).map(([name, one]) => [name, operationsIn(one)])).toEqual([
      ['v1', ['get /v1/ping']],
      ['v1.1', ['get /v1.1/ping']],
    ]);
    expect(documents.v1.paths['/v1/ping'].get.parameters).toEqual([]);
    expect(warn).not.toHaveBeenCalled();

    await documentsOf(app({ versions: ['1.0', '1.1'] }, [PingController]), {
      ...options,
      substitutionFormat: 'V',
    });
    expect(warn.mock.calls).toEqual([[expect.stringContaining("writes 1.1 as '1'")]]);
  });

  it('is deprecated, with its sunset and links', async () => {
    const policies = [
      {
        version: '1.0',
        sunset: { date: '2030-01-31', links: [{ url: 'https://example.com/a b', title: 'The <plan>' }] },
      },
    ];
    const seen: unknown[] = [];
    const conventions = [
      ({ path, groupName, deprecated, sunset }: any) =>
        path === '/orders/{id}' && seen.push([groupName, deprecated, sunset.date]),
    ];
    const documents = await documentsOf(
      app({ versions: [{ version: '1.0', deprecated: true }, '2.0'], policies }),
      { conventions },
    );

    expect(documents['1.0'].info.description).toBe(
      String.raw`**This version is deprecated.** It ends on 2030-01-31. See [The \<plan\>](<https://example.com/a%20b>).`,
    );
    expect(documents['1.0'].paths['/orders'].get).toMatchObject({
      deprecated: true,
      'x-sunset': '2030-01-31T00:00:00.000Z',
    });
    expect(documents['1.0'].paths['/health'].get.deprecated).toBeUndefined();
    expect(documents['2.0'].paths['/orders'].get.deprecated).toBeUndefined();
    expect(seen).toEqual([['1.0', true, new Date('2030-01-31')]]);
  });
});

describe('groups', () => {
  @Controller('admin')
  @ApiGroup('Admin')
  class AdminController {
    @Get(':id') find(@Param('id') id: string) {
      return id;
    }
  }
  @Controller('audit')
  @ApiGroup('Audit')
  @ApiVersion('2.0')
  class AuditController {
    @Get() list() {}
  }

  it('give a controller its own document, or one for each version', async () => {
    expect(Object.keys(await documentsOf(app({}, [AuditController])))).toEqual(['1.0', '2.0', 'Audit']);
    const documents = await documentsOf(app({}, [AdminController]), {
      formatGroupName: (group, version) => `${group} ${version}`,
    });

    expect(Object.keys(documents)).toEqual(['1.0', '2.0', 'Admin 1.0', 'Admin 2.0']);
    expect(parameter(documents['Admin 1.0'].paths['/admin/{id}'].get, 'api-version').schema.default).toBe(
      '1.0',
    );
  });

  it.each([
    [{}, CONFIG, "GET /admin/{id} in both 1.0 and 1.1. Give 'formatGroupName'"],
    [{ groupNameFormat: 'V' }, CONFIG, "gives 1.1 the name '1'"],
    [{ groupNameFromat: 'V' }, CONFIG, "Did you mean 'groupNameFormat'?"],
    [{}, { ...CONFIG, groupNameFormat: 'V' }, 'Pass it in the options'],
  ])('refuse what cannot work: %j', async (options, config, message) => {
    const module = app({ versions: ['1.0', '1.1'] }, [AdminController]);

    expect(await startUpError(module, (nest) => createVersionedDocuments(nest, config, options))).toContain(
      message,
    );
  });
});

describe('setupVersionedSwagger', () => {
  const served = useApp(
    app({ versions: [{ version: '1.0', deprecated: true }, '2.0', '3.0-beta'] }),
    (nest) =>
      setupVersionedSwagger(
        'docs',
        nest.setGlobalPrefix('api'),
        (version) => ({ ...CONFIG, info: { title: `Shop ${version}`, version: '' } }),
        { groupNameFormat: "'v'VVV", setup: { useGlobalPrefix: true } },
      ),
  );

  it('serves each document, and a picker that starts at the newest release', async () => {
    const script = (await served().send('/api/docs/swagger-ui-init.js')).text;

    expect((await served().get('/api/docs/v2.json')).info.title).toBe('Shop 2.0');
    expect(script).toMatch(/"name": "v1 \(deprecated\)",\s+"url": "\/api\/docs\/v1.json"/);
    expect(script).toContain('"urls.primaryName": "v2"');
  });
});

describe("Swagger's own document", () => {
  it.each([
    ['northwind', Northwind, []],
    ['catalog', Catalog, ['get /Products', 'post /Products({key})/Catalog.ApplyDiscount']],
    ['versioning', Versioning, ['get /api/v{apiVersion}/helloworld', 'get /{database}/Products']],
  ])('is valid for %s', async (_, module, operations) => {
    let document!: object;
    await (
      await TestApp.start(module, (nest) => (document = SwaggerModule.createDocument(nest, CONFIG)))
    ).close();

    expect(await problemsIn(document)).toEqual([]);
    expect(operationsIn(document)).toEqual(expect.arrayContaining(operations));
  });

  it('would not be with a parameter missing', async () => {
    const paths = { '/{id}': { get: { responses: { 200: { description: '' } } } } };

    expect(await problemsIn({ ...CONFIG, paths })).toEqual([expect.stringContaining('{id}')]);
  });
});
