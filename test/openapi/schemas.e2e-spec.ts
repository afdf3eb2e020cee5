import { Body, Controller, Get, Param } from '@nestjs/common';
import {
  ApiBearerAuth,
  ApiBody,
  ApiExcludeEndpoint,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiOperation,
  ApiParam,
  ApiProperty,
  ApiTags,
  DocumentBuilder,
} from '@nestjs/swagger';
import { Exclude } from 'class-transformer';
import {
  AddedIn,
  Delta,
  EnableQuery,
  Key,
  type ModelBuilder,
  Navigation,
  ODataAction,
  ODataController,
  ODataModule,
  ODataRoute,
  type ODataServiceOptions,
  Property,
  RenamedIn,
} from 'nestjs-versioned-odata';
import { documentsOf, jsonOf, operationsIn, parameter, ref } from './support/documents.js';

class Address {
  @Property() city!: string;
  @Property({ nullable: true }) @AddedIn('2.0') zip?: string;
}

class Animal {
  @Key() @ApiProperty() id!: string;
  @Property({ description: 'What it answers to', maxLength: 9, nullable: false })
  @ApiProperty()
  @RenamedIn('2.0', { to: 'title' })
  name!: string;
  @ApiProperty() @Exclude() secret!: string;
  @Property({ type: () => [Address], nullable: false }) homes!: Address[];
  @Navigation(() => Animal) mother?: Animal;
}

class Dog extends Animal {
  @Property({ nullable: false }) @AddedIn('2.0') barks!: boolean;
}

@ODataController('Animals')
@ApiTags('zoo')
@ApiBearerAuth()
class AnimalsController {
  @EnableQuery()
  @ApiOperation({ summary: 'All animals', operationId: 'allAnimals' })
  @ApiOkResponse({ description: 'The herd', type: Animal, isArray: true })
  get() {
    return [];
  }

  @ODataRoute('({animal})')
  @ApiParam({ name: 'animal', description: 'Its tag', example: 'rex' })
  @ApiBody({ description: 'The changes', type: Animal })
  @ApiNotFoundResponse({ description: 'Run away' })
  patch(@Param('animal') id: string, @Body() delta: Delta<Animal>) {
    return [id, delta];
  }

  @ODataRoute() post(@Body() animal: Animal) {
    return animal;
  }
  @ODataRoute() @ApiExcludeEndpoint() delete(@Param('key') key: string) {
    return key;
  }

  @ODataAction({
    boundTo: Animal,
    parameters: { to: () => Address, note: { type: 'Edm.String', nullable: true } },
  })
  Move() {}
}

@Controller('plain')
class PlainController {
  @Get('trimmed') @EnableQuery({ type: Animal }) @ApiOkResponse({ type: [Animal] }) trimmed() {
    return [];
  }
}

@Controller('raw')
class RawController {
  @Get() @ApiOkResponse({ type: Animal }) raw() {}
}

function model(builder: ModelBuilder) {
  builder.entitySet('Animals', Animal);
  builder.entityType(Dog);
}

const app = (services: Partial<ODataServiceOptions>[] = [{}], more: any[] = [], versioning = {}) => ({
  controllers: [AnimalsController, ...more],
  imports: [
    ODataModule.forRoot({
      versioning: { versions: ['1.0', '2.0'], ...versioning },
      services: services.map((one) => ({ routePrefix: 'odata', model, ...one })),
    }),
  ],
});
const fieldsOf = (schema: any) => Object.keys(schema.properties).join(' ');
const anyAnimal = (suffix = '') => ({ anyOf: [ref(`Animal${suffix}`), ref(`Dog${suffix}`)] });

