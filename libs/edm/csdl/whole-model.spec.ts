import Ajv from 'ajv';
import { validateXML } from 'xmllint-wasm';
import { describeWithReferenceData, readReferenceData } from '../../../test/support/reference-data.js';
import { type CsdlOptions, writeCsdlJson, writeCsdlXml } from '../index.js';
import { modelOf } from '../model.fixture.js';
import { shop } from '../shop.fixture.js';
import { Car, wholeModel } from '../whole-model.fixture.js';

const model = modelOf(wholeModel, '2.0');
const short = (text: string) => text.replace(/\n */g, '').replace(/Org\.OData\.(\w+)\.V1\./g, '$1.');

describe('the whole model in CSDL XML', () => {
  const xml = short(writeCsdlXml(model, { odataVersion: '4.01' }));

  it.each([
    '<Property Name="model" Type="Edm.String" Nullable="false" DefaultValue="Base"/>',
    '<Property Name="state" Type="Garage.State" DefaultValue="New,Used"/>',
    '<Property Name="price" Type="Garage.Money" DefaultValue="1234567890123456789.25"/>',
    '<Property Name="vin" Type="Edm.String"><Annotation Term="Core.Immutable" Bool="true"/>',
    '<Property Name="photo" Type="Edm.Stream"><Annotation Term="Core.AcceptableMediaTypes">',
    '<Property Name="point" Type="Edm.GeographyPoint" SRID="4326"/>',
    '<Property Name="format" Type="Edm.String"><Annotation Term="Core.IsMediaType" Bool="true"/>',
    '<EntityType Name="Manual" HasStream="true">',
    '<ComplexType Name="Place" OpenType="true">',
    '<TypeDefinition Name="Money" UnderlyingType="Edm.Decimal" Precision="30" Scale="2">',
    '<Term Name="Audited" Type="Edm.Date" Nullable="false" AppliesTo="EntitySet Singleton"/>',
    'Partner="order" ContainsTarget="true"><OnDelete Action="Cascade"/>',
    '<Record><PropertyValue Property="Name" PropertyPath="brand"/><PropertyValue Property="Alias" String="brand"/></Record>',
    '<Record Type="com.sap.vocabularies.UI.v1.DataField"><PropertyValue Property="Value" Path="brand"/><Annotation Term=',
    '<Annotation Term="Core.OptimisticConcurrency"><Collection><PropertyPath>revision</PropertyPath>',
    '<Singleton Name="Sales" Type="Garage.Department"><NavigationPropertyBinding Path="orders/lines/car" Target="Cars"/></Singleton>',
    '<NavigationPropertyBinding Path="orders" Target="Sales/orders"/>',
    '<Function Name="Similar" IsBound="true" IsComposable="true" EntitySetPath="bindingParameter"><Parameter Name="bindingParameter" Type="Garage.Car" Nullable="false"/><ReturnType Type="Collection(Garage.Car)"/>',
    '<Annotation Term="Core.OptionalParameter"><Record><PropertyValue Property="DefaultValue" String="New"/>',
    '<FunctionImport Name="Top" Function="Garage.Top" EntitySet="Cars" IncludeInServiceDocument="true"/><ActionImport Name="Reset" Action="Garage.Reset"/>',
    '<Annotation Term="Core.DefaultNamespace" Bool="true"/><Annotation Term="Core.SchemaVersion" String="1.0"/>',
  ])('holds %s', (fragment) => {
    expect(xml).toContain(fragment);
  });

  it('does not say that If-Match is demanded where it is only honoured', () => {
    const lenient = modelOf(
      (builder) => [wholeModel(builder), builder.entityType(Car).hasETag({ required: false })],
      '2.0',
    );
    expect(writeCsdlXml(lenient, { odataVersion: '4.0' })).not.toContain('OptimisticConcurrency');
  });
});

