import { AddedIn, Property, RemovedIn, RenamedIn } from 'nestjs-versioned-odata';
import { checkContract, diffVersions, snapshotContract } from 'nestjs-versioned-odata/contract';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { shop, text, type Shop } from './shop.fixture.js';

let directory: string;
beforeEach(() => (directory = mkdtempSync(join(tmpdir(), 'contracts-'))));
afterEach(() => rmSync(directory, { recursive: true }));

async function check(after: Shop, before: Shop = {}) {
  await snapshotContract(shop(before), { directory });
  return checkContract(shop(after), { directory });
}
const messagesOf = (findings: readonly { message: string }[]) => findings.map(({ message }) => message);
const BOTH = ['1.0', '2.0'];
const ASSUMING = { versions: BOTH, assumeDefaultVersionWhenUnspecified: true };

describe('the contract check', () => {
  it.each([
    ['v4', 'v3'],
    ['v3', 'v2'],
    ['v2', 'v4'],
  ])('finds a break where the protocol changes from %s to %s', async (from, to) => {
    const [before, after] = [from, to].map((protocol) => ({ service: { protocol } }));
    expect((await check(before!, before)).breaking).toEqual([]);
    expect(messagesOf((await check(after!, before)).breaking)).toEqual([
      `The protocol changed from \`${from}\` to \`${to}\`.`,
    ]);
  });

  it.each<[Shop, string | string[], string]>([
    [
      { fields: { note: undefined } },
      '`Product.note` is removed.',
      "Keep `Product.note`, and give it `@RemovedIn('2.0')`.",
    ],
    [
      { fields: { note: undefined, remark: [text({ nullable: true })] } },
      '`Product.note` is removed.',
      "`@RenamedIn('2.0', { to: 'remark' })`",
    ],
    [
      { fields: { note: [text({ nullable: true, name: 'remark' })] } },
      '`Product.note` is renamed to `remark`.',
      "`@RenamedIn('2.0', { to: 'remark' })`",
    ],
    [
      { fields: { note: [text({ nullable: true, type: 'Edm.Int32' })] } },
      '`Product.note` changed from `Edm.String` to `Edm.Int32`.',
      "`@RemovedIn('2.0')`, and add a new one with `@AddedIn('2.0')`",
    ],
    [{ fields: { note: [text()] } }, '`Product.note` can no longer be null.', '@RemovedIn'],
    [
      { fields: { name: [text({ maxLength: 40, nullable: true })] } },
      '`Product.name` can now be null.',
      '@RemovedIn',
    ],
    [
      { fields: { name: [text({ maxLength: 9 })] } },
      '`Product.name` has the MaxLength 9, not 40.',
      '@RemovedIn',
    ],
    [
      { fields: { name: [text({ maxLength: 40, computed: true })] } },
      '`Product.name` can no longer be set.',
      '@RemovedIn',
    ],
    [
      { fields: { sku: [text()] }, versions: ['1.0', '1.1'] },
      '`Product.sku` is new and required.',
      "Give `Product.sku` `@AddedIn('1.1')`",
    ],
    [{ colours: { Red: 0 } }, 'The member `Colour.Blue` is removed.', 'Keep the enum'],
    [{ namespace: 'Shop' }, 'The namespace `Default` is renamed to `Shop`.', "apiVersion.atLeast('2.0')"],
    [
      { without: 'Makers' },
      [
        'The entity set `Makers` is removed.',
        '`Product.maker` is removed.',
        'The type `Maker` is removed.',
        expect.stringContaining('`$expand` is taken away'),
      ],
      "the class `Maker` `@RemovedIn('2.0')`",
    ],
    [{ without: 'post' }, 'No longer served: `POST Products`.', "@RemovedIn('2.0')"],
    [{ without: 'Rate' }, 'The action `Rate` on `Product` is removed.', "@RemovedIn('2.0')"],
    [
      { parameters: { count: 'Edm.Int32', size: 'Edm.Int32' } },
      'The parameter `size` of the function `Stock(count)` on `Collection(Product)` is new and required.',
      'Make it optional',
    ],
    [
      { returns: 'Edm.String' },
      'The result of the function `Stock(count)` on `Collection(Product)` changed from `Edm.Int32` to `Edm.String`.',
      '@AddedIn',
    ],
    [
      { query: { maxTop: 5 } },
      expect.stringMatching(/^`maxTop` is now 5 on `GET Products`, /),
      'a second handler',
    ],
    [
      { query: { allowedFunctions: ['round'] } },
      expect.stringContaining('`allowedFunctions` is now round'),
      'a second handler',
    ],
    [
      { query: { allowedFilterProperties: ['id', 'name', 'colour', 'maker'] } },
      '`$filter` can no longer name `note` on `GET Products`, `GET Products/$count`.',
      'a second handler',
    ],
    [
      {
        query: {
          allowedQueryOptions: [
            '$filter',
            '$search',
            '$compute',
            '$orderby',
            '$top',
            '$skip',
            '$count',
            '$select',
            '$expand',
          ],
        },
      },
      '`$apply` is taken away from `GET Products`, `GET Products/$count`.',
      "`@AddedIn('2.0')`",
    ],
    [
      { model: (builder, product) => builder.entityType(product).hasETag({ required: true }) },
      'The entity set `Products` now requires `If-Match`.',
      'apiVersion.atLeast',
    ],
  ])('fails for change %#, and says how to keep the version whole', async (after, messages, advice) => {
    const { breaking, text: printed } = await check(after);

    expect(messagesOf(breaking.filter(({ apiVersion }) => apiVersion === '1.0'))).toEqual([messages].flat());
    expect(breaking[0]!.advice).toContain(advice);
    expect(printed).toMatch(/BREAKING[^]*A released version is broken\.\n$/);
  });

  it.each<[Shop, string[]]>([
    [{}, []],
    [{ fields: { sku: [text({ nullable: true })] } }, ['`Product.sku` is new.']],
    [{ fields: { note: undefined, remark: [text({ nullable: true, name: 'note' })] } }, []],
    [{ fields: { name: [text({ maxLength: 80 })] } }, ['`Product.name` has the MaxLength 80, not 40.']],
    [{ colours: { Red: 0, Blue: 1, Green: 2 } }, ['The member `Colour.Green` is new.']],
    [
      { parameters: { count: 'Edm.Int32', size: { type: 'Edm.Int32', optional: true } } },
      [expect.stringMatching(/`size`.* is new\.$/)],
    ],
  ])('passes for change %#, and reports it', async (after, messages) => {
    const { breaking, compatible } = await check(after);

    expect([breaking, messagesOf(compatible)]).toEqual([[], messages]);
  });

  const size = 'Edm.Int32';
  const address = (filterable: boolean) => {
    class Address {
      @Property({ filterable }) city!: string;
    }
    return { fields: { origin: [Property({ type: () => Address })] } };
  };
  const relation =
    (options: object): Shop['model'] =>
    (builder, product, maker) =>
      builder.entityType(product).navigation('maker', () => maker, options);
  const makerId = [text({ type: 'Edm.Int32' })];

  it.each<[string, Shop, Shop, string]>([
    [
      'a route, beside a new property of its name',
      {},
      { without: 'post', makerFields: { Products: [text()] } },
      'No longer served: `POST Products`',
    ],
    [
      'a filter, beside a new property of its name',
      {},
      { fields: { note: [text({ nullable: true, filterable: false })] }, makerFields: { note: [text()] } },
      '`$filter` can no longer name `note`',
    ],
    [
      'a filter inside a complex value',
      address(true),
      address(false),
      '`$filter` can no longer name `origin/city`',
    ],
    [
      'a length, where there is only PATCH',
      { without: 'post', patches: true },
      { without: 'post', patches: true, fields: { name: [text({ maxLength: 9 })] } },
      'has the MaxLength 9',
    ],
    [
      'a new relation that a create needs',
      { fields: { maker: undefined } },
      { model: relation({ nullable: false }) },
      '`Product.maker` is new and required',
    ],
    [
      'a new foreign key that a create needs',
      { fields: { maker: undefined } },
      { fields: { makerId } },
      '`Product.maker` is new and required',
    ],
    [
      'a form of URL',
      {},
      { service: { routing: { keyAsSegment: false } } },
      '`routing.keyAsSegment` is switched off',
    ],
    [
      'a function that is off by default',
      { query: { allowedFunctions: ['matchesPattern'] } },
      {},
      '`matchesPattern` is taken away',
    ],
    ['the assumed version', { versioning: ASSUMING }, { versions: BOTH }, 'must now name its version'],
    [
      'the name of a type',
      {},
      { model: (builder, product) => builder.entityType(product).hasName('Item') },
      'The type `Product` is renamed to `Item`',
    ],
  ])('fails for %s', async (_, before, after, message) => {
    expect(messagesOf((await check(after, before)).breaking)).toContainEqual(
      expect.stringContaining(message),
    );
  });

  it.each<[string, Shop, Shop]>([
    [
      'parameters in another order',
      { parameters: { count: 'Edm.Int32', size } },
      { parameters: { size, count: 'Edm.Int32' } },
    ],
    [
      'a new property that cannot be filtered',
      {},
      { fields: { sku: [text({ nullable: true, filterable: false })] } },
    ],
    [
      'a computed property that nobody could set',
      { without: 'post' },
      { without: 'post', fields: { name: [text({ maxLength: 40, computed: true })] } },
    ],
    [
      'a relation for a foreign key that was there',
      { fields: { makerId, maker: undefined } },
      { fields: { makerId } },
    ],
    ['a second form of key', { service: { routing: { keyInParentheses: false } } }, {}],
    [
      'a list that allows all that was',
      {},
      { query: { allowedArithmeticOperators: ['add', 'sub', 'mul', 'div', 'mod'] } },
    ],
  ])('passes for %s', async (_, before, after) => {
    expect((await check(after, before)).breaking).toEqual([]);
  });

  it('names the release that has a change already', async () => {
    const before = { versions: BOTH, fields: { sku: [text(), AddedIn('2.0')] as never } };
    const { breaking } = await check({ versions: BOTH, fields: { sku: [text()] } }, before);

    expect(breaking).toMatchObject([
      { apiVersion: '1.0', advice: expect.stringContaining("@AddedIn('2.0')") },
    ]);
  });

  it('leads an app with no versions to its first', async () => {
    const { breaking } = await check(
      { versioning: undefined, fields: { note: undefined } },
      { versioning: undefined },
    );
    const fields = { note: [text({ nullable: true }), RemovedIn('2.0')] as never };

    expect(breaking[0]!.advice).toMatch(/assumeDefaultVersionWhenUnspecified.*@RemovedIn/);
    expect((await checkContract(shop({ versioning: ASSUMING, fields }), { directory })).breaking).toEqual([]);
    expect((await checkContract(shop({ versions: BOTH, fields }), { directory })).breaking).toHaveLength(1);
  });

  it('passes once its advice is taken, before the next version exists', async () => {
    const fields = { note: [text({ nullable: true }), RemovedIn('2.0')], sku: [text(), AddedIn('2.0')] };

    expect((await check({ fields: fields as never, newQuery: { maxTop: 5 } })).breaking).toEqual([]);
  });

  it('passes once its advice is taken', async () => {
    const fields = {
      note: [text({ nullable: true }), RemovedIn('2.0')],
      name: [text({ maxLength: 40 }), RenamedIn('2.0', { to: 'title' })],
      sku: [text(), AddedIn('2.0')],
    };
    const { breaking, compatible } = await check({
      versions: BOTH,
      fields: fields as never,
      newQuery: { maxTop: 5 },
    });

    expect(breaking).toEqual([]);
    expect(compatible).toEqual([
      { service: 'odata', apiVersion: '2.0', message: expect.stringContaining('no snapshot') },
    ]);
  });

  it('lets a read-only set gain a property that is never null', async () => {
    expect(
      (await check({ without: 'post', fields: { sku: [text()] } }, { without: 'post' })).breaking,
    ).toEqual([]);
  });

  it('lets a version with a status change', async () => {
    const { breaking, compatible } = await check(
      { versions: ['1.0-beta'], fields: { note: undefined } },
      { versions: ['1.0-beta'] },
    );

    expect([breaking, messagesOf(compatible)]).toEqual([[], ['`Product.note` is removed.']]);
  });

  it('fails for a version that is gone, whose file no snapshot deletes', async () => {
    await snapshotContract(shop({ versions: BOTH }), { directory });
    const { breaking } = await check({ versions: ['2.0'] }, { versions: ['2.0'] });

    expect(breaking).toMatchObject([
      { apiVersion: '1.0', advice: expect.stringContaining('odata.1.0.json') },
    ]);
  });
});

