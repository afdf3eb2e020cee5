import { Body, Controller, Get, Param, Post, type Type } from '@nestjs/common';
import {
  AddedIn,
  EnableQuery,
  Key,
  MapToApiVersion,
  type ModelBuilder,
  ODataAction,
  ODataController,
  ODataEntity,
  ODataFunction,
  ODataModule,
  ODataRoute,
  type ODataServiceOptions,
  Property,
} from 'nestjs-versioned-odata';
import { Product, PRODUCTS, Review, shop } from '../odata/shop.fixture.js';
import { startUpError, TestApp, useApp } from '../support/test-app.js';

const TEXT = 'Edm.String';

describe("the builder's operations", () => {
  class Animal {
    @Key() id!: number;
    @Property() tag!: string;
  }
  class Dog extends Animal {}
  const animals = [
    Object.assign(new Animal(), { id: 1, tag: 'a' }),
    Object.assign(new Dog(), { id: 2, tag: 'b' }),
  ];

  function model(builder: ModelBuilder) {
    builder.entitySet('Animals', Animal);
    builder.entityType(Animal).hasAlternateKey('tag');
    builder.entityType(Dog);
    builder.function('Sound', { boundTo: Animal, returns: TEXT });
    builder.function('Sound', { boundTo: Dog, returns: TEXT });
    builder.function('Sound', { boundTo: [Animal], returns: TEXT });
    builder.function('Number', { boundTo: Animal, returns: 'Edm.Int32' });
    builder.function('Call', { boundTo: Animal, parameters: { key: TEXT }, returns: TEXT });
    builder.function('Unserved', { boundTo: Animal, returns: TEXT });
    builder.action('Feed', { boundTo: Animal, parameters: { food: TEXT }, returns: TEXT });
    builder.function('Sum', { parameters: { a: 'Edm.Int32' }, returns: 'Edm.Int32', importName: 'Add' });
    builder.function('Sum', {
      parameters: { a: 'Edm.Int32', b: 'Edm.Int32' },
      returns: 'Edm.Int32',
      importName: 'Add',
    });
    builder.action('PutAway', { returns: TEXT });
    builder.action('Open', { returns: TEXT });
  }

  @ODataController()
  class AnimalsController {
    @EnableQuery() get() {
      return animals;
    }
    @ODataRoute() sound(@Param('key') key: number) {
      return `animal ${key}`;
    }
    @ODataRoute() soundOnDog(@Param('key') key: number) {
      return `dog ${key}`;
    }
    @ODataRoute() soundOnCollectionOfAnimal() {
      return 'herd';
    }
    @ODataRoute() numberV2(@Param('key') key: number) {
      return key;
    }
    @ODataRoute('({id})/Default.Call(key={name})') any(@Param('id') id: number, @Param('name') name: string) {
      return `${name} ${id}`;
    }
    @ODataRoute() feed(@Body('food') food: string) {
      return food;
    }
    @ODataRoute('/Open') other() {
      return 'open';
    }
  }

  @ODataController()
  class ODataOperationImportController {
    @ODataRoute() add(@Param('a') a: number, @Param('b') b = 100) {
      return a + b;
    }
    @ODataRoute() putAway() {
      return 'away';
    }
  }

  const zoo = (service?: Partial<ODataServiceOptions>) =>
    shop([AnimalsController, ODataOperationImportController], { service: { model, ...service } });
  const app = useApp(zoo());

  it.each([
    ['GET Animals(2)/Sound()', 'animal 2'],
    ['GET Animals(2)/Default.Dog/Sound()', 'dog 2'],
    ['GET Animals/Default.Dog(2)/Sound()', 'dog 2'],
    ['GET Animals(1)/Default.Dog/Sound()', 404],
    ['GET Animals(2)/Default.Dog/Number()', 2],
    ["GET Animals(tag='b')/Number()", 2],
    ['GET Animals/Sound()', 'herd'],
    ['GET Animals/Sound', 404],
    ['GET Animals/Default.Dog/Sound()', 501],
    ["GET Animals(1)/Call(key='Rex')", 'Rex 1'],
    ['GET Animals(1)/Unserved()', 404],
    ['POST Animals(1)/Feed', 'hay'],
    ['GET Add(a=1)', 101],
    ['GET Add(b=2,a=1)', 3],
    ['GET Sum(a=1)', 404],
    ['POST PutAway', 'away'],
    ['POST Open', 'open'],
  ])('answer %s', async (request, expected) => {
    const [method, path] = request.split(' ');
    const body = path?.endsWith('Feed') ? { food: 'hay' } : undefined;
    const { status, json } = await app().send(`/odata/${path}`, { method, body });
    expect(status === 200 ? json.value : status).toBe(expected);
  });

  it.each([
    [{}, [200, 200, 404]],
    [{ qualifiedOperations: false }, [404, 200, 404]],
    [{ unqualifiedOperations: false }, [200, 404, 404]],
    [{ omitFunctionParentheses: true }, [200, 200, 200]],
  ])('are spelled as the routing %j allows', async (routing, expected) => {
    const own = await TestApp.start(zoo({ routing }));
    const paths = ['Default.Sound()', 'Sound()', 'Sound'];
    const answers = await Promise.all(paths.map((path) => own.send(`/odata/Animals(1)/${path}`)));
    await own.close();
    expect(answers.map(({ status }) => status)).toEqual(expected);
  });
});

