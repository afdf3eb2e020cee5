import { OPERATIONS } from '../../../query/index.js';
import { parameter } from '../../text/marks.js';
import type { Once } from '../dialect.js';

// What `lower` and `upper` do depends on the collation, and only ICU's knows all of Unicode on every system.
// It has rules for whole words too, such as SS for ß, so the letters that these cover are kept away from it.

/** A stretch of private-use characters, which stand in for those letters meanwhile. */
const STAND_INS = 0x10ff00;

interface Exceptions {
  readonly letters: string;
  readonly standIns: string;
  readonly results: string;
}

function exceptionsOf(
  operation: 'toLower' | 'toUpper',
  isException: (letter: string) => boolean,
): Exceptions {
  const letters = Array.from({ length: 0xfb18 }, (_, code) => String.fromCharCode(code)).filter(isException);
  return {
    letters: letters.join(''),
    standIns: String.fromCodePoint(...letters.map((_, index) => STAND_INS + index)),
    results: letters.map((letter) => OPERATIONS[operation].evaluate(letter)).join(''),
  };
}

function mapCase(name: string, find: () => Exceptions): (text: string, once: Once) => string {
  let exceptions: Exceptions | undefined;
  return (sql, once) => {
    const { letters, standIns, results } = (exceptions ??= find());
    return once([sql], (text) => {
      const hidden = `translate(${text}, ${parameter(letters)}, ${parameter(standIns)})`;
      const mapped = `translate(${name}(${hidden} COLLATE "und-x-icu"), ${parameter(standIns)}, ${parameter(results)})`;
      const isAscii = `octet_length(${text}) = char_length(${text})`;
      return `CASE WHEN ${isAscii} THEN ${name}(${text}) ELSE ${mapped} COLLATE "C" END`;
    });
  };
}

export const toLower = mapCase('lower', () =>
  exceptionsOf('toLower', (letter) => letter === 'İ' || letter === 'Σ'),
);
export const toUpper = mapCase('upper', () =>
  exceptionsOf('toUpper', (letter) => letter.toUpperCase().length > 1),
);