describe('schemas', () => {
  it("follow each version's model, through complex, derived and self-referring types", async () => {
    const [first, second] = Object.values(await documentsOf(app())).map(
      ({ components }) => components.schemas,
    );

    expect([first.Animal, second.Animal].map(fieldsOf)).toEqual([
      '@odata.type id name homes mother',
      '@odata.type id title homes mother',
    ]);
    expect([first.Address, second.Address].map(fieldsOf)).toEqual(['city', 'city zip']);
    expect(second.Dog.allOf).toEqual([
      ref('Animal'),
      {
        type: 'object',
        properties: { '@odata.type': { type: 'string', enum: ['#Default.Dog'] }, barks: { type: 'boolean' } },
      },
    ]);
    expect(second.Animal.properties).toMatchObject({
      title: { maxLength: 9, description: 'What it answers to' },
      mother: { ...anyAnimal(), nullable: true },
    });
    expect(JSON.stringify([first, second])).not.toContain('secret');
  });

  it('say what a create needs, what a patch may hold, and what an action takes', async () => {
    const {
      paths,
      components: { schemas },
    } = (await documentsOf(app()))['2.0'];

    expect(jsonOf(paths['/odata/Animals'].post.requestBody)).toEqual(anyAnimal('Create'));
    expect(schemas.AnimalCreate.required).toEqual(['title']);
    expect(fieldsOf(schemas.AnimalUpdate)).toBe('@odata.type title homes mother mother@odata.bind');
    expect(schemas.AnimalUpdate.required).toBeUndefined();
    expect(schemas.AnimalUpdate.properties.homes.items).toEqual(ref('AddressCreate'));
    expect(jsonOf(paths["/odata/Animals('{key}')/Move"].post.requestBody)).toEqual(ref('MoveParameters'));
    expect(schemas.MoveParameters).toEqual({
      type: 'object',
      required: ['to'],
      properties: { to: ref('AddressCreate'), note: { type: 'string', nullable: true } },
    });
  });

  it("replace a class where the library writes the rows, and take another name where the app's class stays", async () => {
    const trimmed = (await documentsOf(app([{}], [PlainController])))['2.0'];
    const both = (await documentsOf(app([{}], [RawController])))['2.0'];

    expect(jsonOf(trimmed.paths['/plain/trimmed'].get.responses[200]).items).toEqual(anyAnimal());
    expect(JSON.stringify(trimmed)).not.toContain('secret');
    expect(fieldsOf(both.components.schemas.Animal)).toBe('id name secret');
    expect(fieldsOf(both.components.schemas['Default.Animal'])).toContain('title');
  });

  it('are shared by services with the same model, and apart otherwise', async () => {
    const other = (builder: ModelBuilder) => [model(builder), builder.complexType(Address).ignore('zip')];
    const { schemas } = (
      await documentsOf(app([{}, { routePrefix: 'same' }, { routePrefix: 'other', model: other }]))
    )['2.0'].components;

    expect(Object.keys(schemas).filter((name) => /(Animal|Address)\d*$/.test(name))).toEqual([
      'Address',
      'Animal',
      'Default.Address',
      'Default.Animal',
    ]);
    expect(schemas['Default.Animal'].properties.homes.items).toEqual(ref('Default.Address'));
  });

  it("give errors in each version's format", async () => {
    const documents = await documentsOf(app([{}], [], { errorFormat: { '2.0': 'problemDetails' } }));

    expect(
      Object.values(documents).map(({ paths }) => paths['/odata/Animals'].get.responses.default.content),
    ).toEqual([
      { 'application/json': { schema: ref('ODataError') } },
      { 'application/problem+json': { schema: ref('ProblemDetails') } },
    ]);
  });

  it('say null as OpenAPI 3.1 does', async () => {
    const documents = await documentsOf(
      app(),
      {},
      undefined,
      new DocumentBuilder().setTitle('Test').setOpenAPIVersion('3.1.0').build(),
    );

    expect(documents['2.0'].components.schemas.Address.properties.zip).toEqual({
      anyOf: [{ type: 'string' }, { type: 'null' }],
    });
  });
});

describe('an OData operation', () => {
  it("keeps the app's decorators, on the paths that they are about", async () => {
    const { paths } = (await documentsOf(app()))['2.0'];
    const { get: one, patch, delete: excluded } = paths["/odata/Animals('{key}')"];

    expect(paths['/odata/Animals'].get).toMatchObject({
      summary: 'All animals',
      operationId: 'allAnimals',
      responses: { 200: { description: 'The herd' } },
    });
    expect(jsonOf(paths['/odata/Animals'].get.responses[200]).properties.value).toEqual({
      type: 'array',
      items: anyAnimal(),
    });
    expect(one).toMatchObject({
      summary: 'Read one of Animals',
      operationId: 'Animals_get',
      tags: ['zoo'],
      security: [{ bearer: [] }],
    });
    expect(parameter(patch, 'key')).toMatchObject({
      description: 'Its tag',
      example: 'rex',
      schema: { type: 'string' },
    });
    expect(patch).toMatchObject({
      requestBody: { description: 'The changes' },
      responses: { 404: { description: 'Run away' } },
    });
    expect(jsonOf(patch.requestBody)).toEqual(anyAnimal('Update'));
    expect(excluded).toBeUndefined();
  });

  it('has its keys and names as configured, under the global prefix', async () => {
    const options = { useQualifiedNames: true, metadataOptions: 'all' } as const;
    const documents = await documentsOf(
      app([{ routing: { keyInParentheses: false, count: false } }]),
      options,
      (nest) => nest.setGlobalPrefix('api'),
    );

    expect(operationsIn(documents['1.0']).map((one) => one.replace('/api/odata', '~'))).toEqual([
      ...[
        'get ~',
        'get ~/$metadata',
        'get ~/Animals',
        'post ~/Animals',
        'get ~/Animals/{key}',
        'patch ~/Animals/{key}',
      ],
      ...['get ~/Animals/{key}/mother', 'post ~/Animals/{key}/Default.Move'],
    ]);
  });
});
