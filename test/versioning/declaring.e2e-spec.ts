import { Controller, Get, Module, Version, type Type } from '@nestjs/common';
import {
  AddedIn,
  AdvertiseApiVersions,
  ApiVersion,
  ApiVersionConventions,
  ApiVersioningModule,
  ApiVersionNeutral,
  ApiVersionReaders,
  ApiVersionSelectors,
  MapToApiVersion,
  Produces,
  RemovedIn,
  ReportApiVersions,
  type ApiVersioningOptions,
} from 'nestjs-versioned-odata/versioning';
import { startUpError, useApp } from '../support/test-app.js';
import { across, sendOnce, UNSUPPORTED, versioned } from './versioned-app.fixture.js';

@Controller('things')
class ThingsController {
  @Get() get() {
    return this.constructor.name;
  }
}

describe('declared versions', () => {
  @Controller('people')
  class PeopleController extends ThingsController {}

  @ApiVersion('2.0')
  @ApiVersion('3.0')
  class People2Controller extends PeopleController {
    @Get() @MapToApiVersion('3.0') getV3() {
      return 'mapped';
    }
    @Get() @ApiVersion('4.0') getV4() {
      return 'own';
    }
  }

  @ApiVersion('5.0')
  @Controller('others')
  class OthersController extends ThingsController {}

  @ApiVersion('6.0')
  class Others2Controller extends OthersController {}

  const app = useApp(versioned({}, People2Controller, PeopleController, OthersController, Others2Controller));

  it('are the default, those of the controller, or those of the handler', async () => {
    expect(await across(app(), '/people', 1, 2, 3, 4, 5)).toEqual([
      'PeopleController',
      'People2Controller',
      'mapped',
      'own',
      UNSUPPORTED,
    ]);
  });

  it("replace a base class's", async () => {
    expect(await across(app(), '/others', 5, 6)).toEqual(['OthersController', 'Others2Controller']);
  });
});

describe('carry-forward', () => {
  @Controller('orders')
  class OrdersController extends ThingsController {
    @Get() @AddedIn('3.0') getNew() {
      return 'new';
    }
    @Get('old') @RemovedIn('2.0') old() {
      return 'old';
    }
  }

  @Controller('faxes')
  @AddedIn('2.0')
  @RemovedIn('4.0')
  class FaxesController extends ThingsController {}

  @Controller('pinned')
  @ApiVersion('2.0')
  class PinnedController extends ThingsController {}

  const controllers = [ThingsController, OrdersController, FaxesController, PinnedController];
  const app = useApp(versioned({ versions: ['1.0', '2.0', '3.0', '4.0'] }, ...controllers));
  const unlisted = useApp(versioned({}, ...controllers));
  const served = async (path: string) =>
    (await across(app(), path, 1, 2, 3, 4)).flatMap((text, index) => (text === UNSUPPORTED ? [] : index + 1));

  it('takes every listed version to a controller that names none', async () => {
    expect([await served('/things'), await served('/pinned')]).toEqual([[1, 2, 3, 4], [2]]);
  });

  it('is narrowed by lifetimes', async () => {
    expect([await served('/faxes'), await served('/orders/old')]).toEqual([[2, 3], [1]]);
  });

  it('lets an added handler take over from an undecorated one', async () => {
    expect(await across(app(), '/orders', 2, 3, 4)).toEqual(['OrdersController', 'new', 'new']);
  });

  it('works from the lifetimes alone when no versions are listed', async () => {
    expect(await across(unlisted(), '/orders', 1, 3, 4)).toEqual(['OrdersController', 'new', UNSUPPORTED]);
    expect(await across(unlisted(), '/things', 2)).toEqual([UNSUPPORTED]);
  });
});

