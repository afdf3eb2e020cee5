import { Catch, Controller, Get, NotFoundException, type ArgumentsHost } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import {
  ApiException,
  ApiVersionId,
  apiVersionOf,
  type ApiVersioningOptions,
} from 'nestjs-versioned-odata/versioning';
import { useApp } from '../support/test-app.js';
import { across, sendOnce, versioned } from './versioned-app.fixture.js';

@Controller('cats')
class CatsController {
  @Get() list() {
    throw new ApiException({ status: 409, code: 'Asleep', message: 'The cats are asleep.' });
  }
  @Get('lost') lost() {
    throw new NotFoundException();
  }
}

const cats = (options: ApiVersioningOptions = {}) =>
  versioned({ versions: ['1.0', '2.0', '3.0'], ...options }, CatsController);

describe('an error on a plain route', () => {
  const app = useApp(cats());

  it.each([
    ['', 'Unspecified', 'ApiVersionUnspecified', "Name one in the query parameter 'api-version'."],
    ['?api-version=<x>&a=b', 'Invalid', 'InvalidApiVersion', "'<x>', sent to '/cats', is not a valid"],
    ['?api-version=9', 'Unsupported', 'UnsupportedApiVersion', "'/cats' does not support API version '9'"],
    ['?api-version=1&api-version=2', 'Ambiguous', 'AmbiguousApiVersion', "versions: '1', '2'."],
  ])('is Problem Details for %j', async (query, kind, code, detail) => {
    const { json, headers } = await app().send(`/cats${query}`);
    expect(headers['content-type']).toBe('application/problem+json; charset=utf-8');
    expect(json).toEqual({
      type: `https://docs.api-versioning.org/problems#${kind.toLowerCase()}`,
      title: `${kind} API version`,
      status: 400,
      detail: expect.stringContaining(detail),
      code,
    });
  });

  it('is never as large as the request', async () => {
    expect((await app().send(`/cats?api-version=${'x'.repeat(5000)}`)).text.length).toBeLessThan(400);
  });

  it("is Problem Details for a handler's ApiException", async () => {
    expect((await app().send('/cats?api-version=1')).json).toEqual({
      type: 'about:blank',
      title: 'Conflict',
      status: 409,
      detail: 'The cats are asleep.',
      code: 'Asleep',
    });
  });

  it("keeps Nest's body for Nest's exceptions", async () => {
    expect((await app().send('/cats/lost?api-version=1')).json).toEqual({
      statusCode: 404,
      message: 'Not Found',
    });
  });
});

describe('the error format', () => {
  const isErrorObject = async (errorFormat: ApiVersioningOptions['errorFormat'], query: string) =>
    'error' in (await sendOnce(cats({ errorFormat }), `/cats?${query}`)).json;

  it('may be one for all', async () => {
    expect(await isErrorObject('errorObject', '')).toBe(true);
  });

  it('may change from a version on', async () => {
    const formats = { '3.0': 'problemDetails', '1.0': 'errorObject' } as const;
    expect(await isErrorObject(formats, 'api-version=2')).toBe(true);
    expect(await isErrorObject(formats, 'api-version=9')).toBe(false);
  });

  it('may be chosen by a function', async () => {
    const choose: ApiVersioningOptions['errorFormat'] = ({ request }) =>
      request.url.includes('old') ? 'errorObject' : undefined;
    expect([await isErrorObject(choose, 'old'), await isErrorObject(choose, 'new')]).toEqual([true, false]);
  });
});

describe('the hook for error bodies', () => {
  const bodyWith = async (customizeErrorBody: ApiVersioningOptions['customizeErrorBody']) =>
    (await sendOnce(cats({ customizeErrorBody }), '/cats?api-version=9')).json;

  it('may edit the body', async () => {
    expect(await bodyWith((body, { version }) => void (body.asked = version))).toMatchObject({
      status: 400,
      asked: '9',
    });
  });

  it('may replace it', async () => {
    expect(await bodyWith((_body, { error }) => ({ oops: error.code }))).toEqual({
      oops: 'UnsupportedApiVersion',
    });
  });

  it('leaves the usual body if it fails', async () => {
    expect(await bodyWith(() => JSON.parse('{'))).toMatchObject({ code: 'UnsupportedApiVersion' });
    expect(await bodyWith(() => Promise.reject(new Error()))).toMatchObject({
      code: 'UnsupportedApiVersion',
    });
  });
});

describe('a global exception filter', () => {
  @Catch(ApiException)
  class OwnFilter {
    catch(exception: ApiException, host: ArgumentsHost) {
      const [request, response] = host.getArgs();
      response.status(exception.getStatus()).send({ code: exception.code, ...apiVersionOf(request) });
    }
  }

  const metadata = {
    ...cats({ reportApiVersions: true }),
    providers: [{ provide: APP_FILTER, useClass: OwnFilter }],
  };

  it.each([
    ['09', 'GET', { code: 'UnsupportedApiVersion', version: '9', text: '09' }],
    ['nine', 'GET', { code: 'InvalidApiVersion', text: 'nine' }],
    ['2', 'PUT', { code: 'MethodNotAllowed', version: '2.0', text: '2' }],
  ])('sees the very first request, for version %s and %s', async (text, method, body) => {
    const { json, headers } = await sendOnce(metadata, `/cats?api-version=${text}`, { method });
    expect([json, headers['api-supported-versions']]).toEqual([body, '1.0, 2.0, 3.0']);
  });
});

describe('a parser that looks names up in an object', () => {
  @Controller('named')
  class NamedController {
    @Get() get() {
      return 'served';
    }
  }

  const names: Record<string, ApiVersionId> = { first: ApiVersionId.parse('1.0') };
  const parser = { parse: (text: string) => names[text] };
  const app = useApp(versioned({ versions: ['first'], parser }, NamedController));

  it('finds no version in what every object has', async () => {
    expect(await across(app(), '/named', 'first', 'constructor', '__proto__')).toEqual([
      'served',
      '400 InvalidApiVersion',
      '400 InvalidApiVersion',
    ]);
  });
});
