import { edmTypeOfColumn } from './column-types.js';

describe('edmTypeOfColumn', () => {
  it.each([
    [Number, 'Int32'],
    [String, 'String'],
    [Date, 'DateTimeOffset'],
    ['date', 'Date'],
    ['real', 'Double'],
    ['NUMERIC', 'Decimal'],
    ['int8', 'Int64'],
    ['timestamp with time zone', 'DateTimeOffset'],
    ['bytea', 'Binary'],
  ])('maps %p to %s', (column, name) => {
    expect(edmTypeOfColumn(column)?.qualifiedName).toBe(`Edm.${name}`);
  });

  it('gives an unsigned column a type that holds all its values', () => {
    const names = ['tinyint', 'smallint', 'int', 'bigint'].map(
      (column) => edmTypeOfColumn(column, { unsigned: true })?.qualifiedName,
    );
    expect(names).toEqual(['Edm.Byte', 'Edm.Int32', 'Edm.Int64', 'Edm.Decimal']);
  });

  it.each(['json', 'simple-array', 'geometry', 'interval', 'constructor', Object, undefined])(
    'has no type for %p',
    (column) => {
      expect(edmTypeOfColumn(column)).toBeUndefined();
    },
  );
});