describe('the whole model in CSDL JSON', () => {
  const text = writeCsdlJson(model, { odataVersion: '4.01' });
  const { Garage, ...head } = JSON.parse(short(text));

  it('names its version, container and references', () => {
    expect(head).toMatchObject({ $Version: '4.01', $EntityContainer: 'Garage.Container' });
    expect(head.$Reference['https://example.com/UI.xml']).toEqual({
      $Include: [{ $Namespace: 'com.sap.vocabularies.UI.v1' }],
    });
  });

  it('has types, with nullability the other way round than in XML', () => {
    expect(Garage.Car).toMatchObject({
      $Kind: 'EntityType',
      $Key: ['id'],
      brand: { $Nullable: true, $MaxLength: 20 },
    });
    expect(Garage.Car.model).toEqual({ $Type: 'Edm.String', $DefaultValue: 'Base' });
    expect(Garage.Van).toMatchObject({
      $BaseType: 'Garage.Car',
      load: { $DefaultValue: 'INF', '@Measures.Unit#metric': 'kg' },
    });
    expect(Garage.State).toEqual({
      $Kind: 'EnumType',
      $IsFlags: true,
      None: 0,
      New: 1,
      Used: 2,
      '@Core.Description': 'Wear',
    });
    expect(Garage.Order.lines).toEqual({
      $Kind: 'NavigationProperty',
      $Collection: true,
      $Type: 'Garage.Line',
      $Partner: 'order',
      $ContainsTarget: true,
      $OnDelete: 'Cascade',
    });
    const { Shop } = JSON.parse(writeCsdlJson(modelOf(shop, '2.0'), { odataVersion: '4.0' }));
    expect(Shop.Review.product.$ReferentialConstraint).toEqual({ productId: 'id' });
  });

  it('lists overloads under one name', () => {
    expect(Garage.Top.map(({ $Parameter }: any) => $Parameter?.map(({ $Name }: any) => $Name))).toEqual([
      undefined,
      ['count', 'state'],
    ]);
    expect(Garage.Worth[0]).toEqual({
      $Kind: 'Function',
      $IsBound: true,
      $Parameter: [{ $Name: 'bindingParameter', $Collection: true, $Type: 'Garage.Car' }],
      $ReturnType: { $Type: 'Garage.Money', $Nullable: true },
    });
  });

  it('has sets, singletons and imports in the container', () => {
    expect(Garage.Container).toMatchObject({
      Cars: { $Collection: true, $Type: 'Garage.Car', '@Garage.Audited': '2024-01-31' },
      Sales: { $Type: 'Garage.Department', $NavigationPropertyBinding: { 'orders/lines/car': 'Cars' } },
      Top: { $Function: 'Garage.Top', $EntitySet: 'Cars' },
      Reset: { $Action: 'Garage.Reset' },
    });
  });

  it('keeps every digit', () => {
    expect(text).toContain('"$DefaultValue":1234567890123456789.25');
    expect(text).toContain('{"$Eq":[1.5,1152921504606846976]}');
    expect(writeCsdlJson(model, { odataVersion: '4.01', ieee754Compatible: true })).toContain(
      '"$DefaultValue":"1234567890123456789.25"',
    );
  });
});

describeWithReferenceData('the whole model against the OASIS schemas', () => {
  const writes = {
    insertable: false,
    updateMethods: ['PUT'],
    deletable: false,
    upsertable: true,
    deltaUpdatable: true,
  } as const;
  const options: CsdlOptions = {
    odataVersion: '4.01',
    service: { keyAsSegment: true },
    restrictions: () => ({
      disallowedOptions: new Set(['top']),
      permits: () => true,
      writes,
      tracksChanges: true,
    }),
  };
  const models = [model, modelOf(wholeModel, '1.0'), modelOf(shop, '2.0'), modelOf(() => undefined)];

  it('is valid XML', async () => {
    const file = (fileName: string) => ({ fileName, contents: readReferenceData(`oasis/csdl/${fileName}`) });
    const { valid, errors } = await validateXML({
      xml: models.map((one, index) => ({ fileName: `${index}.xml`, contents: writeCsdlXml(one, options) })),
      schema: [file('edmx.xsd')],
      preload: [file('edm.xsd')],
    });
    expect({ valid, errors }).toEqual({ valid: true, errors: [] });
  });

  it('is valid JSON, which a damaged document is not', () => {
    const validate = new Ajv({ strict: false }).compile(
      JSON.parse(readReferenceData('oasis/csdl/csdl.schema.json')),
    );
    const faultsIn = (text: string) => (validate(JSON.parse(text)) ? [] : validate.errors);
    expect(models.flatMap((one) => faultsIn(writeCsdlJson(one, options)))).toEqual([]);
    expect(faultsIn(writeCsdlJson(model, options).replace('"$Scale":2', '"$Scale":"two"'))).not.toEqual([]);
  });

  it('uses only the terms and members that the vocabularies define', () => {
    const definitionOf = (name: string) => {
      const [alias, simple = ''] = name.split('.');
      const namespace = `Org.OData.${alias}.V1`;
      return JSON.parse(readReferenceData(`oasis/vocabularies/${namespace}.json`))[namespace][simple];
    };
    const memberOf = (type: any, name: string): any =>
      type[name] ?? (type.$BaseType && memberOf(definitionOf(type.$BaseType), name));
    const unknownIn = (value: any, definition: any, place: string): string[] => {
      if (!definition) return [place];
      const records = [value]
        .flat()
        .filter((one) => typeof one === 'object' && one !== null && !('$If' in one));
      return records.flatMap((one) =>
        Object.keys(one).flatMap((key) =>
          unknownIn(one[key], memberOf(definitionOf(definition.$Type), key), `${place}/${key}`),
        ),
      );
    };
    const used: [string, unknown][] = [];
    JSON.parse(short(writeCsdlJson(model, options)), (key, value) => {
      if (/^@(Core|Capabilities)\./.test(key)) used.push([key.slice(1), value]);
      return value;
    });
    expect(used.map(([term]) => term)).toEqual(
      expect.arrayContaining(['Capabilities.BatchSupport', 'Capabilities.NavigationRestrictions']),
    );
    expect(used.flatMap(([term, value]) => unknownIn(value, definitionOf(term), term))).toEqual([]);
  });
});
