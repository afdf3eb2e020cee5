import { DocumentBuilder } from '@nestjs/swagger';
import {
  Key,
  Navigation,
  ODataModule,
  Property,
  StreamProperty,
  type ModelBuilder,
} from 'nestjs-versioned-odata';
import { createVersionedDocuments } from 'nestjs-versioned-odata/openapi';
import { validateXML } from 'xmllint-wasm';
import { describeWithReferenceData, readReferenceData } from '../support/reference-data.js';
import { startUpError, TestApp } from '../support/test-app.js';
import { OLD, useServices } from './services.fixture.js';
import { all, attributesAt, one, rootOf } from './xml.fixture.js';

const { app, expecting } = useServices();
const metadata = (protocol: string) =>
  expecting(200, `GET ${protocol}/$metadata`, undefined, { accept: 'application/json' });
const schemaOf = async (protocol: string) =>
  one(rootOf(await metadata(protocol)), 'edmx:DataServices/Schema');

async function named(protocol: string, path: string, name: string) {
  return all(await schemaOf(protocol), path).filter(({ attributes }) => attributes.Name === name);
}

describe.each(OLD)('$metadata in %s', (protocol) => {
  it('is EDMX 1.0, whatever the client accepts', async () => {
    const root = rootOf(await metadata(protocol));
    expect({ ...root.attributes }).toEqual({
      Version: '1.0',
      'xmlns:edmx': 'http://schemas.microsoft.com/ado/2007/06/edmx',
    });
    expect(one(root, '*').attributes['m:DataServiceVersion']).toBe(`${protocol[1]}.0`);
    expect(one(root, '*/Schema').attributes.xmlns).toBe(
      `http://schemas.microsoft.com/ado/${protocol === 'v2' ? '2008/09' : '2009/11'}/edm`,
    );
  });

  it('maps the types that it lacks', async () => {
    const [product] = await named(protocol, 'EntityType', 'Product');
    expect(
      Object.fromEntries(attributesAt(product!, 'Property').map((each) => [each.Name, each])),
    ).toMatchObject({
      ID: { Type: 'Edm.Guid', Nullable: 'false', 'annotation:StoreGeneratedPattern': 'Identity' },
      CreatedAt: { Type: 'Edm.DateTime' },
      ReleaseDate: { Type: 'Edm.DateTime' },
      OpenTime: { Type: 'Edm.Time' },
      Offset: { Type: 'Edm.Time' },
      Status: { Type: 'Edm.String', DefaultValue: 'None' },
      Location: { Type: 'Edm.String' },
      Version: { ConcurrencyMode: 'Fixed' },
    });
    expect(attributesAt(await schemaOf(protocol), 'EntityType')).toEqual(
      expect.arrayContaining([
        { Name: 'SpecialProduct', BaseType: 'Catalog.Product' },
        { Name: 'MediaItem', 'm:HasStream': 'true' },
        { Name: 'Trip', OpenType: 'true' },
      ]),
    );
  });

  it('has one association for both directions of a relation', async () => {
    const Relationship = 'Catalog.Product_Category';
    expect(
      attributesAt(await schemaOf(protocol), 'EntityType/NavigationProperty').filter(
        (each) => each.Relationship === Relationship,
      ),
    ).toEqual([
      { Name: 'Category', Relationship, FromRole: 'Products', ToRole: 'Category' },
      { Name: 'Products', Relationship, FromRole: 'Category', ToRole: 'Products' },
    ]);
    const [association] = await named(protocol, 'Association', 'Product_Category');
    expect(attributesAt(association!, 'End')).toEqual([
      { Role: 'Products', Type: 'Catalog.Product', Multiplicity: '*' },
      { Role: 'Category', Type: 'Catalog.Category', Multiplicity: '0..1' },
    ]);
    expect(attributesAt(association!, 'ReferentialConstraint/*/PropertyRef')).toEqual([
      { Name: 'ID' },
      { Name: 'CategoryID' },
    ]);
    const [set] = await named(protocol, 'EntityContainer/AssociationSet', 'Products_Category');
    expect(attributesAt(set!, 'End')).toEqual([
      { Role: 'Products', EntitySet: 'Products' },
      { Role: 'Category', EntitySet: 'Categories' },
    ]);
  });
});

describe('function imports', () => {
  const imports = async (protocol: string, name: string) =>
    (await named(protocol, 'EntityContainer/FunctionImport', name)).map((each) => ({
      ...each.attributes,
      parameters: attributesAt(each, 'Parameter')
        .map(({ Name, Nullable }) => Name + (Nullable === 'true' ? '?' : ''))
        .join(),
    }));

  it('in v2 take the key of what they are bound to, and join overloads', async () => {
    expect(await imports('v2', 'ApplyDiscount')).toEqual([
      {
        Name: 'ApplyDiscount',
        ReturnType: 'Catalog.Product',
        EntitySet: 'Products',
        'm:HttpMethod': 'POST',
        parameters: 'ID,percentage',
      },
    ]);
    expect(await imports('v2', 'CalculatePrice')).toMatchObject([
      { 'm:HttpMethod': 'GET', parameters: 'ID,discount,tax?' },
    ]);
  });

  it('in v3 are bindable and overloaded', async () => {
    expect(await imports('v3', 'CalculatePrice')).toMatchObject([
      { IsBindable: 'true', IsSideEffecting: 'false', parameters: 'bindingParameter,discount' },
      { parameters: 'bindingParameter,discount,tax' },
    ]);
    expect(await imports('v3', 'FindProducts')).toMatchObject([
      { 'm:HttpMethod': 'GET', EntitySet: 'Products' },
    ]);
  });
});

