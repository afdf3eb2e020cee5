import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { Edm, primitiveTypeNamed } from './primitive-types.js';

type Name = keyof typeof Edm;

const GUID = '01234567-89ab-cdef-0123-456789abcdef';

describe('a primitive type', () => {
  it.each<[Name, string, string, unknown]>([
    ['String', "it's", "it's", "it's"],
    ['Boolean', 'false', 'false', false],
    ['Byte', '255', '255', 255],
    ['Int32', '-0', '0', 0],
    ['Int64', '+9223372036854775807', '9223372036854775807', 2n ** 63n - 1n],
    ['Int64', '7', '7', 7n],
    ['Decimal', '1.50', '1.5', 1.5],
    ['Decimal', '-0.0', '0', 0],
    ['Decimal', '1e-7', '0.0000001', 1e-7],
    ['Decimal', '0.12345678901234567891', '0.12345678901234567891', '0.12345678901234567891'],
    ['Decimal', '1e21', '1000000000000000000000', '1000000000000000000000'],
    ['Double', '-INF', '-INF', -Infinity],
    ['Double', 'NaN', 'NaN', NaN],
    ['Single', '0.5E1', '5', 5],
    ['Date', '2024-02-29', '2024-02-29', '2024-02-29'],
    ['Date', '0001-01-01', '0001-01-01', '0001-01-01'],
    [
      'DateTimeOffset',
      '2024-01-01t00:30:00.500+02:00',
      '2023-12-31T22:30:00.5Z',
      new Date('2023-12-31T22:30:00.500Z'),
    ],
    ['DateTimeOffset', '0050-06-30T23:59:60Z', '0050-06-30T23:59:59Z', new Date('0050-06-30T23:59:59Z')],
    ['TimeOfDay', '09:05', '09:05:00', '09:05:00'],
    ['Duration', '-PT36H0.50S', '-P1DT12H0.5S', '-P1DT12H0.5S'],
    ['Duration', '-P0D', 'PT0S', 'PT0S'],
    ['Guid', GUID.toUpperCase(), GUID, GUID],
    ['Binary', '+/8=', '-_8', Buffer.from([0xfb, 0xff])],
    ['Binary', '', '', Buffer.alloc(0)],
  ])('%s reads %j, writes it as %j, and takes back what it gives the app', (name, text, written, js) => {
    const type = Edm[name];
    const value = type.parse(text)!;
    expect(type.format(value)).toBe(written);
    expect(type.toJs(value)).toEqual(js);
    expect(type.compare(type.fromJs(js)!, value)).toBe(0);
  });

  it.each<[Name, string[]]>([
    ['Byte', ['256', '-1', '1.0', '', ' 1', '1\n']],
    ['Int64', ['9223372036854775808', '1e3']],
    ['Decimal', ['1e999', '0x10', '1'.repeat(201)]],
    ['Double', ['1e999', 'Infinity', 'inf', '']],
    ['Single', ['1e39']],
    ['Date', ['2023-02-29', '2024-13-01', '0000-01-01', '2024-1-1']],
    [
      'DateTimeOffset',
      ['2024-01-01T00:00', '2024-01-01', '0001-01-01T00:00+01:00', '9999-12-31T23:00-02:00'],
    ],
    ['TimeOfDay', ['9:00', '09:60', '09:00:00.1234567890123']],
    ['Duration', ['P', 'PT', 'P1DT', 'PT1.S', 'PT0.1234567890123S']],
    ['Guid', [GUID.slice(1), GUID.replaceAll('-', '')]],
    ['Binary', ['A', 'AA=', 'AAAA=', 'A A=', '====']],
  ])('%s refuses what is malformed or out of range', (name, texts) => {
    expect(texts.filter((text) => Edm[name].parse(text) !== undefined)).toEqual([]);
  });

  it.each<[Name, unknown]>([
    ['String', 1],
    ['Boolean', 1],
    ['Int32', 1.5],
    ['Int32', 2 ** 31],
    ['Int64', 2 ** 53],
    ['Decimal', NaN],
    ['Decimal', {}],
    ['DateTimeOffset', new Date(NaN)],
    ['Binary', [1]],
  ])('%s does not take %p from an app', (name, value) => {
    expect(Edm[name].fromJs(value)).toBeUndefined();
  });

  it('takes neither null nor undefined for a value', () => {
    expect(
      Object.values(Edm)
        .flatMap((type) => [type.fromJs(null), type.fromJs(undefined)])
        .filter((value) => value !== undefined),
    ).toEqual([]);
  });

  it('takes the objects of a decimal library, and the UTC day of a Date', () => {
    expect(Edm.Decimal.fromJs(new Decimal('2.50'))).toBe(2.5);
    expect(Edm.Date.fromJs(new Date('2024-03-01T23:30:00Z'))).toBe('2024-03-01');
  });

  it('reads a binary value as large as a body', () => {
    expect(Edm.Binary.parse('AAAA'.repeat(2_500_000))).toHaveLength(15_000_000);
  });

  it('writes URL literals', () => {
    expect([
      Edm.String.literal("O'Neil"),
      Edm.Duration.literal(60),
      Edm.Binary.literal('ff'),
      Edm.Int32.literal(1),
    ]).toEqual(["'O''Neil'", "duration'PT1M'", "binary'_w'", '1']);
  });

  it.each<[Name, string[]]>([
    ['String', ['', 'B', 'a', '\uFFFF', '😀']],
    ['Double', ['-INF', '0', 'INF', 'NaN']],
    ['Int64', ['-9223372036854775808', '2', '9007199254740992', '9007199254740993']],
    ['Decimal', ['0.1', '0.10000000000000000001', '2', '1e30']],
    [
      'DateTimeOffset',
      ['2024-01-01T01:00+02:00', '2024-01-01T00:00Z', '2024-01-01T00:00:00.05Z', '2024-01-01T00:00:00.5Z'],
    ],
    ['Duration', ['-PT1S', 'PT23H', 'P1D']],
  ])('%s has a total order', (name, ascending) => {
    const values = ascending.map((text) => Edm[name].parse(text)!);
    const signs = values.map((a) => values.map((b) => Math.sign(Edm[name].compare(a, b))));
    expect(signs).toEqual(values.map((_, i) => values.map((_, j) => Math.sign(i - j))));
  });

  it('keeps every digit of a decimal, in one form for equal values', () => {
    const keepsDigits = fc.property(fc.bigInt(-(10n ** 38n), 10n ** 38n), fc.nat(20), (digits, scale) => {
      const text = new Decimal(`${digits}e-${scale}`).toFixed();
      const value = Edm.Decimal.parse(`${digits}e-${scale}`)!;
      expect(Edm.Decimal.format(value)).toBe(text);
      expect(Edm.Decimal.parse(text)).toEqual(value);
    });
    fc.assert(keepsDigits, { seed: 1 });
  });

  it('is found by its qualified name', () => {
    expect([primitiveTypeNamed('Edm.Guid'), primitiveTypeNamed('Guid')]).toEqual([Edm.Guid, undefined]);
  });
});
