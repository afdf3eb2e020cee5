import { validateXML } from 'xmllint-wasm';
import { describeWithReferenceData, readReferenceData } from '../../../test/support/reference-data.js';
import { type SetRestrictions, writeCsdlXml } from '../index.js';
import { modelOf } from '../model.fixture.js';
import { Address, Country, Import, Product, Review, shop } from '../shop.fixture.js';
import { CAPABILITIES } from '../annotations/vocabularies.js';
import type { Annotations, AnnotationValue } from '../model/annotations.js';
import { capabilitiesOf } from './capabilities.js';
import { CONTAINER_ANNOTATIONS, propertyAnnotations } from './core-annotations.js';
import { element, writeXmlDocument } from './xml.js';

const plain = modelOf(shop, '2.0');

const restricted = modelOf((builder) => {
  shop(builder);
  builder
    .entityType(Product)
    .property('name', { filterable: false })
    .property('tags', { countable: false })
    .navigation('reviews', () => [Review], { countable: false, navigable: false })
    .count({ mode: 'disabled' });
  builder
    .entityType(Import)
    .property('duty', { sortable: false })
    .navigation('from', () => Country, { expandable: false });
  builder.complexType(Address).filter({ mode: 'disabled' });
}, '2.0');

const options = ['filter', 'orderby', 'select', 'expand', 'count', 'top', 'skip', 'search'] as const;
const NOTHING: SetRestrictions = { disallowedOptions: new Set(options), permits: () => false };
const SHALLOW: SetRestrictions = { disallowedOptions: new Set(), permits: () => true, maxExpansionDepth: 1 };

const oneLine = (xml: string) => xml.replace(/\n */g, '').replaceAll(`${CAPABILITIES}.`, '');

describe('CSDL XML', () => {
  it.each([
    '<Schema xmlns="http://docs.oasis-open.org/odata/ns/edm" Namespace="Shop">',
    '<EntityType Name="Product"><Key><PropertyRef Name="id"/></Key>',
    '<Property Name="id" Type="Edm.Int32" Nullable="false"><Annotation Term="Org.OData.Core.V1.Computed" Bool="true"/></Property>',
    '<Property Name="title" Type="Edm.String" Nullable="false" MaxLength="40"/>',
    '<Property Name="price" Type="Edm.Decimal" Precision="10" Scale="2"/>',
    '<Property Name="tags" Type="Collection(Edm.String)" Nullable="true"/>',
    '<Property Name="written" Type="Edm.DateTimeOffset" Precision="12"/>',
    '<EntityType Name="Import" BaseType="Shop.Product"><Property Name="duty" Type="Edm.Decimal" Scale="variable"/>',
    '<NavigationProperty Name="reviews" Type="Collection(Shop.Review)" Partner="product"/>',
    '<NavigationProperty Name="product" Type="Shop.Product" Nullable="false" Partner="reviews"><ReferentialConstraint Property="productId" ReferencedProperty="id"/>',
    '<ComplexType Name="Address"><Property Name="city" Type="Edm.String"/>',
    '<EnumType Name="Status" IsFlags="true"><Member Name="None" Value="0"/>',
    '<NavigationPropertyBinding Path="origin/country" Target="Countries"/>',
    '<NavigationPropertyBinding Path="Shop.Import/from" Target="Countries"/></EntitySet>',
    '<Annotation Term="Org.OData.Core.V1.ODataVersions" String="4.0 4.01"/></EntityContainer>',
  ])('holds %s', (fragment) => {
    expect(oneLine(writeCsdlXml(plain, { odataVersion: '4.0' }))).toContain(fragment);
  });

  it('states the version that was asked for', () => {
    expect(writeCsdlXml(plain, { odataVersion: '4.01' })).toContain('Version="4.01"');
  });

  it('keeps text as text', () => {
    const text = '"<&>\n\u0000';
    const escaped = '&#34;&#60;&#38;&#62;&#10;\uFFFD';
    expect(writeXmlDocument(element('a', { b: text }, text))).toContain(`<a b="${escaped}">${escaped}</a>`);
  });
});

