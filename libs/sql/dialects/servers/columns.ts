import { Edm, type Family } from '../../../edm/index.js';
import { daysAround, nearby } from '../../terms/forms.js';
import type { Digits, Form, Hint } from '../../terms/term.js';
import { unsupported } from '../../text/refusals.js';
import type { ColumnReference, ColumnTerm, Storage } from '../dialect.js';
import { exactForm, INT64_DIGITS } from './numbers.js';
import { midnightOf } from './operations.js';
import type { Server } from './server.js';

type Rule = (reference: ColumnReference, server: Server) => ColumnTerm | undefined;

/** Taken for a number whose column does not say. */
export const USUAL_DIGITS: Digits = [20, 12];

/** How far the number in a column may be from the one that it prints as, in parts of itself. */
const TOLERANCE: Partial<Record<Storage, number>> = {
  single: 1e-5,
  double: 1e-12,
  decimal: 1e-12,
  integer: 1e-12,
};

/** A single-precision 0.1 means 0.1, not the double that is nearest to its bits. */
const floatOf = ({ sql, storage }: ColumnReference, server: Server): string =>
  storage === 'double'
    ? sql
    : server.asFloat(storage === 'decimal' || storage === 'integer' ? sql : server.asText(sql));

const exactColumn: Rule = (reference, server) => {
  const { sql, storage, column, type } = reference;
  if (storage === 'integer' && type !== Edm.Decimal) {
    return { sql, form: server.forms.integer, indexed: { sql, form: server.forms.integer } };
  }
  const { precision, scale = 0 } = column;
  const isDeclared = storage === 'decimal' && precision !== undefined;
  const isWhole = storage === 'integer' || type.family === 'integer';
  const digits: Digits = isDeclared ? [precision - scale, scale] : isWhole ? INT64_DIGITS : USUAL_DIGITS;
  const form = server.decimal(digits);
  if (storage === 'integer' || storage === 'decimal') {
    // A comparison does not rely on the digits that the class declares.
    const roomy = server.decimal([digits[0], Math.max(digits[1], Math.min(30, 65 - digits[0]))]);
    return { sql, form, indexed: { sql, form: roomy } };
  }
  const tolerance = TOLERANCE[storage];
  if (tolerance === undefined) return { sql: server.asDecimal(server.asText(sql), digits[1]), form };
  return {
    sql: server.floatAsDecimal(floatOf(reference, server), digits[1]),
    form,
    hints: [{ sql, form: server.forms.float, range: nearby('float', tolerance) }],
  };
};

const floatColumn: Rule = (reference, server) => {
  const { sql, storage } = reference;
  const form = server.forms.float;
  if (storage === 'double') return { sql, form, indexed: { sql, form } };
  const tolerance = TOLERANCE[storage];
  const hint: Hint =
    storage === 'single'
      ? { sql, form, range: nearby('float', tolerance ?? 0) }
      : { sql, form: server.decimal([35, 30]), range: nearby('exact', tolerance ?? 0) };
  return { sql: floatOf(reference, server), form, hints: tolerance === undefined ? [] : [hint] };
};

/** The kinds of column that can hold each family. */
const TEMPORAL: Partial<Record<Family, readonly Storage[]>> = {
  date: ['date', 'timestamp', 'instant'],
  dateTimeOffset: ['timestamp', 'instant', 'date'],
  timeOfDay: ['time'],
  duration: ['interval', 'time'],
};

const temporalColumn: Rule = ({ sql, storage, type, column }, server) => {
  if (!TEMPORAL[type.family]?.includes(storage)) return undefined;
  const seconds = server.seconds(sql, storage);
  const form = exactForm(server, type, [12, storage === 'date' ? 0 : 6]);
  if (type.family === 'duration') return { sql: seconds, form };
  const own = column.type === undefined && storage !== 'time' ? undefined : server.temporalForms[storage];
  if (own && (type.family === 'date') === (storage === 'date'))
    return { sql: seconds, form, indexed: { sql, form: own } };
  const hints = [{ sql, form: server.temporalForms.date as Form, range: daysAround }];
  return { sql: type.family === 'date' ? midnightOf(server, seconds) : seconds, form, hints };
};

const RULES: Readonly<Record<Exclude<Family, 'enum'>, Rule>> = {
  string: (reference, server) => server.textColumn(reference),
  boolean: ({ sql, storage }, { forms }) => {
    const form = forms.boolean;
    if (storage === 'boolean') return { sql, form, indexed: { sql, form } };
    const hint: Hint = { sql, form: forms.integer, equal: (value) => (value ? undefined : [0]) };
    return storage === 'integer' ? { sql: `(${sql} <> 0)`, form, hints: [hint] } : undefined;
  },
  integer: exactColumn,
  decimal: exactColumn,
  float: floatColumn,
  date: temporalColumn,
  dateTimeOffset: temporalColumn,
  timeOfDay: temporalColumn,
  duration: temporalColumn,
  guid: (reference, server) => {
    if (reference.storage === 'binary') return undefined;
    return {
      sql: `LOWER(${server.asText(reference.sql)})`,
      form: server.forms.text,
      ...server.guidIndex(reference),
    };
  },
  json: () => undefined,
  binary: ({ sql, storage }, { forms: { binary: form } }) =>
    storage === 'binary' ? { sql, form, indexed: { sql, form } } : undefined,
};

export function serverColumn(reference: ColumnReference, server: Server): ColumnTerm {
  const { sql, type, column } = reference;
  const term = RULES[type.family as keyof typeof RULES](reference, server);
  if (term) return term;
  // Such a column can hold the payload text, which does not compare as the values do.
  return {
    sql: server.asText(sql),
    form: {
      ...server.forms.text,
      encode: (value) => type.format(value),
      decode: (selected) => type.fromJs(selected),
    },
    refusal: () =>
      unsupported(
        `${server.name} cannot compute with an ${type.qualifiedName} that is kept as ${column.type ?? 'text'}`,
      ),
  };
}
