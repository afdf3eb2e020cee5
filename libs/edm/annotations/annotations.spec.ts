import { AddedIn, RenamedIn } from '../../api-version/index.js';
import { Key, type ModelBuilder, Property, writeCsdlJson, writeCsdlXml } from '../index.js';
import { modelOf } from '../model.fixture.js';

class Review {
  @Property({ name: 'Day', type: 'Edm.Date', nullable: false }) day!: string;
  @Property() @AddedIn('2.0') by!: string;
}

class Item {
  @Key() id!: number;
  @Property({ annotations: { 'Measures.Unit': 'kg', 'Measures.Scale': 1 } })
  @RenamedIn('2.0', { to: 'mass' })
  weight!: number;
  @Property() @AddedIn('2.0') unit!: string;
  @Property() review!: Review;
}

const items = (
  annotations: Record<string, unknown>,
  version = '2.0',
  change?: (builder: ModelBuilder) => unknown,
) =>
  modelOf((builder) => {
    builder.term('Reviewed', { type: () => [Review] }).term('Grade', { enum: ['Low', 'High'] });
    builder.entitySet('Items', Item).annotate({ annotations });
    change?.(builder);
  }, version);

const documentOf = (...given: Parameters<typeof items>) =>
  JSON.parse(writeCsdlJson(items(...given), { odataVersion: '4.01' }));
const said = (...given: Parameters<typeof items>) =>
  Object.entries(documentOf(...given).Default.Container.Items).flatMap(([key, value]) =>
    key.startsWith('@') ? [value] : [],
  );

describe('an annotation', () => {
  it.each<[unknown, string, unknown]>([
    ['', 'String=""', ''],
    [false, 'Bool="false"', false],
    [7, 'Int="7"', 7],
    [0.25, 'Decimal="0.25"', 0.25],
    [-Infinity, 'Float="-INF"', '-INF'],
    [new Date(0), 'DateTimeOffset="1970-01-01T00:00:00Z"', '1970-01-01T00:00:00Z'],
    [Buffer.from('hi'), 'Binary="aGk"', 'aGk'],
    [{ $Duration: 'P1D' }, 'Duration="P1D"', 'P1D'],
    [
      { $EnumMember: 'Core.Permission/Read,Write' },
      'EnumMember="Org.OData.Core.V1.Permission/Read Org.OData.Core.V1.Permission/Write"',
      'Read,Write',
    ],
    [{ $Path: 'review/day' }, 'Path="review/Day"', { $Path: 'review/Day' }],
    [
      { $AnnotationPath: 'weight/@Measures.Unit' },
      'AnnotationPath="mass/@Org.OData.Measures.V1.Unit"',
      'mass/@Org.OData.Measures.V1.Unit',
    ],
  ])('writes %p in both forms', (value, xml, json) => {
    const annotations = { 'Validation.Minimum#q': value };
    expect(writeCsdlXml(items(annotations), { odataVersion: '4.0' })).toContain(
      `<Annotation Term="Org.OData.Validation.V1.Minimum" Qualifier="q" ${xml}/>`,
    );
    expect(said(annotations)).toEqual([json]);
  });

  it("follows each version's names, and drops what speaks of a field that it lacks", () => {
    const annotations = {
      'Core.OptimisticConcurrency': ['weight', 'unit'],
      'Measures.Unit': { $Path: 'unit' },
    };
    expect(said(annotations, '1.0')).toEqual([['weight']]);
    expect(said(annotations, '2.0')).toEqual([['mass', 'unit'], { $Path: 'unit' }]);
  });

  it("takes the type of the model's own term", () => {
    const annotations = { Reviewed: [{ day: '2024-01-31', by: 'QA' }], 'Default.Grade': 'High' };
    expect(said(annotations, '1.0')).toEqual([[{ Day: '2024-01-31' }], 'High']);
    const xml = writeCsdlXml(items(annotations), { odataVersion: '4.0' });
    expect(xml).toContain('<PropertyValue Property="Day" Date="2024-01-31"/>');
    expect(xml).toContain('Term="Default.Grade" EnumMember="Default.GradeType/High"');
  });

  it('of the builder overrides that of a decorator, term by term', () => {
    const change = (builder: ModelBuilder) =>
      builder.entityType(Item).property('weight', { annotations: { 'Measures.Unit': 'g' } });
    expect(documentOf({}, '2.0', change).Default.Item.mass).toMatchObject({
      '@Org.OData.Measures.V1.Unit': 'g',
      '@Org.OData.Measures.V1.Scale': 1,
    });
  });

  it('adds to a restriction that follows from the model', () => {
    const change = (builder: ModelBuilder) => builder.entityType(Item).property('id', { filterable: false });
    expect(said({ 'Capabilities.FilterRestrictions': { RequiresFilter: true } }, '2.0', change)).toEqual([
      { NonFilterableProperties: ['id'], RequiresFilter: true },
    ]);
  });

  it('brings a reference to its vocabulary', () => {
    const vocabularies = Object.keys(documentOf({}).$Reference).map((uri) => uri.split('/').at(-1));
    expect(vocabularies).toEqual(
      ['Core', 'Capabilities', 'Measures'].map((name) => `Org.OData.${name}.V1.json`),
    );
  });

  it.each<[string, Record<string, unknown>]>([
    ["unknown vocabulary 'UI'", { 'UI.Hidden': true }],
    ['is no term of the model', { Graded: 'High' }],
    ['qualifier is no identifier', { 'Core.Description#a b': '' }],
    ['not of the type Default.GradeType', { Grade: 'Middling' }],
    ['not of the type Collection(Default.Review)', { Reviewed: { day: '2024-01-31' } }],
    ['not of the type Edm.Date', { Reviewed: [{ day: null }] }],
    ["names 'wieght', which is no property of Item", { 'Measures.Unit': { $Path: 'wieght' } }],
    ["unknown expression '$Paht'", { 'Measures.Unit': { $Paht: 'unit' } }],
    ['must give $Eq 2 operands', { 'Core.Computed': { $Eq: [1] } }],
    ['which is no enum member', { 'Core.Permissions': { $EnumMember: 'Read' } }],
    ['CSDL cannot hold', { 'Core.Description': () => '' }],
  ])('stops start-up: %s', (message, annotations) => {
    expect(() => items(annotations)).toThrow(message);
  });
});
