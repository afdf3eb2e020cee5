import {
  Controller,
  Get,
  HostParam,
  HttpCode,
  Inject,
  Injectable,
  Module,
  Param,
  ParseIntPipe,
  Post,
  UseGuards,
  UseInterceptors,
  VersioningType,
  type ExecutionContext,
} from '@nestjs/common';
import { REQUEST, RouterModule } from '@nestjs/core';
import { ApiVersion, ApiVersioningModule, apiVersionOf, Consumes } from 'nestjs-versioned-odata/versioning';
import { map } from 'rxjs';
import { TestApp, useApp } from '../support/test-app.js';
import { shelves } from './shelf.fixture.js';
import { across, outcomeOf, sendOnce, versioned } from './versioned-app.fixture.js';

@Controller('cats')
@ApiVersion('2.0')
class CatsController {
  @Get() list() {
    return 'ours';
  }
}

describe("Nest's pipeline", () => {
  @Injectable()
  class Scoped {
    readonly text?: string;

    constructor(@Inject(REQUEST) request: object) {
      this.text = apiVersionOf(request).text;
    }
  }

  @Controller('toys')
  @UseGuards({ canActivate: (context: ExecutionContext) => !context.getArgByIndex(0).headers.stranger })
  @UseInterceptors({ intercept: (_context, next) => next.handle().pipe(map((data) => ({ data }))) })
  class ToysController {
    constructor(private readonly scoped: Scoped) {}

    @Post(':id') @HttpCode(202) order(@Param('id', ParseIntPipe) id: number) {
      return [id, this.scoped.text];
    }
  }

  @Module({ controllers: [ToysController], providers: [Scoped] })
  class ShopModule {}

  @Module({ providers: [{ provide: 'versions', useValue: ['1.0', '2.0'] }], exports: ['versions'] })
  class ConfigModule {}

  const versioning = ApiVersioningModule.forRootAsync({
    imports: [ConfigModule],
    inject: ['versions'],
    useFactory: async (versions: string[]) => ({ versions }),
  });
  const app = useApp(
    {
      imports: [versioning, ShopModule, RouterModule.register([{ path: 'shop', module: ShopModule }])],
      controllers: [CatsController],
    },
    (nest) => nest.setGlobalPrefix('api/v:apiVersion', { exclude: ['cats'] }),
  );

  it('runs under a global prefix and a module path, with request scope', async () => {
    const { status, json } = await app().send('/api/v02/shop/toys/7', { method: 'POST' });
    expect([status, json]).toEqual([202, { data: [7, '02'] }]);
  });

  it('runs guards and pipes', async () => {
    const refused = await app().send('/api/v1/shop/toys/7', { method: 'POST', headers: { stranger: '1' } });
    const invalid = await app().send('/api/v1/shop/toys/x', { method: 'POST' });
    expect([refused.status, invalid.status]).toEqual([403, 400]);
  });

  it('follows an exclusion from the prefix', async () => {
    expect(await across(app(), '/cats', 2)).toEqual(['ours']);
  });
});

describe("Nest's own versioning", () => {
  @Controller({ path: 'cats', version: '1' })
  class NestCatsController {
    @Get() list() {
      return 'theirs';
    }
  }

  @Controller('dogs')
  class DogsController {
    @Get() list() {
      return 'dogs';
    }
  }

  const metadata = () => versioned({}, NestCatsController, CatsController, DogsController);
  const byUri = { type: VersioningType.URI, defaultVersion: '7' } as const;

  it('keeps its controllers, and those that get its default version', async () => {
    const app = await TestApp.start(metadata(), (nest) => nest.enableVersioning(byUri));
    const answers = await Promise.all(
      ['/v1/cats', '/v7/dogs', '/cats?api-version=2'].map((path) => app.send(path)),
    );
    await app.close();
    expect(answers.map(outcomeOf)).toEqual(['theirs', 'dogs', 'ours']);
  });

  it('may share a path with ours', async () => {
    const app = await TestApp.start(metadata(), (nest) =>
      nest.enableVersioning({ type: VersioningType.HEADER, header: 'v' }),
    );
    const answers = [await app.send('/cats', { headers: { v: '1' } }), await app.send('/cats?api-version=2')];
    await app.close();
    expect(answers.map(outcomeOf)).toEqual(['theirs', 'ours']);
  });

  it('finds a controller untouched in another app', async () => {
    const ours = await TestApp.start(metadata(), (nest) => nest.enableVersioning(byUri));
    const other = await TestApp.start({ controllers: [CatsController] }, (nest) =>
      nest.enableVersioning(byUri),
    );
    const answer = await other.send('/v7/cats');
    await Promise.all([ours.close(), other.close()]);
    expect(answer.text).toBe('ours');
  });
});

describe('controllers that are bound to hosts', () => {
  @Controller({ path: 'cats', host: ':shop.example.test' })
  @ApiVersion('2.0')
  class HostedController {
    @Get() list(@HostParam('shop') shop: string) {
      return shop;
    }
  }

  const app = useApp(versioned({}, CatsController, HostedController));

  it('serve their hosts only', async () => {
    const answer = await app().send('/cats?api-version=2', { headers: { host: 'tom.example.test' } });
    expect([answer.text, ...(await across(app(), '/cats', 2))]).toEqual(['tom', 'ours']);
  });
});

describe('an unversioned app', () => {
  @Controller('notes')
  class NotesController {
    @Post() @Consumes('text/plain') add() {}
  }

  it('still narrows media types', async () => {
    const metadata = { imports: [shelves(undefined, [])], controllers: [NotesController] };
    const answer = await sendOnce(metadata, '/notes?api-version=x', { method: 'POST', body: {} });
    expect(outcomeOf(answer)).toBe('415 UnsupportedMediaType');
  });
});
