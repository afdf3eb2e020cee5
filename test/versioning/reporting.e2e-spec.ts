import { Controller, Get, Header, NotFoundException, Res } from '@nestjs/common';
import type { Response } from 'express';
import {
  AdvertiseApiVersions,
  ApiVersion,
  ApiVersionReaders,
  ControllerName,
  ReportApiVersions,
} from 'nestjs-versioned-odata/versioning';
import { useApp } from '../support/test-app.js';
import { sendOnce, versioned } from './versioned-app.fixture.js';

@Controller('people')
@ApiVersion('0.9', '1.0', { deprecated: true })
class PeopleController {
  @Get() @Header('Vary', 'Cookie') @Header('Link', '</next>; rel="next"') list() {
    return {};
  }
  @Get('missing') @ReportApiVersions() missing() {
    throw new NotFoundException();
  }
  @Get('raw') raw(@Res() response: Response) {
    response.send('raw');
  }
}

@Controller('people2')
@ApiVersion('10', '1.0')
@AdvertiseApiVersions('2.0')
class People2Controller {
  @Get() list() {}
}

@Controller('persons')
@ControllerName('PEOPLE')
@ApiVersion('3.0')
class PersonsController {
  @Get() list() {}
}

@Controller('pets')
@ApiVersion('0.9', '1.0')
class PetsController {
  @Get() list() {}
}

const controllers = [PeopleController, People2Controller, PersonsController, PetsController];

describe('the version lists', () => {
  const app = useApp(versioned({ reportApiVersions: true }, ...controllers));
  const lists = { 'api-supported-versions': '1.0, 2.0, 3.0, 10', 'api-deprecated-versions': '0.9' };

  it.each([
    '/people?api-version=1',
    '/people/raw?api-version=1',
    '/people/missing?api-version=1',
    '/people',
    '/people?api-version=x',
    '/people?api-version=2',
  ])('are those of the whole API on %s', async (path) => {
    expect((await app().send(path)).headers).toMatchObject(lists);
  });

  it('are left out when empty', async () => {
    const { headers } = await app().send('/pets?api-version=1');
    expect([headers['api-supported-versions'], headers['api-deprecated-versions']]).toEqual([
      '0.9, 1.0',
      undefined,
    ]);
  });

  it('are sent only where reporting is on', async () => {
    const supported = async (path: string) =>
      (await sendOnce(versioned({}, PeopleController, People2Controller), path)).headers[
        'api-supported-versions'
      ];
    expect(await supported('/people?api-version=1')).toBeUndefined();
    expect(await supported('/people/missing?api-version=1')).toBe('1.0, 2.0, 10');
  });

  it('follow the naming mode, the listed deprecations and the header names', async () => {
    const options = {
      reportApiVersions: true,
      versions: ['0.9', '1.0', { version: '10.0', deprecated: true }],
      controllerNaming: 'keepDigits' as const,
      supportedVersionsHeader: 'x-live',
      deprecatedVersionsHeader: 'x-old',
    };
    const metadata = versioned(options, PeopleController, People2Controller);
    const { headers } = await sendOnce(metadata, '/people2?api-version=1');
    expect(headers).toMatchObject({ 'x-live': '1.0, 2.0', 'x-old': '10.0' });
  });
});

