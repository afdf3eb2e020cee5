import { parsePreferences, preferredPageSize } from './preferences.js';

describe('Prefer', () => {
  it('is read into typed values, with what is invalid or unknown marked', () => {
    const header =
      'odata.include-annotations="Core.*,-Core.Links", Return=Minimal, odata.wait=1, callback; URL="http://host/a;b,c", continue-on-error';
    expect(parsePreferences(header).map(({ name, status, value }) => [name, status, value])).toEqual([
      ['include-annotations', 'valid', ['Core.*', '-Core.Links']],
      ['return', 'invalid', undefined],
      ['odata.wait', 'unknown', '1'],
      ['callback', 'valid', 'http://host/a;b,c'],
      ['continue-on-error', 'valid', true],
    ]);
  });

  it.each([
    ['odata.maxpagesize=5', 5, 'odata.maxpagesize=5'],
    ['respond-async, MaxPageSize = "5"; x=y', 5, 'MaxPageSize=5'],
    ['x="a,maxpagesize=1",maxpagesize=5,maxpagesize=6', 5, 'maxpagesize=5'],
    ['odata.maxpagesize=6,maxpagesize=5', 5, 'maxpagesize=5'],
    ['maxpagesize=99999999999999999999', Number.MAX_SAFE_INTEGER, 'maxpagesize=99999999999999999999'],
  ])('%s asks for pages of %d', (prefer, value, applied) => {
    expect(preferredPageSize({ prefer })).toEqual({ value, applied });
  });

  it.each([
    'maxpagesize=0',
    'maxpagesize=-1',
    'maxpagesize',
    'maxpagesize=1.5',
    'return=minimal',
    'constructor',
    ';,"',
    '',
  ])('%s asks for no page size', (prefer) => expect(preferredPageSize({ prefer })).toBeUndefined());
});
