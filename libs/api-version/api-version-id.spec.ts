import fc from 'fast-check';
import { describeWithReferenceData, readReferenceData } from '../../test/support/reference-data.js';
import { ApiVersionId } from './index.js';

const v = (text: string) => ApiVersionId.parse(text);

describe('ApiVersionId', () => {
  it('reads every part', () => {
    expect(v('2025-03-09.04.7-Rc.2')).toMatchObject({
      group: '2025-03-09',
      major: 4,
      minor: 7,
      status: 'Rc.2',
    });
  });

  it.each(['', 'v3', '3.', '3.1.4', '3\n', '-beta', '2025-02-30', '2025-03-091', '3-é', '4000000000'])(
    'refuses %j',
    (text) => {
      expect(ApiVersionId.tryParse(text)).toBeUndefined();
      expect(() => v(text)).toThrow(`'${text}' is not an API version`);
    },
  );

  it('refuses parts that make no version', () => {
    expect(() => new ApiVersionId({ minor: 1 })).toThrow('not the parts of an API version');
    expect(() => new ApiVersionId({ major: 1.5 })).toThrow('not the parts of an API version');
  });

  it('orders numbers before dates, and a status before its release', () => {
    const ordered = ['0.9', '3-alpha', '3.0-BETA', '3', '3.9', '3.10', '2025-01-01', '2025-01-01.0'];
    expect(ordered.toReversed().sort((a, b) => v(a).compare(b))).toEqual(ordered);
  });

  it('compares with text', () => {
    expect([v('2').atLeast('2.0'), v('2').before('2.0'), v('2').equals('2.0')]).toEqual([true, false, true]);
  });

  it('prints as it was written', () => {
    expect(JSON.stringify([v('3'), v('3.0-Beta')])).toBe('["3","3.0-Beta"]');
  });

  it.each([
    ['3.0', "'v'VVV", 'v3'],
    ['3.2-rc', 'PPPP', '03.02-rc'],
    ['3', 'P4/p', '0003/'],
    ['2025-09-07', 'ddd d MMM yyyy', 'Sun 7 Sep 2025'],
    ['0045-01-02', 'yyy yyyy', '045 0045'],
    ['3.2', String.raw`\V%V%V $& \x`, String.raw`V33 $& \x`],
  ])('formats %s by %s', (version, format, text) => {
    expect(v(version).format(format)).toBe(text);
  });

  it('has one key for equal versions and survives printing', () => {
    const versions = fc
      .tuple(
        fc.constantFrom('', '2025-01-01.', '2025-01-02.'),
        fc.constantFrom('1', '01', '1.0', '1.1', '2'),
        fc.constantFrom('', '-a', '-A', '-b'),
      )
      .map((parts) => v(parts.join('')));
    fc.assert(
      fc.property(versions, versions, (a, b) => {
        expect(a.key === b.key).toBe(a.equals(b));
        expect(a.compare(b) + b.compare(a)).toBe(0);
        expect(v(a.toString())).toEqual(a);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describeWithReferenceData('the reference cases', () => {
  const cases = JSON.parse(readReferenceData('spec/versioning-cases.json', '{}'));

  it('parse', () => {
    for (const { text, valid, group, major, minor, status } of cases.parse) {
      const id = ApiVersionId.tryParse(text);
      const parts = id && [id.group, id.major, id.minor, id.status].map((part) => part ?? null);
      expect({ text, parts }).toEqual({ text, parts: valid ? [group, major, minor, status] : undefined });
    }
  });

  it('are ordered', () => {
    for (const row of cases.order) expect({ ...row, sign: v(row.a).compare(row.b) }).toEqual(row);
  });

  it('are formatted', () => {
    for (const row of cases.format) {
      if (row.error) expect(() => v(row.version).format(row.format)).toThrow('The version format');
      else expect({ ...row, text: v(row.version).format(row.format) }).toEqual(row);
    }
  });
});
