import fc from 'fast-check';
import { stringifyJson } from './json-value.js';
import { parseJson } from './parse-json.js';

const again = (text: string) => stringifyJson(parseJson(text, 100));

describe('parseJson', () => {
  it('keeps numbers as written, and any name', () => {
    const text = '{"__proto__":[9007199254740993,1.10,-0,1E+400],"constructor":{}}';
    expect(again(text)).toBe(text);
  });

  it('accepts what JSON.parse accepts, and means the same by it', () => {
    const pieces = [...'{}[]:,"\\ \n\t\u00a0-+.eE01a/', 'true', 'null', '"k":', '\\u00e9', '\\n'];
    const texts = fc.oneof(
      fc.json(),
      fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((some) => some.join('')),
    );
    const outcome = (read: () => unknown) => {
      try {
        return JSON.stringify(read());
      } catch {
        return 'refused';
      }
    };
    fc.assert(
      fc.property(
        texts,
        (text) => outcome(() => JSON.parse(again(text))) === outcome(() => JSON.parse(text)),
      ),
      { seed: 5, numRuns: 5000 },
    );
  });

  it.each([
    ['{"a":1,\n "\\u0061":2}', "'a' is given a second time at line 2, column 2"],
    ['{"a":1,}', "Expected a name in double quotes but found '}' at line 1, column 8"],
    ['["\\ud83d"]', 'half a surrogate pair'],
    ['"C:\\data"', 'A backslash that starts no escape must be doubled at line 1, column 4'],
    ['"a\nb"', 'but found U+000A'],
    ['{"a":', 'Expected a JSON value but the text ends'],
    ['{} {}', 'Expected nothing more'],
    ['['.repeat(100_000), 'nests deeper than 100'],
  ])('refuses text %#, and says where', (text, message) => {
    expect(() => parseJson(text, 100)).toThrow(message);
  });

  it('reads a string of millions of characters and escapes', () => {
    const value = 'a'.repeat(5_000_000) + '\n'.repeat(500_000);
    expect(parseJson(JSON.stringify(value), 1) === value).toBe(true);
  });
});