describe('policies', () => {
  const links = [
    'docs/end',
    { url: 'https://example.test/a b', title: 'The "end"', type: 'text/html', hreflang: ['en', 'de'] },
  ];
  const policies = [
    { version: '0.9', sunset: { date: '2031-01-01' }, deprecation: { date: '2030-06-01' } },
    { api: 'people', sunset: { date: '2030-01-01' } },
    {
      api: 'People',
      version: '1',
      sunset: { date: new Date('2020-04-01'), links },
      deprecation: { date: '2020-01-01', links: [{ url: '/why', title: "Déjà'\n" }] },
    },
  ];
  const app = useApp(versioned({ reportApiVersions: true, policies }, ...controllers), (nest) =>
    nest.enableCors({ exposedHeaders: ['X-Own', 'link'] }),
  );

  it('announce, and a version past its sunset is still served', async () => {
    const { status, headers } = await app().send('/people?api-version=1');
    expect([status, headers.sunset, headers.deprecation]).toEqual([
      200,
      'Wed, 01 Apr 2020 00:00:00 GMT',
      '@1577836800',
    ]);
    expect(String(headers.link).split(', ')).toEqual([
      '</next>; rel="next"',
      '</docs/end>; rel="sunset"',
      String.raw`<https://example.test/a%20b>; rel="sunset"; hreflang="en"; hreflang="de"; title="The \"end\""; type="text/html"`,
      `</why>; rel="deprecation"; title*=UTF-8''D%C3%A9j%C3%A0%27%0A`,
    ]);
  });

  it('are found by name before version, and a deprecation after the sunset is not sent', async () => {
    const { headers } = await app().send('/people?api-version=0.9');
    expect([headers.sunset, headers.deprecation]).toEqual(['Tue, 01 Jan 2030 00:00:00 GMT', undefined]);
    expect((await app().send('/pets?api-version=0.9')).headers.sunset).toBe('Wed, 01 Jan 2031 00:00:00 GMT');
    expect((await app().send('/pets?api-version=1')).headers.sunset).toBeUndefined();
  });

  it('are exposed to CORS callers, beside what the app exposes', async () => {
    expect((await app().send('/people?api-version=1')).headers['access-control-expose-headers']).toBe(
      'X-Own, link, api-deprecated-versions, api-supported-versions, Sunset, Deprecation',
    );
  });
});

describe('an answer whose version a header could choose', () => {
  const { combine, query, header, mediaTypeParameter } = ApiVersionReaders;
  const app = useApp(
    versioned({ reader: combine(query(), header('X-Version'), mediaTypeParameter()) }, ...controllers),
  );

  it('adds to Vary, on errors too', async () => {
    expect((await app().send('/people?api-version=1')).headers.vary).toBe(
      'Cookie, X-Version, Accept, Content-Type',
    );
    expect((await app().send('/people')).headers.vary).toBe('X-Version, Accept, Content-Type');
  });

  it('adds to Vary when an unversioned handler answers for want of a version', async () => {
    @Controller('people')
    class UnversionedController {
      @Get() list() {
        return 'unversioned';
      }
    }
    const options = {
      reader: header('X-Version'),
      controllerFilter: (type: unknown) => type !== UnversionedController,
    };
    const { text, headers } = await sendOnce(
      versioned(options, PeopleController, UnversionedController),
      '/people',
    );
    expect([text, headers.vary]).toEqual(['unversioned', 'X-Version']);
  });

  it('repeats the media type parameter', async () => {
    const { headers } = await app().send('/people', { headers: { accept: 'application/json;v=1.0' } });
    expect(headers['content-type']).toBe('application/json; charset=utf-8; v=1.0');
  });
});

describe('headers that a handler gives to writeHead', () => {
  const own = { Vary: 'Cookie', Link: '</2>; rel="next"', 'Set-Cookie': ['a=1', 'b=2'] };
  const list = ['Vary', own.Vary, 'Link', own.Link, 'Set-Cookie', 'a=1', 'Set-Cookie', 'b=2'];

  @Controller('raw')
  class RawController {
    @Get('object') object(@Res() response: any) {
      (response.raw ?? response).writeHead(200, own).end();
    }

    @Get('list') list(@Res() response: any) {
      (response.raw ?? response).writeHead(200, 'Fine', list).end();
    }
  }

  const policies = [{ version: '1.0', sunset: { date: '2030-01-01T09:00:00+02:00', links: ['/end'] } }];
  const reader = ApiVersionReaders.header('x-version');
  const app = useApp(versioned({ reader, policies, reportApiVersions: true }, RawController));

  it.each(['object', 'list'])('are joined by ours, given as %s', async (form) => {
    expect((await app().send(`/raw/${form}`, { headers: { 'x-version': '1' } })).headers).toMatchObject({
      vary: 'Cookie, x-version',
      link: '</2>; rel="next", </end>; rel="sunset"',
      sunset: 'Tue, 01 Jan 2030 07:00:00 GMT',
      'set-cookie': ['a=1', 'b=2'],
    });
  });
});
