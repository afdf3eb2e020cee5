import { Edm, type Exact } from '../../edm/index.js';
import { total } from './operation.js';
import { matchesPattern } from './patterns.js';
import { stretchOf } from './sequence-operations.js';

const { String: Text, Int32, Int64, Boolean: Bool } = Edm;

/** What `trim` removes: Unicode's White_Space. */
export const WHITE_SPACE =
  '\t\n\v\f\r \u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a' +
  '\u2028\u2029\u202f\u205f\u3000';

const SURROGATE = /[\ud800-\udfff]/;
const NOT_ASCII = /[\u0080-\uffff]/;

/** Lengths and positions count code points, as they do in every database. */
function length(text: string): number {
  return SURROGATE.test(text) ? Array.from(text).length : text.length;
}

function indexOf(text: string, part: string): number {
  const index = text.indexOf(part);
  return index <= 0 ? index : length(text.slice(0, index));
}

function substring(text: string, start: Exact, count: Exact = Infinity): string {
  const [from, to] = stretchOf(length(text), Number(start), Number(count));
  return SURROGATE.test(text) ? Array.from(text).slice(from, to).join('') : text.slice(from, to);
}

function trim(text: string): string {
  let [from, to] = [0, text.length];
  while (from < to && WHITE_SPACE.includes(text.charAt(from))) from++;
  while (from < to && WHITE_SPACE.includes(text.charAt(to - 1))) to--;
  return text.slice(from, to);
}

/** The letters that JavaScript maps to several, though Unicode's simple mapping has one for them. */
const SIMPLE_CASE = new Map<string, string>([
  ['İ', 'i'],
  ...Array.from('ᾀᾁᾂᾃᾄᾅᾆᾇᾐᾑᾒᾓᾔᾕᾖᾗᾠᾡᾢᾣᾤᾥᾦᾧᾳῃῳ', (letter, index): [string, string] => [
    letter,
    String.fromCharCode(letter.charCodeAt(0) + (index < 24 ? 8 : 9)),
  ]),
]);

/** One character for one, with no regard to its neighbours: `ß` stays, as it does in a database. */
function mapCase(map: (text: string) => string): (text: string) => string {
  const mapOne = (character: string): string => {
    const mapped = map(character);
    return length(mapped) === 1 ? mapped : (SIMPLE_CASE.get(character) ?? character);
  };
  return (text) => (NOT_ASCII.test(text) ? Array.from(text, mapOne).join('') : map(text));
}

export const STRING_OPERATIONS = {
  contains: total('contains', [Text, Text], Bool, (text: string, part: string) => text.includes(part)),
  startsWith: total('startswith', [Text, Text], Bool, (text: string, part: string) => text.startsWith(part)),
  endsWith: total('endswith', [Text, Text], Bool, (text: string, part: string) => text.endsWith(part)),
  length: total('length', [Text], Int32, length),
  indexOf: total('indexof', [Text, Text], Int32, indexOf),
  substringFrom: total('substring', [Text, Int64], Text, substring),
  substring: total('substring', [Text, Int64, Int64], Text, substring),
  concat: total('concat', [Text, Text], Text, (a: string, b: string) => a + b),
  toLower: total(
    'tolower',
    [Text],
    Text,
    mapCase((text) => text.toLowerCase()),
  ),
  toUpper: total(
    'toupper',
    [Text],
    Text,
    mapCase((text) => text.toUpperCase()),
  ),
  replace: total('replace', [Text, Text, Text], Text, (text: string, part: string, by: string) =>
    part === '' ? text : text.split(part).join(by),
  ),
  trim: total('trim', [Text], Text, trim),
  matchesPattern: total('matchesPattern', [Text, Text], Bool, matchesPattern),
};