describeWithReferenceData('the XSD of CSDL 3.0', () => {
  // As printed, it is cut into blocks, has the W3C's namespace with https and imports that are not published,
  // and has lost the backslashes of its patterns.
  const xsd = /<xs:schema [^]*<\/xs:schema>/
    .exec(readReferenceData('spec/odata-v2-v3/v3/csdl.md'))?.[0]
    .replaceAll('https://www.w3.org', 'http://www.w3.org')
    .replace(/<xs:pattern [^>]*>/g, (pattern) =>
      pattern.replace(/p\{|\.|(?<= )t(?=\])/g, '\\$&').replace(/(Collection|Ref\))\((.*)\)"/, '$1\\($2\\)"'),
    )
    .replace(/```|<xs:import [^>]*>|<xs:attribute ref="(?:cg|annotation):[^>]*>/g, '');

  async function errorsIn(edmx: string): Promise<string[]> {
    const schema = /<Schema [^]*<\/Schema>/.exec(edmx)![0].replace('<Schema', '$& xmlns:m="urn:m"');
    return (await validateXML({ xml: schema, schema: xsd! })).errors.map(({ message }) => message);
  }

  it('accepts the schema of v3, and would notice a fault', async () => {
    const { text } = await metadata('v3');
    expect(await errorsIn(text)).toEqual([]);
    expect(await errorsIn(text.replace('"0..1"', '"2"'))).toEqual([expect.stringContaining('Multiplicity')]);
  });
});

it('OpenAPI leaves out the services of v2 and v3', () => {
  const [{ document }] = createVersionedDocuments(app().nest, new DocumentBuilder().build()) as any;
  expect(new Set(Object.keys(document.paths).map((path) => path.split('/')[1]))).toEqual(new Set(['v4']));
});

describe('start-up', () => {
  class Part {
    @Key() id!: number;
  }
  class Place {
    @Navigation(() => Part) part!: Part;
  }
  class Thing {
    @Key() id!: number;
    @Navigation(() => [Part], { contained: true }) parts!: Part[];
    @Property({ type: () => Place }) place!: Place;
    @Property({ type: ['Edm.String'] }) tags!: string[];
    @Property({ name: '__metadata' }) meta!: string;
    @StreamProperty() scan!: Buffer;
  }
  const FIELDS = ['parts', 'place', 'tags', 'meta', 'scan'] as const;
  const thingWith = (kept: string) => (builder: ModelBuilder) => {
    builder.entitySet('Things', Thing).entityType.ignore(...FIELDS.filter((field) => field !== kept));
  };
  const moduleOf = (protocol: any, more: (builder: ModelBuilder) => unknown, options = {}) => {
    const model = (builder: ModelBuilder) => {
      builder.entitySet('Parts', Part);
      more(builder);
    };
    return {
      imports: [ODataModule.forRoot({ services: [{ routePrefix: 'old', protocol, model, ...options }] })],
    };
  };

  it.each<[string, boolean, (builder: ModelBuilder) => unknown]>([
    ['the singleton Main', false, (builder) => builder.singleton('Main', Part)],
    ['the containment of Thing.parts', false, thingWith('parts')],
    ['Place.part, a navigation property of a complex type', false, thingWith('place')],
    ['a property with the name __metadata (Thing.meta)', false, thingWith('meta')],
    ['the collection Thing.tags', true, thingWith('tags')],
    ['the stream property Thing.scan', true, thingWith('scan')],
    [
      "the parameter 'ids' of Sum, which is no single primitive value",
      true,
      (builder) => builder.function('Sum', { parameters: { ids: ['Edm.Int32'] }, returns: 'Edm.Int32' }),
    ],
    [
      'the overloads of Find, which differ in their types',
      true,
      (builder) => {
        builder.function('Find', { parameters: { a: 'Edm.Int32' }, returns: 'Edm.Int32' });
        builder.function('Find', { parameters: { a: 'Edm.String', b: 'Edm.Int32' }, returns: 'Edm.Int32' });
      },
    ],
  ])('stops for %s', async (what, fitsThree, model) => {
    for (const protocol of fitsThree ? ['v2'] : OLD)
      expect(await startUpError(moduleOf(protocol, model))).toContain(
        `The service 'old' has the protocol '${protocol}', which cannot express ${what}.`,
      );
    await (await TestApp.start(moduleOf(fitsThree ? 'v3' : 'v4', model))).close();
  });

  it('names apart the operations and parameters that would clash in v2', async () => {
    const model = (builder: ModelBuilder) => {
      thingWith('')(builder);
      builder.action('Rate', { boundTo: Part, parameters: { id: 'Edm.String' } });
      builder.action('Rate', { boundTo: [Thing] });
    };
    const own = await TestApp.start(moduleOf('v2', model));
    const root = rootOf(await own.send('/old/$metadata').finally(() => own.close()));
    const names = all(root, '*/*/EntityContainer/FunctionImport').map((each) =>
      [each, ...all(each)].map(({ attributes }) => attributes.Name),
    );
    expect(names).toEqual([['Part_Rate', 'Key_id', 'id'], ['Things_Rate']]);
  });

  it('stops for an unknown protocol, and for alwaysWriteIds', async () => {
    const failureOf = async (protocol: string, options?: object) =>
      startUpError(moduleOf(protocol, () => undefined, options));
    expect(await failureOf('v1').catch(String)).toContain("'v4', 'v3' or 'v2'");
    expect(await failureOf('v3', { alwaysWriteIds: true }).catch(String)).toContain(
      "'alwaysWriteIds' is only for the protocol 'v4'",
    );
  });
});
