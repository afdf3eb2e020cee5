import { Body, ConflictException } from '@nestjs/common';
import {
  Key,
  type ModelBuilder,
  ODataController,
  ODataModule,
  ODataRoute,
  Property,
} from 'nestjs-versioned-odata';
import { answersIn, type Items, multipartBatch, post } from '../support/batches.js';
import { useApp } from '../support/test-app.js';

class Tag {
  @Key() id!: number;
  @Property({ maxLength: 5 }) name!: string;
}

@ODataController()
class TagsController {
  @ODataRoute()
  post(@Body() tag: Tag) {
    if (tag.name === 'taken') throw new ConflictException('That name is taken.');
    return tag;
  }
}

const CONTENT_ID = '@Org.OData.Core.V1.ContentID';
const model = (builder: ModelBuilder) => builder.entitySet('Tags', Tag);
const tag = (name: string, id?: string, accept = 'application/json') => ({
  ...post('Tags', { id: 1, name }, id),
  headers: { accept },
});

describe('the error of a change set', () => {
  const app = useApp({
    imports: [
      ODataModule.forRoot({
        services: [
          { routePrefix: 'v4', model, transaction: 'none' },
          { routePrefix: 'v2', model, transaction: 'none', protocol: 'v2' },
        ],
      }),
    ],
    controllers: [TagsController],
  });
  async function bodyOf(prefix: string, items: Items) {
    const { text } = await app().send(`/${prefix}/$batch`, multipartBatch(items));
    return answersIn({ status: 200, text })[0]!.body;
  }

  it('names the request that failed, also in each detail', async () => {
    const { error } = await bodyOf('v4', [[tag('fine', '0.0'), tag('too long', '1.0')]]);
    expect(error).toMatchObject({
      target: 'name',
      [CONTENT_ID]: '1.0',
      details: [{ target: 'name', [CONTENT_ID]: '1.0' }],
    });
  });

  it("names it in a handler's own exception", async () => {
    expect(await bodyOf('v4', [[tag('fine', 'a'), tag('taken', 'b')]])).toEqual({
      error: { code: 'Conflict', message: 'That name is taken.', [CONTENT_ID]: 'b' },
    });
  });

  it.each([
    [
      'too long',
      [
        { code: 'InvalidBody', target: 'name' },
        { code: 'OutOfRange', target: 'name' },
      ],
    ],
    ['taken', [{ code: 'Conflict', message: 'That name is taken.' }]],
  ])("names it in the details of OData 2, for the name '%s'", async (name, details) => {
    const { error } = await bodyOf('v2', [[tag('fine', 'a'), tag(name, 'b')]]);
    expect(error.innererror.errordetails).toMatchObject(
      details.map((detail) => ({ ...detail, ContentID: 'b' })),
    );
  });

  it('names it in XML', async () => {
    const body = await bodyOf('v2', [[tag('fine', 'a'), tag('taken', 'b', 'application/xml')]]);
    expect(body).toMatch(/<errordetail>.*<ContentID>b<\/ContentID>.*<\/errordetail>/);
  });

  it.each<[string, Items]>([
    ['has no id', [[tag('fine'), tag('taken')]]],
    ['stands alone', [tag('taken', 'a')]],
  ])('is the usual one where the request %s', async (_, items) => {
    expect(await bodyOf('v4', items)).toEqual({
      error: { code: 'Conflict', message: 'That name is taken.' },
    });
  });
});
