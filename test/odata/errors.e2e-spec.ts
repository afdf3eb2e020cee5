import { Controller, Get, Logger } from '@nestjs/common';
import { EnableQuery, ODataController } from 'nestjs-versioned-odata';
import { isFastify } from '../support/platform.js';
import { useApp } from '../support/test-app.js';
import { PRODUCTS, shop } from './shop.fixture.js';

@ODataController()
class ProductsController {
  @EnableQuery()
  get() {
    return PRODUCTS;
  }
}

@ODataController()
class ReviewsController {
  @EnableQuery()
  get() {
    throw new Error('SELECT secret FROM vault');
  }
}

@ODataController()
class MakersController {
  @EnableQuery()
  get() {
    return [{ code: 'a', country: 5 }];
  }

  @EnableQuery()
  getMaker() {
    return { id: 1 };
  }
}

@Controller('odata')
class StatusController {
  @Get('status')
  status() {
    return 'up';
  }
}

const app = useApp(shop([ProductsController, ReviewsController, MakersController, StatusController]));

describe('bad input', () => {
  it('is named with its place and the way out', async () => {
    const { json, headers } = await app().send("/odata/Products?$filter=id gt 0 and nmae eq 'x'");
    expect(json).toEqual({
      error: {
        code: 'UnknownProperty',
        message: "Unknown property 'nmae' on Product at position 12 of $filter. Did you mean 'name'?",
        target: '$filter',
      },
    });
    expect(headers).toMatchObject({ 'odata-version': '4.0', 'content-language': 'en' });
  });

  it.each([
    ['Prodcts', 404, 'ResourceNotFound', "Did you mean 'Products'?"],
    [
      'Products(1)/prize',
      404,
      'ResourceNotFound',
      "Unknown property 'prize' on Product at position 12 of the path",
    ],
    ['Products/name', 404, 'ResourceNotFound', "'name' is not a key of Product"],
    ["Products('1')", 400, 'InvalidKey', 'is not a valid Edm.Int32'],
    ['Products(99999999999)', 400, 'InvalidKey', 'is not a valid Edm.Int32'],
    ['Products(1', 400, 'InvalidSyntax', 'of the path'],
    ['Products(1)/$count', 400, 'InvalidPath', '$count can only follow a collection'],
    ['Products(1)/$value', 400, 'InvalidPath', '$value can only follow a primitive property'],
    ['Products?$filter=price gt', 400, 'InvalidSyntax', 'position 8 of $filter'],
    ['Products?$filter=name gt 5', 400, 'TypeMismatch', 'position 5 of $filter'],
    ['Products?$filter=name', 400, 'TypeMismatch', 'needs a Boolean'],
    ["Products?$filter=contians(name,'a')", 400, 'UnknownFunction', "'contians'"],
    ['Products?$expand=reviews($filter=nope eq 1)', 400, 'UnknownProperty', 'position 16 of $expand'],
    ['Products?$expand=name', 400, 'InvalidQueryOption', 'not a navigation property'],
    ['Products?$fliter=true', 400, 'UnknownQueryOption', '$fliter'],
    ['Products?$top=1&$top=2', 400, 'InvalidQueryOption', '$top'],
    ['Products?$top=-1', 400, 'InvalidQueryOption', '$top'],
    ['Products(1)?$top=1', 400, 'InvalidQueryOption', '$top does not apply to a single value'],
    ['Products(1)?$filter=true', 400, 'InvalidQueryOption', '$filter does not apply'],
    ['Products/$count?$select=id', 400, 'InvalidQueryOption', '$select does not apply to a count'],
    ['Products?$skiptoken=forged', 400, 'InvalidSkipToken', 'next link'],
    [`Products?$filter=${'('.repeat(101)}true${')'.repeat(101)}`, 400, 'LimitExceeded', 'maxSyntaxDepth'],
    ['$metadata?$filter=true', 400, 'NotAllowed', '$filter'],
    ['?$top=1', 400, 'NotAllowed', '$top'],
    ['Products?$format=xml', 406, 'NotAcceptable', 'application/json'],
    ['$batch', 405, 'MethodNotAllowed', 'POST'],
    ['$crossjoin(Products,Reviews)', 501, 'NotImplemented', '$crossjoin'],
    ['$metadata?$format=atom', 406, 'NotAcceptable', 'application/xml or application/json'],
    ['Products?$deltatoken=1', 501, 'NotImplemented', '$deltatoken'],
  ])('%s gives %d %s', async (path, status, code, part) => {
    const answer = await app().send(`/odata/${path}`);
    expect([answer.status, answer.json.error.code]).toEqual([status, code]);
    expect(answer.json.error.message).toContain(part);
  });

  it('a path that is not UTF-8 gives 400', async () => {
    const { status, json } = await app().send('/odata/Products(%FF)');
    // Fastify's router answers this before any hook runs.
    const error = { code: 'InvalidSyntax', message: expect.stringContaining('of the path') };
    expect([status, json]).toMatchObject([400, isFastify ? { code: 'FST_ERR_BAD_URL' } : { error }]);
  });

  it.each([
    [{ accept: 'application/xml' }, 406],
    [{ 'odata-maxversion': '3.0' }, 406],
    [{ 'odata-maxversion': 'x' }, 400],
    [{ host: 'a"><b' }, 400],
  ])('in the headers %j gives %d', async (headers, status) => {
    expect(await app().send('/odata/Products', { headers })).toMatchObject({ status, json: { error: {} } });
  });

  it.each([
    ['POST', 'Products'],
    ['DELETE', 'Products(1)'],
    ['PUT', '$metadata'],
  ])('%s %s is not allowed', async (method, path) => {
    const { status, json, headers } = await app().send(`/odata/${path}`, { method });
    expect([status, json.error.code, headers.allow]).toEqual([
      405,
      'MethodNotAllowed',
      expect.stringContaining('GET'),
    ]);
  });
});

describe("the app's own faults", () => {
  it.each([
    ['Reviews', 'SELECT secret'],
    ["Makers('a')", 'MakersController.getMaker returned an object without the key Maker.code'],
    ['Makers', 'Maker.country holds a number that is no Edm.String'],
  ])('in %s are logged, and the caller learns nothing of them', async (path, logged) => {
    const log = jest.spyOn(Logger.prototype, 'error').mockImplementation(() => undefined);
    const { status, json } = await app().send(`/odata/${path}`);
    expect([status, json]).toEqual([
      500,
      { error: { code: 'InternalServerError', message: 'Internal server error' } },
    ]);
    expect(String(log.mock.calls[0]?.[0])).toContain(logged);
    log.mockRestore();
  });
});

it("leaves other paths to the app's own routes and errors", async () => {
  expect((await app().send('/odata/status')).text).toBe('up');
  expect((await app().send('/elsewhere')).json).toMatchObject({ statusCode: 404 });
});