describe('an operation that a decorator declares', () => {
  @ODataController()
  class ProductsController {
    @EnableQuery() get() {
      return PRODUCTS;
    }
    @ODataFunction({ boundTo: Product, returns: TEXT }) @AddedIn('2.0') Fresh() {
      return 'fresh';
    }
    @ODataFunction({ returns: TEXT }) Motto() {
      return 'old';
    }
    @ODataFunction({ returns: TEXT }) @MapToApiVersion('2.0') MottoV2() {
      return 'new';
    }
    @ODataFunction({ boundTo: Product, parameters: { key: TEXT }, returns: TEXT })
    @ODataRoute('({id})/Tag(key={key})')
    Tag(@Param('id') id: number, @Param('key') key: string) {
      return key + id;
    }
  }

  @ODataController()
  class ReviewsController {
    @EnableQuery() get() {
      return [];
    }
  }

  const app = useApp({
    imports: [
      ODataModule.forRoot({
        versioning: { versions: ['1.0', '2.0'] },
        services: [
          {
            routePrefix: 'v{apiVersion}',
            model: (builder) =>
              void [
                builder.entitySet('Products', Product),
                builder.ignore(Review),
                builder.entityType(Product).ignore('maker'),
              ],
          },
          { routePrefix: 'reviews', model: (builder) => builder.entitySet('Reviews', Review) },
        ],
      }),
    ],
    controllers: [ProductsController, ReviewsController],
  });
  const metadata = async (path: string) => (await app().send(path)).text;

  it("is in its handler's versions only", async () => {
    expect((await app().get('/v2/Products(1)/Fresh()')).value).toBe('fresh');
    expect((await app().send('/v1/Products(1)/Fresh()')).status).toBe(404);
    expect(await metadata('/v2/$metadata')).toContain('<Function Name="Fresh" IsBound="true"');
    expect(await metadata('/v1/$metadata')).not.toContain('Fresh');
  });

  it('can have another handler in a later version', async () => {
    expect([(await app().get('/v1/Motto')).value, (await app().get('/v2/Motto')).value]).toEqual([
      'old',
      'new',
    ]);
  });

  it("is only in the services that have its controller's set", async () => {
    expect(await metadata('/v1/$metadata')).toContain('<FunctionImport Name="Motto"');
    expect(await metadata('/reviews/$metadata?api-version=1.0')).toMatch(/^(?!.*Motto).*Reviews/s);
  });

  it('can have a template', async () => {
    expect((await app().get("/v1/Products(2)/Tag(key='a')")).value).toBe('a2');
  });
});

describe('start-up stops', () => {
  function controllerWith(...decorators: MethodDecorator[]): Type {
    @ODataController('Products')
    class Faulty {
      run() {}
    }
    Reflect.decorate(
      decorators,
      Faulty.prototype,
      'run',
      Object.getOwnPropertyDescriptor(Faulty.prototype, 'run'),
    );
    return Faulty;
  }
  const takesEntity: MethodDecorator = (target, key) => void ODataEntity()(target, key, 0);

  it.each<[MethodDecorator[], string]>([
    [
      [ODataAction({ boundTo: Review })],
      'Faulty.run has no route: run is bound to Review, which its controller does not serve.',
    ],
    [[ODataAction(), Get()], 'Faulty.run cannot serve GET: the action run is called by POST.'],
    [
      [ODataFunction({ returns: TEXT }), Post()],
      'Faulty.run cannot serve POST: the function run is called by GET.',
    ],
    [[ODataAction(), ODataRoute('({key})')], "its template '({key})' must end in the action run."],
    [
      [ODataAction(), takesEntity],
      "Faulty.run takes @ODataEntity(), which needs an operation with 'boundTo'",
    ],
    [
      [ODataFunction({ boundTo: Product, parameters: { key: TEXT }, returns: TEXT })],
      "Faulty.run has two route parameters named 'key'",
    ],
    [[ODataAction({ bound: Product } as object)], "'bound'"],
  ])('for a faulty declaration: %#', async (decorators, message) => {
    expect(await startUpError(shop([controllerWith(...decorators)]))).toContain(message);
  });

  it('for an operation on a plain controller', async () => {
    @Controller()
    class Plain {
      @ODataAction() run() {}
    }
    expect(await startUpError(shop([Plain]))).toBe(
      'Plain.run declares an operation, so its class needs @ODataController().',
    );
  });
});
