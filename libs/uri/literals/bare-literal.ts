import type { Scanner } from '../scanner/scanner.js';
import type { LiteralForm, LiteralSyntax } from '../syntax/expression.js';
import { DATE, GUID, normalizeTimestamp, NUMBER, TIME, ZONE } from './patterns.js';

export type LiteralValue = Pick<LiteralSyntax, 'form' | 'text' | 'typeName'>;

const token = (source: string): RegExp => new RegExp(String.raw`(?:${source})(?![\w.-])`, 'iy');

const GUID_TOKEN = token(GUID);
const NUMERIC_START = /[-+]?\d/y;

/** The type suffixes of OData 2 and 3, which clients also send to later services. */
const FORM_BY_SUFFIX = new Map<string, LiteralForm>([
  ['l', 'integer'],
  ['m', 'decimal'],
  ['d', 'double'],
  ['f', 'double'],
]);

const NUMERIC_FORMS: readonly (readonly [RegExp, (text: string) => LiteralValue])[] = [
  [token(`${DATE}T${TIME}${ZONE}`), (text) => ({ form: 'dateTimeOffset', text: normalizeTimestamp(text) })],
  [token(DATE), (text) => ({ form: 'date', text })],
  [token(TIME), (text) => ({ form: 'timeOfDay', text })],
  [token(String.raw`[-+]?\d+L|${NUMBER}[MDF]?`), readNumber],
];

/** guid / dateTimeOffsetLiteral / date / timeOfDayLiteral / decimalLiteral */
export function matchBareLiteral(scanner: Scanner): LiteralValue | undefined {
  const guid = scanner.match(GUID_TOKEN);
  if (guid !== undefined) return { form: 'guid', text: guid };
  if (!scanner.sees(NUMERIC_START)) return undefined;
  for (const [pattern, read] of NUMERIC_FORMS) {
    const text = scanner.match(pattern);
    if (text !== undefined) return read(text);
  }
  throw scanner.expected('a number, a date, a time, a timestamp with its zone or a GUID');
}

function readNumber(written: string): LiteralValue {
  const suffixForm = FORM_BY_SUFFIX.get(written.slice(-1).toLowerCase());
  const text = written.slice(written.startsWith('+') ? 1 : 0, suffixForm ? -1 : undefined).replace(' ', '+');
  return {
    form: suffixForm ?? (/e/i.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer'),
    text,
  };
}
