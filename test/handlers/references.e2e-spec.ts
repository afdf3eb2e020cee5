import { Body, type CanActivate, Delete, type ExecutionContext, Param, Put, UseGuards } from '@nestjs/common';
import { EnableQuery, type EntityReference, ODataController, ODataRoute } from 'nestjs-versioned-odata';
import { useApp } from '../support/test-app.js';
import { AuthorsController, BookReader, library, recording, sender, store } from './library.fixture.js';

describe('a handler of references', () => {
  const guard: CanActivate = {
    canActivate: (context: ExecutionContext) => context.switchToHttp().getRequest().params.relatedKey !== 1,
  };
  @ODataController('Books')
  class LinksController {
    @ODataRoute()
    getRefToEditor(@Param('key') key: number) {
      return key === 1 ? { id: 2 } : null;
    }

    @ODataRoute()
    createRef(@Param('navigationProperty') property: string, @Body() link: EntityReference<number>) {
      store.calls.push([property, link.key]);
    }

    @Put()
    @ODataRoute('({key})/authors/$ref')
    replace(@Body() links: EntityReference<number>[]) {
      store.calls.push(links.map(({ key }) => key));
    }

    @ODataRoute()
    @UseGuards(guard)
    deleteRef(@Param('navigationProperty') property: string, @Param('relatedKey') relatedKey?: number) {
      store.calls.push([property, relatedKey]);
    }

    @ODataRoute()
    patchBook() {
      store.calls.push(['patch']);
    }
  }
  const app = useApp(library([BookReader, AuthorsController, LinksController]));
  const send = sender(app);

  it('gives the entities, or just their keys, for a read', async () => {
    expect((await send('GET Books(1)/editor/$ref')).json['@odata.id']).toBe(`${app().origin}/Authors(2)`);
    expect((await send('GET Books(2)/editor/$ref')).status).toBe(204);
  });

  it('is given the link, or for a PUT of a collection all of them', async () => {
    await send('POST Books(1)/authors/$ref', { '@odata.id': `${app().origin}/Authors(2)` });
    await send('PUT Books(1)/authors/$ref', {
      value: [{ '@odata.id': 'Authors(2)' }, { '@odata.id': 'Authors(1)' }],
    });
    expect(store.calls).toEqual([
      ['authors', 2],
      [2, 1],
    ]);
  });

  it.each([
    '(2)/$ref',
    '/2/$ref',
    '/$ref?$id=../../Authors(2)',
    '/$ref?$id=ORIGIN/Authors(2)',
    '/$ref?id=/Authors/2',
  ])('is given the related key of authors%s', async (end) => {
    expect((await send(`DELETE Books(1)/authors${end.replace('ORIGIN', app().origin)}`)).status).toBe(204);
    expect(store.calls).toEqual([['authors', 2]]);
  });

  it.each([
    ['DELETE Books(1)/authors/$ref?$id=../../Authors(1)', undefined, 403, 'Forbidden'],
    ['DELETE Books(1)/authors/$ref', undefined, 400, 'InvalidQueryOption'],
    ['DELETE Books(1)/editor/$ref?$id=../../Authors(2)', undefined, 400, 'InvalidQueryOption'],
    ['DELETE Books(1)/authors(2)/$ref?$id=../../Authors(2)', undefined, 400, 'InvalidQueryOption'],
    ['DELETE Books(1)/authors/$ref?$id=../../Books(2)', undefined, 400, 'InvalidEntityId'],
    ['DELETE Books(1)/authors/$ref?$id=../../Authors(x)', undefined, 400, 'InvalidEntityId'],
    ['DELETE Books(1)/authors(3)/$ref', undefined, 404, 'EntityNotFound'],
    ['DELETE Books(3)/authors(2)/$ref', undefined, 404, 'EntityNotFound'],
    ['POST Books(1)/authors/$ref?$id=Authors(2)', { '@odata.id': 'Authors(2)' }, 400, 'InvalidQueryOption'],
    ['POST Books(1)/authors/$ref', { '@odata.id': 'Authors(3)' }, 400, 'InvalidReference'],
    ['PUT Books(1)/editor/$ref', { '@odata.id': 'Authors(99)' }, 400, 'InvalidReference'],
    ['PATCH Books(1)', { 'editor@odata.bind': 'Authors(3)' }, 400, 'InvalidReference'],
  ])('is not called for %s with %j', async (request, body, status, code) => {
    expect(await send(request, body)).toMatchObject({ status, json: { error: { code } } });
    expect(store.calls).toEqual([]);
  });
});

describe('a template that ends in the $ref of a collection', () => {
  const withParams = (...params: string[]) =>
    sender(
      useApp(
        library([
          BookReader,
          recording('Books', { unlink: [Delete(), ODataRoute('({key})/authors/$ref'), ...params] }),
        ]),
      ),
    );
  const [one, all] = [withParams('relatedKey'), withParams()];

  it('takes $id if its handler takes the related key', async () => {
    expect((await one('DELETE Books(1)/authors/$ref?$id=../../Authors(2)')).status).toBe(204);
    expect(store.calls).toEqual([['unlink', 2]]);
  });

  it('otherwise removes all references, and is never asked to remove one', async () => {
    expect((await all('DELETE Books(1)/authors/$ref?$id=../../Authors(2)')).status).toBe(405);
    expect((await all('DELETE Books(1)/authors/$ref')).status).toBe(204);
    expect(store.calls).toEqual([['unlink']]);
  });
});

describe("a write whose path leads into another set passes that set's guards", () => {
  const authors = recording('Authors', { get: [EnableQuery(), UseGuards({ canActivate: () => false })] });
  const books = recording('Books', { postToAuthors: [], deleteRefToEditor: [] });
  const send = sender(useApp(library([BookReader, authors, books])));

  it.each(['POST Books(1)/authors', 'DELETE Books(1)/editor/$ref'])('%s', async (request) => {
    expect((await send(request, { id: 5, name: 'x' })).status).toBe(403);
    expect(store.calls).toEqual([]);
  });
});
