import { Controller, Get, Param } from '@nestjs/common';
import { ApiQuery, ApiTags } from '@nestjs/swagger';
import {
  ApiVersion,
  EnableQuery,
  EntityType,
  Key,
  ODataController,
  ODataFunction,
  ODataModule,
  ODataRoute,
  Property,
} from 'nestjs-versioned-odata';
import { documentsOf, namesIn, operationsIn, optionsIn } from './support/documents.js';

@EntityType({ alternateKeys: ['vin'] })
class Größe {
  @Key() id!: number;
  @Property() vin!: string;
}

@ODataController('Größen')
class SizesController {
  @EnableQuery({ allowedQueryOptions: ['$top'] })
  @ApiQuery({ name: '$filter', required: false })
  @ApiQuery({ name: 'culture', required: false })
  get() {
    return [];
  }
  @ODataRoute('(vin={vin})') getByVin(@Param('vin') vin: string) {
    return { id: 1, vin };
  }
  @ODataFunction({ parameters: { apiVersion: 'Edm.String' }, returns: 'Edm.Int32' }) Users() {
    return 1;
  }
}

class Pets {
  @Get() list() {
    return [];
  }
}

@Controller('cats')
@ApiVersion('1.0')
@ApiTags('cats')
class CatsController extends Pets {}

@Controller('dogs')
@ApiVersion('2.0')
class DogsController extends Pets {}

describe('the documents of an unusual app', () => {
  let documents: Record<string, any>;
  const get = (path: string) => documents['1.0'].paths[`/api/${path}`].get;

  beforeAll(async () => {
    const odata = ODataModule.forRoot({
      versioning: { versions: ['1.0', '2.0'] },
      services: [{ routePrefix: '{tenant}/odata', model: (builder) => builder.entitySet('Größen', Größe) }],
    });
    documents = await documentsOf(
      { controllers: [SizesController, CatsController, DogsController], imports: [odata] },
      { substituteApiVersionInUrl: true },
      (app) => void app.setGlobalPrefix('api'),
    );
  });

  it('give an inherited handler the version and tags of each controller', () => {
    expect(get('cats').tags).toEqual(['cats']);
    expect(operationsIn(documents['1.0'])).not.toContain('get /api/dogs');
    expect(operationsIn(documents['2.0'])).toContain('get /api/dogs');
  });

  it('list an alternate key that has a handler', () => {
    expect(namesIn(get("{tenant}/odata/Größen(vin='{key}')"))).toEqual(['tenant', 'key', 'api-version']);
  });

  it("do not take a function's parameter for the version", () => {
    expect(namesIn(get("{tenant}/odata/Users(apiVersion='{apiVersion2}')"))).toContain('api-version');
  });

  it('leave out a refused option that a decorator names', () => {
    expect(optionsIn(get('{tenant}/odata/Größen'))).toBe('$top');
    expect(namesIn(get('{tenant}/odata/Größen'))).toContain('culture');
  });
});
