import type { Exact, Family, ScalarType, Value } from '../../../edm/index.js';
import { OPERATIONS } from '../../../query/index.js';
import { fitsInt64 } from '../../terms/forms.js';
import { canHold, type Form, type Term, valueIn } from '../../terms/term.js';
import { unsupported } from '../../text/refusals.js';
import type { Dialect } from '../dialect.js';
import { serverColumn } from './columns.js';
import { conversionsFor } from './conversions.js';
import { digitsIn, digitsOf, exactForm, exactText, widest } from './numbers.js';
import { WRITERS } from './operations.js';
import type { Server } from './server.js';

/** The families that are not kept as exact numbers. */
const OWN_FORMS: Partial<Record<Family, keyof Server['forms']>> = {
  string: 'text',
  guid: 'text',
  boolean: 'boolean',
  float: 'float',
  binary: 'binary',
  enum: 'integer',
};

/** More rows than any table has add this many digits to a sum. */
const SUM_DIGITS = 12;

/** The part of a dialect that writes values, for a server. */
export function valuesOf(
  server: Server,
): Pick<Dialect, 'once' | 'column' | 'literal' | 'unify' | 'call' | 'convert' | 'sum'> {
  const conversions = conversionsFor(server);

  function literalForm(value: Value, type: ScalarType): Form {
    const own = OWN_FORMS[type.family];
    if (own) return server.forms[own];
    if (type.family === 'integer' && (value === null || fitsInt64(value as Exact)))
      return server.forms.integer;
    return exactForm(server, type, value === null ? [1, 0] : digitsIn(exactText(type, value)));
  }

  return {
    once: server.once,
    column: (reference) => serverColumn(reference, server),

    literal(value, type) {
      const form = literalForm(value, type);
      const term = { form, type, nullable: value === null, constant: value };
      if (value === null || canHold(form, value)) return { ...term, sql: valueIn(form, value) };
      const what =
        typeof value === 'string' ? 'a text with the character NUL' : `the value ${type.format(value)}`;
      return {
        ...term,
        sql: valueIn(form, null),
        refusal: () => unsupported(`${server.name} cannot compute with ${what}`),
      };
    },

    unify(terms) {
      const [first] = terms;
      if (!first || OWN_FORMS[first.type.family] || terms.every(({ form }) => form === first.form))
        return terms;
      const form = exactForm(server, first.type, widest(terms));
      return terms.map((term) => (term.refusal ? term : { ...term, form }));
    },

    call: (operation, args) =>
      WRITERS[operation](server, OPERATIONS[operation].returns, ...(args as [Term, Term, Term])),

    convert(term, to) {
      const converted = conversions[`${term.type.family}>${to.family}`]?.(term, to);
      if (converted) return converted;
      throw unsupported(`${server.name} cannot cast ${term.type.qualifiedName} to ${to.qualifiedName}`);
    },

    sum(term, over) {
      const sql = `SUM(${term.sql})${over}`;
      if (term.type.family === 'float') return { sql, form: term.form };
      const [whole, fraction] = digitsOf(term);
      return { sql, form: server.decimal([whole + SUM_DIGITS, fraction]) };
    },
  };
}