describe('a subclass that takes over from a removed controller', () => {
  @Controller('orders')
  @RemovedIn('2.0')
  class OrdersController extends ThingsController {}

  @AddedIn('2.0')
  @RemovedIn('3.0')
  class Orders2Controller extends OrdersController {}

  @ApiVersion('3.0')
  class Orders3Controller extends Orders2Controller {}

  @AddedIn('4.0')
  class Orders4Controller extends Orders3Controller {}

  @Controller('faxes')
  class FaxesController {
    @Get() @RemovedIn('2.0') get() {
      return 'old';
    }
  }

  class Faxes2Controller extends FaxesController {
    @Get() @AddedIn('2.0') override get() {
      return 'new';
    }
  }

  const orders = [OrdersController, Orders2Controller, Orders3Controller, Orders4Controller];
  const app = useApp(
    versioned({ versions: ['1', '2', '3', '4'] }, ...orders, FaxesController, Faxes2Controller),
  );

  it("has none of its base's lifetime or versions", async () => {
    expect(await across(app(), '/orders', 1, 2, 3, 4)).toEqual(orders.map(({ name }) => name));
    expect(await across(app(), '/faxes', 1, 2)).toEqual(['old', 'new']);
  });
});

describe('an advertised version', () => {
  @AdvertiseApiVersions('2.0', '3.0')
  class MovedController extends ThingsController {}

  const policies = [{ version: '3.0', sunset: { date: '2030-01-01' } }];
  const app = useApp(versioned({ versions: ['1.0', '2.0'], policies }, MovedController));

  it('is not served by carry-forward, and may have a policy', async () => {
    expect(await across(app(), '/things', 1, 2, 3)).toEqual(['MovedController', UNSUPPORTED, UNSUPPORTED]);
  });
});

describe('conventions', () => {
  @Controller('vendor')
  class VendorController extends ThingsController {
    @Get() getNew() {
      return 'new';
    }
  }

  @Controller('ping')
  class PingController extends ThingsController {}

  @Controller('health')
  @ApiVersionNeutral()
  class HealthController extends ThingsController {}

  @Controller('obsolete')
  @ApiVersion('1.1', { deprecated: true })
  @ReportApiVersions()
  class ObsoleteController extends ThingsController {}

  @Module({ controllers: [ThingsController, HealthController, ObsoleteController, PingController] })
  class ThingsV1_1Module {}

  const conventions: ApiVersioningOptions['conventions'] = [
    ApiVersionConventions.controller(VendorController, {
      versions: [{ version: '1.0', deprecated: true }, '2.0'],
      report: true,
      handlers: { getNew: { mapTo: ['2.0'] } },
    }),
    ApiVersionConventions.moduleName(),
    (controller) => (controller.name.startsWith('Ping') ? { neutral: true } : undefined),
  ];
  const app = useApp({
    imports: [ApiVersioningModule.forRoot({ conventions }), ThingsV1_1Module],
    controllers: [VendorController],
  });

  it('declare for a controller that has no decorators', async () => {
    expect(await across(app(), '/vendor', 1, 2)).toEqual(['VendorController', 'new']);
    expect((await app().send('/vendor?api-version=2')).headers['api-deprecated-versions']).toBe('1.0');
  });

  it("read a module's name", async () => {
    expect(await across(app(), '/things', 1, 1.1)).toEqual([UNSUPPORTED, 'ThingsController']);
  });

  it('leave a neutral controller neutral', async () => {
    expect(await across(app(), '/health', '', 2)).toEqual(['HealthController', 'HealthController']);
  });

  it("let a controller deprecate its module's version", async () => {
    const { headers } = await app().send('/obsolete?api-version=1.1');
    expect([headers['api-supported-versions'], headers['api-deprecated-versions']]).toEqual([
      undefined,
      '1.1',
    ]);
  });

  it('may be any rule', async () => {
    expect(await across(app(), '/ping', '')).toEqual(['PingController']);
  });
});

