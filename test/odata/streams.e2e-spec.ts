import { Readable } from 'node:stream';
import { Param, StreamableFile } from '@nestjs/common';
import { ODataController, ODataRoute } from 'nestjs-versioned-odata';
import { arrayController, serviceWith } from '../query/service.fixture.js';
import { useApp } from '../support/test-app.js';
import { depotData, depotModel } from './depot.fixture.js';

describe('reading streams', () => {
  const { pictures, cars } = depotData();
  const app = useApp(
    serviceWith([arrayController('Pictures', pictures), arrayController('Cars', cars)], {
      model: depotModel,
    }),
  );
  const send = (url: string, headers = {}) => app().send(`/odata/${url}`, { headers });

  it.each([
    ['Pictures(1)/$value', 'image/png', 'PNG'],
    ['Pictures/1/caption', 'text/plain', 'A cat'],
    ['Pictures(1)/caption/$value', 'text/plain', 'A cat'],
    ['Pictures(3)/caption', 'application/json', '{"a":1}'],
    ['Pictures(3)/$value', 'application/octet-stream', ''],
    ['Pictures(1)/icon/$value', 'image/svg+xml', '<svg/>'],
  ])('gives %s as %s', async (url, type, bytes) => {
    const { status, headers, text } = await send(url, { accept: 'application/json' });
    expect([status, headers['content-type'], text]).toEqual([200, type, bytes]);
  });

  it('keeps what could hold a script from running in a browser', async () => {
    expect((await send('Pictures(1)/icon/$value')).headers).toMatchObject({
      'content-security-policy': 'sandbox',
      'x-content-type-options': 'nosniff',
    });
  });

  it.each([
    ['Pictures(2)/$value', 204],
    ['Pictures(2)/caption', 204],
    ['Pictures(9)/$value', 404],
    ['Pictures(1)/bytes', 404],
    ['Pictures?$select=type', 400],
    ['Pictures/$value', 400],
    ['Cars/a/b/$value', 400],
    ['Cars?$expand=$value', 400],
    ['Pictures(1)/caption/name', 400],
    ['Pictures(1)/$value?$select=name', 400],
    ['Pictures?$filter=caption eq null', 501],
  ])('answers %s with %i', async (url, status) => {
    expect((await send(url)).status).toBe(status);
  });

  it('shows the media type of an entity, and no bytes', async () => {
    expect((await send('Pictures?$top=1')).json.value).toEqual([
      { '@odata.mediaContentType': 'image/png', id: 1, name: 'cat', icon: 'PHN2Zy8-' },
    ]);
  });

  it('links to a selected stream, and to all under full metadata', async () => {
    const url = `${app().origin}/odata/Pictures(1)`;
    const caption = {
      'caption@odata.mediaReadLink': `${url}/caption`,
      'caption@odata.mediaContentType': 'text/plain',
    };
    expect((await send('Pictures(1)?$select=caption')).json).toMatchObject({
      '@odata.context': expect.stringMatching(/#Pictures\(caption\)\/\$entity$/),
      ...caption,
    });
    expect(
      (await send('Pictures(1)', { accept: 'application/json;odata.metadata=full' })).json,
    ).toMatchObject({
      '@odata.mediaReadLink': `${url}/$value`,
      '@odata.mediaEditLink': `${url}/$value`,
      ...caption,
    });
  });

  it('expands streams as text, JSON or base64url', async () => {
    const { value } = (await send('Pictures?$expand=caption,$value')).json;
    expect(value.map((picture: any) => [picture.caption, picture.$value])).toEqual([
      ['A cat', 'UE5H'],
      [null, null],
      [{ a: 1 }, ''],
    ]);
  });
});

describe("an app's own handler for a stream", () => {
  const RESULTS = [
    () => Buffer.from('bytes'),
    () => Readable.from([Buffer.from('by'), Buffer.from('tes')]),
    () => new StreamableFile(Buffer.from('bytes'), { type: 'image/gif' }),
    () => null,
  ];
  @ODataController('Pictures')
  class PicturesController {
    @ODataRoute('({key})/$value') getMedia(@Param('key') key: number) {
      return RESULTS[key]?.();
    }
  }
  const app = useApp(serviceWith([PicturesController], { model: depotModel }));

  it.each([
    [0, 200, 'application/octet-stream'],
    [1, 200, 'application/octet-stream'],
    [2, 200, 'image/gif'],
    [3, 204, undefined],
  ])('gives result %i', async (key, status, type) => {
    const answer = await app().send(`/odata/Pictures(${key})/$value`);
    expect([answer.status, answer.headers['content-type'], answer.text]).toEqual([
      status,
      type,
      type ? 'bytes' : '',
    ]);
  });

  it('gives 404 for nothing', async () => {
    expect((await app().send('/odata/Pictures(9)/$value')).status).toBe(404);
  });
});
