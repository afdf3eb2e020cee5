import { errorOf, expression, options } from '../parser.fixture.js';

const GUID = 'a1234567-89ab-cdef-0123-456789abcdef';

describe('literals', () => {
  it.each([
    ['null', 'null', 'null'],
    ['tRUe', 'boolean', 'true'],
    ['+42', 'integer', '42'],
    ['-9223372036854775808', 'integer', '-9223372036854775808'],
    ['1.50', 'decimal', '1.50'],
    ['1e-3', 'double', '1e-3'],
    ['-INF', 'double', '-INF'],
    ['NaN', 'double', 'NaN'],
    ["'O''Neil'", 'string', "O'Neil"],
    ["''''''", 'string', "''"],
    ["''", 'string', ''],
    ['2023-02-30', 'date', '2023-02-30'],
    ['-10000-04-01', 'date', '-10000-04-01'],
    ['2012-09-03t23:59z', 'dateTimeOffset', '2012-09-03T23:59Z'],
    ['2012-09-03T23:59:60.123-03:30', 'dateTimeOffset', '2012-09-03T23:59:60.123-03:30'],
    ['07:59:59.999', 'timeOfDay', '07:59:59.999'],
    ["Duration'-p1dt2.5s'", 'duration', '-P1DT2.5S'],
    [GUID, 'guid', GUID],
    ['12345678-1234-1234-1234-123456789012', 'guid', '12345678-1234-1234-1234-123456789012'],
    ["binary'Zg=='", 'binary', 'Zg=='],
    ["geography'SRID=0;Point(1 2)'", 'geography', 'SRID=0;Point(1 2)'],
  ])('reads %s as %s', (input, form, text) => {
    expect(expression(input)).toEqual({ kind: 'literal', form, text, position: 0 });
  });

  it.each([
    ['9007199254740993L', 'integer', '9007199254740993'],
    ['5l', 'integer', '5'],
    ['30M', 'decimal', '30'],
    ['1.5m', 'decimal', '1.5'],
    ['1.5d', 'double', '1.5'],
    ['2F', 'double', '2'],
    [`guid'${GUID}'`, 'guid', GUID],
    ["datetime'1997-01-01'", 'dateTimeOffset', '1997-01-01T00:00:00Z'],
    ["datetime'1997-01-01T08:30'", 'dateTimeOffset', '1997-01-01T08:30Z'],
    ["DateTime'1997-01-01T08:30:00Z'", 'dateTimeOffset', '1997-01-01T08:30:00Z'],
    ["datetimeoffset'1997-01-01T08:30:00+03:00'", 'dateTimeOffset', '1997-01-01T08:30:00+03:00'],
    ["time'13:05:00'", 'timeOfDay', '13:05:00'],
    ["time'P1DT2H'", 'duration', 'P1DT2H'],
    ["X'fbFF'", 'binary', '-_8'],
  ])('reads the older spelling %s as %s', (input, form, text) => {
    expect(expression(input)).toEqual({ kind: 'literal', form, text, position: 0 });
  });

  it('keeps the type of a time that is spelled as a duration, which may stand for either', () => {
    expect(expression("time'PT13H5M1.5S'")).toEqual({
      kind: 'literal',
      form: 'timeOfDay',
      text: '13:05:01.5',
      typeName: 'Edm.Time',
      position: 0,
    });
  });

  it.each([
    ['2012-09-03T23:59:00+03:00', '2012-09-03T23:59:00+03:00'],
    ["datetimeoffset'2012-09-03T23:59+03:00'", '2012-09-03T23:59+03:00'],
    ['1e+5', '1e+5'],
  ])('restores the plus that the query left unescaped in %s', (input, text) => {
    expect(options(`$filter=A+eq+${input}`).filter?.value).toMatchObject({ right: { text } });
  });

  it('keeps the type of an enum literal apart from its members', () => {
    expect(expression("Sales.Pattern'Solid, Yellow,+42'")).toMatchObject({
      form: 'enum',
      typeName: 'Sales.Pattern',
      text: 'Solid,Yellow,42',
    });
  });

  it.each([
    ['2023-13-01', 0],
    ['2023-01-01T10:00', 0],
    ['24:00', 2],
    ['1.', 0],
    ['1.5L', 0],
    ['5x', 0],
    ["'open", 5],
    ["duration'1 day'", 9],
    ["binary'Zh'", 7],
    ["binary'a+b/'", 7],
    ["X'abc'", 2],
    ["guid'1'", 5],
    ["datetime'yesterday'", 9],
    ["time'noon'", 5],
    ["Pattern'Solid'", 0],
    ["Sales.Pattern''", 14],
    ["geometry'Point(1 2)'", 9],
    ["geometry'SRID=0;Circle(1 2)'", 16],
    ["geometry'SRID=0;Point(1)'", 23],
    ["geometry'SRID=0;LineString(1 2)'", 30],
  ])('refuses %s at position %i', (input, position) => {
    expect(errorOf(() => expression(input))).toMatchObject({ code: 'InvalidSyntax', place: { position } });
  });
});