describe('snapshots', () => {
  it('of format 1 still open, and still guard', async () => {
    const stored = { directory: join(__dirname, 'snapshots', 'format-1') };

    expect(await checkContract(shop(), stored)).toMatchObject({ breaking: [], compatible: [] });
    expect((await checkContract(shop({ without: 'post' }), stored)).breaking).toHaveLength(1);
  });

  it('are read with a byte order mark and other line ends', async () => {
    const [file] = await snapshotContract(shop(), { directory });
    writeFileSync(file!, `\ufeff${readFileSync(file!, 'utf8').replaceAll('\n', '\r\n')}`);

    expect((await checkContract(shop(), { directory })).text).toBe('No released version is broken.\n');
  });

  it.each([
    ['<<<<<<< HEAD', 'is no contract snapshot'],
    ['{"format":1}', "its 'service' is missing"],
    ['{"format":2}', 'needs a later release'],
  ])('that hold %s are refused, and not written over', async (content, message) => {
    writeFileSync(join(directory, 'odata.1.0.json'), content);

    await expect(checkContract(shop(), { directory })).rejects.toThrow(message);
    await expect(snapshotContract(shop(), { directory })).rejects.toThrow(message);
    expect(readFileSync(join(directory, 'odata.1.0.json'), 'utf8')).toBe(content);
  });

  it('must exist for a check to pass', async () => {
    await expect(checkContract(shop(), { directory })).rejects.toThrow('There is no snapshot');
  });
});

describe('the changelog', () => {
  const fields = {
    name: [text({ maxLength: 40 }), RenamedIn('2.0', { to: 'title' })],
    sku: [text({ nullable: true }), AddedIn('2.0')],
  };
  const app = () => shop({ versions: BOTH, fields: fields as never });

  it('is Markdown', async () => {
    expect((await diffVersions(app(), '1.0', '2.0')).split('\n\n')).toEqual([
      ...[
        '# Changes from 1.0 to 2.0',
        '## `odata`',
        '### Breaking changes',
        '- `Product.name` is renamed to `title`.',
      ],
      ...['### Additions', '- `Product.sku` is new.\n'],
    ]);
  });

  it('needs versions that exist', async () => {
    await expect(diffVersions(app(), '1.0', '3.0')).rejects.toThrow("no version '3.0'. It has 1.0, 2.0.");
  });
});
