import { type PrimitiveType, type ScalarType } from '../../../edm/index.js';
import { type Fragment, type Term, valueIn } from '../../terms/term.js';
import { DAY, digitsOf, exactForm } from './numbers.js';
import { clockPart, dayOf, midnightOf } from './operations.js';
import type { Conversions, Server } from './server.js';

/** The casts of `convertValue` that both servers can do. */
export function conversionsFor(server: Server): Conversions {
  const { forms, once, concat, asText } = server;
  const text = (sql: string): Fragment => ({ sql, form: forms.text });
  const word = (value: string): string => valueIn(forms.text, value);
  const toFloat = ({ sql }: Term): Fragment => ({ sql: server.asFloat(sql), form: forms.float });

  function ifFits(whole: string, to: ScalarType): Fragment {
    const [least, greatest] = (to as PrimitiveType).range ?? [];
    const fits = (n: string): string => `${n} BETWEEN ${String(least)} AND ${String(greatest)}`;
    return {
      sql: once([whole], (n) => `CASE WHEN ${fits(n)} THEN ${server.asInteger(n)} END`),
      form: forms.integer,
    };
  }

  function ifMatches({ sql }: Term, pattern: string, read: (text: string) => string): string {
    return once([sql], (each) => `CASE WHEN ${server.matches(each, pattern)} THEN ${read(each)} END`);
  }

  function clock(seconds: string): string {
    const part = (greater: number | string, unit: number): string =>
      `LPAD(${asText(clockPart(server, seconds, greater, unit))}, 2, '0')`;
    const fraction = `SUBSTR(${server.decimalAsText(`MOD(${seconds}, 1)`)}, 2)`;
    return concat(part(DAY, 3600), "':'", part(3600, 60), "':'", part(60, 1), fraction);
  }

  const day = (seconds: string): string => asText(server.dayAsText(dayOf(server, seconds)));

  return {
    'integer>integer': ({ sql }, to) => ifFits(sql, to),
    'enum>integer': ({ sql }, to) => ifFits(sql, to),
    'decimal>integer': (term, to) => ifFits(`ROUND(${server.asDecimal(term.sql, digitsOf(term)[1])})`, to),
    'float>integer': ({ sql }, to) => ifFits(`ROUND(${server.floatAsDecimal(sql, 20)})`, to),
    'integer>float': toFloat,
    'decimal>float': toFloat,
    'date>dateTimeOffset': (term, to) => ({ sql: term.sql, form: exactForm(server, to, digitsOf(term)) }),
    'dateTimeOffset>date': ({ sql }, to) => ({
      sql: midnightOf(server, sql),
      form: exactForm(server, to, [12, 0]),
    }),

    'integer>string': ({ sql }) => text(server.decimalAsText(sql)),
    'decimal>string': ({ sql }) => text(server.decimalAsText(sql)),
    'guid>string': ({ sql }) => text(sql),
    'boolean>string': ({ sql }) =>
      text(`CASE ${sql} WHEN (1 = 1) THEN ${word('true')} WHEN (1 = 0) THEN ${word('false')} END`),
    'date>string': ({ sql }) => text(day(sql)),
    'timeOfDay>string': ({ sql }) => text(once([sql], clock)),
    'dateTimeOffset>string': ({ sql }) => text(once([sql], (t) => concat(day(t), "'T'", clock(t), "'Z'"))),
    'enum>string': ({ sql, type, form }) => {
      if (type.kind !== 'enum' || type.isFlags) return undefined;
      const arms = type.members.map(
        ({ value }) => `WHEN ${valueIn(form, value)} THEN ${word(type.format(value))}`,
      );
      return text(`CASE ${sql} ${arms.join(' ')} END`);
    },

    'string>integer': (term, to) =>
      ifFits(
        ifMatches(term, '[+-]?[0-9]{1,19}', (digits) => server.asDecimal(digits, 0)),
        to,
      ),
    'string>boolean': ({ sql }) => ({
      sql: `CASE ${sql} WHEN ${word('true')} THEN (1 = 1) WHEN ${word('false')} THEN (1 = 0) END`,
      form: forms.boolean,
    }),
    'string>guid': (term) =>
      text(ifMatches(term, '[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}', (guid) => `LOWER(${guid})`)),
    ...server.conversions,
  };
}