describe('start-up', () => {
  function faulty(onClass: ClassDecorator[], ...onMethod: MethodDecorator[]): Type {
    @Controller('things')
    class FaultyController {
      @Get() find() {}
    }
    for (const decorate of onClass) decorate(FaultyController);
    const { prototype } = FaultyController;
    for (const decorate of onMethod)
      decorate(prototype, 'find', Object.getOwnPropertyDescriptor(prototype, 'find')!);
    return FaultyController;
  }

  const own = (handlers: object) => [ApiVersionConventions.controller(ThingsController, { handlers })];

  it.each<[object, Type[], string]>([
    [
      {},
      [ThingsController, faulty([])],
      'ThingsController.get and FaultyController.find both serve GET /things in',
    ],
    [
      {},
      [faulty([], MapToApiVersion('2.0'))],
      'FaultyController.find is mapped to version 2.0, which the API',
    ],
    [{}, [faulty([], ApiVersion('v2'))], "'v2' in FaultyController.find is not an API version"],
    [
      {},
      [faulty([ApiVersion(1.1 as any)])],
      '1.1 in FaultyController is not an API version. Write it as text',
    ],
    [{}, [faulty([], RemovedIn('soon'))], "'soon' in FaultyController.find is not an API version"],
    [
      {},
      [faulty([], AddedIn('2'), RemovedIn('2'))],
      'FaultyController.find is removed no later than it is added',
    ],
    [{}, [faulty([ApiVersion('1'), ApiVersionNeutral()])], 'FaultyController is version-neutral and also'],
    [
      {},
      [faulty([ApiVersionNeutral()], MapToApiVersion('1'))],
      'FaultyController.find is version-neutral and also',
    ],
    [{}, [faulty([ApiVersion('1')], Version('1'))], "FaultyController.find has a version of Nest's own"],
    [{}, [faulty([], Produces('csv'))], "'csv' on FaultyController.find is not a media type"],
    [{ versions: ['1'] }, [faulty([ApiVersion('2')])], "'2' in FaultyController is not among 'versions'"],
    [
      { reader: ApiVersionReaders.query() },
      [faulty([Controller('v:apiVersion')])],
      'FaultyController.find has the version in its path /v:apiVersion',
    ],
    [
      { conventions: own({ gte: {} }) },
      [ThingsController],
      'no method for the convention for ThingsController.gte',
    ],
    [
      { conventions: own({ get: { map: [] } }) },
      [ThingsController],
      "Unknown option 'map' in the convention for",
    ],
    [{ reportVersions: true }, [], "Unknown option 'reportVersions' in the versioning options"],
    [
      { reportApiVersions: 'false' },
      [],
      "'reportApiVersions' in the versioning options must be true or false",
    ],
    [{ versions: ['1', '1.0'] }, [], "'versions' lists 1 twice"],
    [{ versions: [{ version: '1', obsolete: true }] }, [], "Unknown option 'obsolete' in 'versions'"],
    [{ versions: ['2'], defaultApiVersion: '1' }, [], "'1' in 'defaultApiVersion' is not among 'versions'"],
    [{ selector: ApiVersionSelectors.current() }, [], "'selector' is never asked unless"],
    [{ errorFormat: 'xml' }, [], "'xml' in 'errorFormat' is not a format"],
    [{ policies: [{ sunset: {} }] }, [], "policies[0] needs an 'api', a 'version' or both"],
    [{ policies: [{ version: '1', sunset: { date: 'never' } }] }, [], "'date' in policies[0].sunset must be"],
    [{ policies: [{ version: '1', sunset: { date: '2030-02-31' } }] }, [], "'date' in policies[0].sunset"],
    [{ policies: [{ version: '1', sunset: { date: '2030-01-01T09:00' } }] }, [], "'date' in policies[0]"],
    [{ policies: [{ version: '1', sunset: { date: '1/2/2030' } }] }, [], "'date' in policies[0].sunset"],
    [{ versions: [null] }, [], "null in 'versions' is not an API version"],
    [{ policies: [{ api: 'Thing' }] }, [ThingsController], "unknown API 'Thing'. Use one of: things"],
    [{ policies: [{ version: '7' }] }, [ThingsController], 'policies[0] is for 7, which is not served'],
  ])('stops for fault %#', async (options, controllers, message) => {
    expect(await startUpError(versioned(options, ...controllers))).toContain(message);
  });

  it('takes a selector that is switched off outright', async () => {
    const options = { selector: ApiVersionSelectors.current(), assumeDefaultVersionWhenUnspecified: false };
    expect((await sendOnce(versioned(options, ThingsController), '/things')).json.code).toBe(
      'ApiVersionUnspecified',
    );
  });

  it('stops for one controller that two modules would give different versions', async () => {
    @Module({ controllers: [ThingsController] })
    class V1Module {}
    @Module({ controllers: [ThingsController] })
    class V2Module {}
    const versioning = ApiVersioningModule.forRoot({ conventions: [ApiVersionConventions.moduleName()] });
    expect(await startUpError({ imports: [versioning, V1Module, V2Module] })).toContain(
      'ThingsController is in several modules',
    );
  });
});
