import {
  Controller,
  Get,
  Module,
  Next,
  RequestMethod,
  UnauthorizedException,
  type MiddlewareConsumer,
} from '@nestjs/common';
import type { NextFunction, Request, Response } from 'express';
import { ApiVersion } from 'nestjs-versioned-odata/versioning';
import { isFastify, WILDCARD } from '../support/platform.js';
import { useApp } from '../support/test-app.js';
import { ShelfController, shelves } from './shelf.fixture.js';

@ShelfController()
class AdminController {
  list() {}
  one() {}
}

@ShelfController()
class CarsController {
  one() {}
}

@ShelfController()
class VaultController {
  one() {}
}

@Controller('cats')
@ApiVersion('1.0')
class CatsController {
  @Get('passed') passed(@Next() next: NextFunction) {
    next();
  }
  @Get(':id') one() {}
}

@Controller('cats')
@ApiVersion('2.0')
class Cats2Controller {
  @Get(':id') one() {}
  @Get(':id{/:part}/toys') toys() {}
}

@Controller('cats')
class UnversionedController {
  @Get(WILDCARD) rest() {}
}

const note = (name: string) => (request: Request, response: Response, next: NextFunction) => {
  response.appendHeader('ran', name.replace(':id', String(request.params?.id)));
  next();
};

const rewriteUrl = ({ url }: Request) => url.replace('/shelf/Cars/old', '/shelf/Admin(1)');

const sourced = [AdminController, CarsController, VaultController];

@Module({
  imports: [shelves(undefined, sourced, { prefixes: ['shelf', 'portal'] })],
  controllers: [...sourced, CatsController, Cats2Controller, UnversionedController],
})
class AppModule {
  configure(consumer: MiddlewareConsumer) {
    const rewrite = (request: Request, _response: Response, next: NextFunction) => {
      request.url = rewriteUrl(request);
      next();
    };
    const refuse = () => {
      throw new UnauthorizedException();
    };
    consumer.apply(rewrite).forRoutes('/');
    consumer.apply(note('prefix')).forRoutes('shelf/Admin');
    consumer.apply(note('wildcard')).forRoutes('shelf/Admin/*rest');
    consumer.apply(note('list'), note('second')).forRoutes('shelf/Admin', 'shelf/Admin/*rest');
    consumer.apply(note('controller')).forRoutes(AdminController);
    consumer.apply(note('post')).forRoutes({ path: 'shelf/Admin/:id', method: RequestMethod.POST });
    consumer.apply(note('car :id')).forRoutes('shelf/Cars/:id');
    consumer.apply(note('portal')).exclude('portal/Cars/1').forRoutes('portal');
    consumer.apply(refuse).forRoutes('shelf/Vault');
    consumer.apply(note('cats 1')).forRoutes(CatsController);
    consumer.apply(note('cats 2')).forRoutes(Cats2Controller);
    consumer.apply(note('unversioned')).forRoutes(UnversionedController);
  }
}

describe('middleware', () => {
  // Fastify undoes what middleware does to the URL, and has this instead.
  const app = useApp(AppModule, undefined, { fastify: { rewriteUrl } });
  const ran = async (path: string, version = 1) => {
    const { status, headers } = await app().send(`${path}?api-version=${version}`);
    expect(status).toBe(200);
    return headers.ran;
  };

  it.each(['Admin/1', 'Admin(1)', 'Admin%281%29', '%41dmin/1', 'Admin(a/b)', 'Admin(1)/faulty', 'Cars/old'])(
    'runs once, in order, for %s',
    async (path) => {
      expect(await ran(`/shelf/${path}`)).toBe('prefix, wildcard, list, second, controller');
    },
  );

  it('gets the parameters of the path that it is bound to', async () => {
    expect(await ran('/shelf/Cars(a/b)')).toBe('car a/b');
    // Fastify gives none to middleware whose path it has matched itself.
    expect(await ran('/shelf/Cars/7')).toBe(isFastify ? 'car undefined' : 'car 7');
  });

  it('keeps to its own prefix when a handler is mounted under several', async () => {
    expect(await ran('/portal/Admin(1)')).toBe('controller, portal');
  });

  it('is excluded only for the spelling that was excluded', async () => {
    expect(await ran('/portal/Cars/1')).toBeUndefined();
    expect(await ran('/portal/Cars(1)')).toBe('portal');
  });

  it("throws in the source's error format", async () => {
    const { status, json } = await app().send('/shelf/Vault(1)?api-version=1');
    expect([status, json.error.code]).toEqual([401, 'Unauthorized']);
  });

  it("does not run for another version's controller on the same path", async () => {
    expect(await ran('/cats/7', 1)).toBe('cats 1, unversioned');
    expect(await ran('/cats/7', 2)).toBe('cats 2, unversioned');
  });

  it('has run for an unversioned controller to which a handler passes the request', async () => {
    expect(await ran('/cats/passed')).toBe('cats 1, unversioned');
  });
});
