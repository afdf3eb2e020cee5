import { AddedIn, RemovedIn } from '../../api-version/index.js';
import {
  EntityType,
  Key,
  type ModelBuilder,
  Property,
  StreamProperty,
  type StructuralProperty,
} from '../index.js';
import { modelOf, outlineOf, propertyIn, typeIn } from '../model.fixture.js';
import { Car, Manual, Place, Van, wholeModel } from '../whole-model.fixture.js';

const [first, second] = [modelOf(wholeModel, '1.0'), modelOf(wholeModel, '2.0')];
const entity = (name: string, model = second) => typeIn(model, name) as EntityType;
const structural = (path: string) => propertyIn(second, path) as StructuralProperty;
const names = (properties: readonly { name: string }[] = []) => properties.map(({ name }) => name);

describe('streams', () => {
  it('are not among the properties, and are inherited', () => {
    expect(outlineOf(second, 'Car')).not.toHaveProperty('photo');
    const photo = entity('Car').streams.get('photo');
    expect(photo).toMatchObject({ bytes: { field: 'photo' }, mediaType: 'image/png', accepts: ['image/*'] });
    expect(entity('Van').streams.get('photo')).toBe(photo);
  });

  it('show the field of their media type only if it is declared', () => {
    expect(entity('Manual').media?.contentType).toBe(structural('Manual.format'));

    class Scan {
      @Key() id!: number;
      format!: string;
      @StreamProperty({ contentType: 'format' }) @RemovedIn('2.0') image!: Buffer;
    }
    const scans = (version: string) => modelOf((builder) => builder.entitySet('Scans', Scan), version);
    expect(entity('Scan', scans('1.0')).streams.get('image')?.contentType?.field).toBe('format');
    expect(entity('Scan', scans('2.0')).streams.size).toBe(0);
    for (const version of ['1.0', '2.0']) expect(outlineOf(scans(version), 'Scan')).toEqual({ id: 'Int32!' });
  });
});

it('makes a marked class complex though it has an id, and open through its dictionary', () => {
  expect(typeIn(second, 'Place')).toMatchObject({ kind: 'complex', dynamic: { field: 'extra' } });
  expect(outlineOf(second, 'Place')).toEqual({ id: 'String', point: 'GeographyPoint' });
});

it('has an alternate key in the versions that have all its parts', () => {
  expect(entity('Car', first).alternateKeys.map(names)).toEqual([['make', 'model']]);
  expect(entity('Van').alternateKeys.map(names)).toEqual([['vin'], ['brand', 'model']]);
});

describe('an ETag', () => {
  class Note {
    @Key() id!: number;
    @Property() text!: string;
    @Property({ type: 'Edm.Int32' }) @AddedIn('2.0') revision!: number;
  }
  const notes = (version: string, change: (builder: ModelBuilder) => unknown) =>
    entity(
      'Note',
      modelOf((builder) => [builder.entitySet('Notes', Note), change(builder)], version),
    );

  it('is absent unless asked for', () => {
    expect(notes('2.0', () => undefined).etag).toBeUndefined();
  });

  it('covers all properties where none is marked', () => {
    const { etag } = notes('1.0', (builder) => builder.entityType(Note).hasETag());
    expect([names(etag?.properties), etag?.required]).toEqual([['id', 'text'], false]);
  });

  it('covers a marked property in a version that hides it', () => {
    const type = notes('1.0', (builder) => builder.entityType(Note).property('revision', { etag: true }));
    expect(names(type.etag?.properties)).toEqual(['revision']);
    expect(type.properties.has('revision')).toBe(false);
  });

  it('is inherited', () => {
    expect(entity('Van').etag).toEqual({ properties: [structural('Car.revision')], required: true });
  });
});

it('gives a property the facets of its type definition, and an exact default', () => {
  const price = structural('Car.price');
  expect(price).toMatchObject({ precision: 30, scale: 2, typeDefinition: { qualifiedName: 'Garage.Money' } });
  expect(price.defaultValue?.toString()).toBe('1234567890123456789.25');
});

it('lets the builder replace a type definition', () => {
  const model = modelOf(
    (builder) => [wholeModel(builder), builder.entityType(Car).property('price', { type: 'Edm.String' })],
    '2.0',
  );
  expect((propertyIn(model, 'Car.price') as StructuralProperty).typeDefinition).toBeUndefined();
});

it('writes streams in lowerCamelCase too', () => {
  class Scan {
    @Key() ID!: number;
    @StreamProperty() RGBImage!: Buffer;
  }
  const model = modelOf((builder) => builder.enableLowerCamelCase().entitySet('Scans', Scan));
  expect([...entity('Scan', model).streams.keys()]).toEqual(['rgbImage']);
});

it.each<[string, (builder: ModelBuilder) => unknown]>([
  ['The default of Car.revision must be', (b) => b.entityType(Car).property('revision', { default: 1.5 })],
  ['The default of Car.make must be', (b) => b.entityType(Car).property('make', { default: 'x'.repeat(21) })],
  ['The default of Car.model must be', (b) => b.entityType(Car).property('model', { default: null })],
  ["to which 'etag' does not apply", (b) => b.entityType(Car).property('place', { etag: true })],
  [
    "to which 'mediaType' does not apply",
    (b) => b.entityType(Car).property('revision', { mediaType: 'a/b' }),
  ],
  [
    "'mediaType' of Car.photo must be",
    (b) => b.entityType(Car).stream('photo', { mediaType: 'a/b\r\nX: y' }),
  ],
  ["'accepts' of Car.photo must be", (b) => b.entityType(Car).stream('photo', { accepts: ['png'] })],
  ['Manual.format is a stream, so it must hold bytes', (b) => b.entityType(Manual).stream('format')],
  ["names 'id', which holds no text", (b) => b.entityType(Manual).media('content', { contentType: 'id' })],
  ["'logo' is the name of both", (b) => b.entityType(Car).stream('photo', { name: 'logo' })],
  ['Car keeps its media stream in', (b) => b.entityType(Car).media('photo').media('logo')],
  ['Place keeps its dynamic properties in', (b) => b.complexType(Place).dynamicProperties('point')],
  ["Van hides or changes 'photo'", (b) => b.entityType(Van).ignore('photo')],
  [
    "unknown type definition 'Mony'. Did you mean",
    (b) => b.entityType(Car).property('price', { typeDefinition: 'Mony' }),
  ],
  ["has both 'typeDefinition' and 'scale'", (b) => b.entityType(Car).property('price', { scale: 3 })],
  ["'Car' is the name of both", (b) => b.typeDefinition('Car', { type: 'Edm.String' })],
  ["to which 'scale' does not apply", (b) => b.typeDefinition('Code', { type: 'Edm.String', scale: 1 })],
  ['repeats a field or the key itself', (b) => b.entityType(Car).hasAlternateKey('id')],
  ['Car.logo cannot be part of a key', (b) => b.entityType(Car).hasAlternateKey('logo')],
  ["An alternate key of Car names 'vim'", (b) => b.entityType(Car).hasAlternateKey('vim' as 'vin')],
  [
    "The ETag of Car has the unknown option 'require'",
    (b) => b.entityType(Car).hasETag({ require: true } as never),
  ],
  ['Car stands in front of no entity', (b) => b.entityType(Car).property('make', { storedAs: 'maker' })],
])('stops start-up: %s', (message, change) => {
  expect(() => modelOf((builder) => [wholeModel(builder), change(builder)], '2.0')).toThrow(message);
});