describe('Capabilities annotations', () => {
  it('are absent where nothing is restricted', () => {
    expect(writeCsdlXml(plain, { odataVersion: '4.0' })).not.toContain(`Term="${CAPABILITIES}`);
  });

  it.each([
    '"NonFilterableProperties"><Collection><PropertyPath>title</PropertyPath><PropertyPath>origin/city</PropertyPath></Collection>',
    '"NonSortableProperties"><Collection><PropertyPath>Shop.Import/duty</PropertyPath></Collection>',
    '"NonExpandableProperties"><Collection><NavigationPropertyPath>Shop.Import/from</NavigationPropertyPath></Collection>',
    '"Countable" Bool="false"/><PropertyValue Property="NonCountableProperties"><Collection><PropertyPath>tags</PropertyPath>',
    '"NonCountableNavigationProperties"><Collection><NavigationPropertyPath>reviews</NavigationPropertyPath>',
    'NavigationPropertyPath="reviews"/><PropertyValue Property="Navigability" EnumMember="NavigationType/None"/>',
  ])("follow the model's settings: %s", (fragment) => {
    expect(oneLine(writeCsdlXml(restricted, { odataVersion: '4.0' }))).toContain(fragment);
  });

  it('follow the final word where it is given', () => {
    const closed = oneLine(writeCsdlXml(plain, { odataVersion: '4.0', restrictions: () => NOTHING }));
    for (const flag of [
      'Filterable',
      'Sortable',
      'Expandable',
      'Countable',
      'Searchable',
      'Supported',
      'TopSupported',
      'SkipSupported',
    ]) {
      expect(closed).toContain(`"${flag}" Bool="false"/>`);
    }
    const open = oneLine(writeCsdlXml(restricted, { odataVersion: '4.0', restrictions: () => SHALLOW }));
    expect(open).toContain('<Record><PropertyValue Property="MaxLevels" Int="1"/></Record>');
    expect(open).not.toContain('FilterRestrictions');
  });
});

describeWithReferenceData('against the OASIS files', () => {
  const file = (fileName: string) => ({ fileName, contents: readReferenceData(`oasis/csdl/${fileName}`) });
  const validate = (...documents: string[]) =>
    validateXML({
      xml: documents.map((contents, index) => ({ fileName: `metadata${index}.xml`, contents })),
      schema: [file('edmx.xsd')],
      preload: [file('edm.xsd')],
    });

  it('the documents are valid', async () => {
    const { valid, errors } = await validate(
      writeCsdlXml(plain, { odataVersion: '4.0', restrictions: () => NOTHING }),
      writeCsdlXml(plain, { odataVersion: '4.01', restrictions: () => SHALLOW }),
      writeCsdlXml(restricted, { odataVersion: '4.01' }),
      writeCsdlXml(
        modelOf(() => undefined),
        { odataVersion: '4.0' },
      ),
    );
    expect({ valid, errors }).toEqual({ valid: true, errors: [] });
  });

  it('a damaged document is not', async () => {
    const { valid, rawOutput } = await validate(
      writeCsdlXml(plain, { odataVersion: '4.0' }).replace('Scale="2"', 'Scale="two"'),
    );
    expect(valid).toBe(false);
    expect(rawOutput).toContain("'two'");
  });

  function definition(name: string): any {
    const [, vocabulary, member = ''] = /(\w+)(?:\.V1)?\.(\w+)$/.exec(name.replace('.V1.', '.')) ?? [];
    const namespace = `Org.OData.${vocabulary}.V1`;
    return JSON.parse(readReferenceData(`oasis/vocabularies/${namespace}.json`))[namespace][member];
  }

  const memberOf = (type: string, name: string): any =>
    definition(type)[name] ?? memberOf(definition(type).$BaseType, name);

  function expectToFit(value: AnnotationValue, { $Type = 'Edm.String', $Collection = false }): void {
    expect($Collection).toBe(typeof value === 'object' && value.kind === 'Collection');
    if (typeof value !== 'object') {
      const types = { boolean: ['Edm.Boolean', 'Core.Tag'], number: ['Edm.Int32'], string: ['Edm.String'] };
      expect(types[typeof value as keyof typeof types]).toContain($Type);
    } else if (value.kind === 'Collection') {
      for (const item of value.items) expectToFit(item, { $Type });
    } else if (value.kind === 'Record') {
      for (const [name, member] of stated(value.members)) expectToFit(member, memberOf($Type, name));
    } else if (value.kind === 'EnumMember') {
      const [type = '', member = ''] = value.text.split('/');
      expect(definition(type)).toEqual(definition($Type));
      expect(definition(type)).toHaveProperty(member);
    } else {
      expect($Type).toBe(`Edm.${value.kind}`);
    }
  }

  const stated = (annotations: Annotations) =>
    Object.entries(annotations).filter((entry): entry is [string, AnnotationValue] => entry[1] !== undefined);

  it('every term, member and value is one that its vocabulary defines for that target', () => {
    const products = restricted.entitySets.get('Products')!;
    const uses: [string, Annotations][] = [
      ['EntityContainer', CONTAINER_ANNOTATIONS],
      ['Property', propertyAnnotations(products.type.key[0]!)],
      ...[undefined, NOTHING, SHALLOW].map((final): [string, Annotations] => [
        'EntitySet',
        capabilitiesOf(products, () => final),
      ]),
    ];
    const terms = new Set<string>();
    for (const [target, annotations] of uses) {
      for (const [term, value] of stated(annotations)) {
        terms.add(term);
        expect(definition(term).$AppliesTo).toContain(target);
        expectToFit(value, definition(term));
      }
    }
    expect(terms.size).toBe(11);
  });
});
