import { Edm, MAX_TEMPORAL_PRECISION, type ScalarType } from '../../../edm/index.js';
import { DIVISION_SCALE, type OperationId } from '../../../query/index.js';
import type { Digits, Fragment, Term } from '../../terms/term.js';
import { unsupported } from '../../text/refusals.js';
import { DAY, digitsOf, END_OF_TIME, exactForm, widest } from './numbers.js';
import type { OwnOperation, Server } from './server.js';

/** Writes an operation whose result is of the type. */
type Writer = (server: Server, type: ScalarType, a: Term, b: Term, c: Term) => Fragment;

type Plain = (server: Server, a: string, b: string) => string;

const giving =
  (form: keyof Server['forms']) =>
  (write: Plain): Writer =>
  (server, _, a, b?: Term) => ({ sql: write(server, a.sql, b?.sql ?? ''), form: server.forms[form] });

const [text, boolean, integer, float] = [
  giving('text'),
  giving('boolean'),
  giving('integer'),
  giving('float'),
];

/** On operands made decimals, since the databases' integers overflow. */
const exact =
  (write: Plain, digits: (a: Digits, b: Digits) => Digits): Writer =>
  (server, type, a, b: Term | undefined) => {
    b ??= a;
    const [x, y] = [a, b].map((term) => server.asDecimal(term.sql, digitsOf(term)[1])) as [string, string];
    return { sql: write(server, x, y), form: exactForm(server, type, digits(digitsOf(a), digitsOf(b))) };
  };

const sumDigits = (a: Digits, b: Digits): Digits => [Math.max(a[0], b[0]) + 1, Math.max(a[1], b[1])];
const wholeDigits = ([whole]: Digits): Digits => [whole + 1, 0];
const nonZero = (sql: string): string => `NULLIF(${sql}, 0)`;

const plus = exact((_, a, b) => `(${a} + ${b})`, sumDigits);
const minus = exact((_, a, b) => `(${a} - ${b})`, sumDigits);
const negated = exact(
  (_, a) => `(0 - ${a})`,
  (a) => a,
);
const times = exact(
  (_, a, b) => `(${a} * ${b})`,
  (a, b) => [a[0] + b[0], a[1] + b[1]],
);
/** MariaDB may give -0, which is not equal to 0 there. */
const remainder = exact(
  (_, a, b) => `(MOD(${a}, ${nonZero(b)}) + 0)`,
  (a, b) => [a[0], Math.max(a[1], b[1])],
);

/** Rounding what is cut off one place later is the same as rounding the whole quotient. */
const quotientTo = (places: number): Writer =>
  exact(
    (server, a, b) => `ROUND(${server.quotient(a, nonZero(b), places + 1)}, ${places})`,
    (a, b) => [a[0] + b[1] + 1, places],
  );
const quotient = quotientTo(DIVISION_SCALE);

const scaledDuration: Writer = (server, type, ...operands) => {
  const product = times(server, type, ...operands);
  const digits: Digits = [digitsOf(product)[0] + 1, MAX_TEMPORAL_PRECISION];
  return { sql: `ROUND(${product.sql}, ${MAX_TEMPORAL_PRECISION})`, form: exactForm(server, type, digits) };
};

const int32 = (write: Plain): Writer =>
  integer((server, a, b) => write(server, server.asInteger(a), server.asInteger(b)));
const floatQuotient = float((_, a, b) => `(${a} / ${nonZero(b)})`);

const own =
  (operation: OwnOperation, form: 'text' | 'float', name: string): Writer =>
  (server, type, a, b, c) => {
    const write = server.operations[operation];
    if (!write) throw unsupported(`${server.name} cannot compute ${name}`);
    return giving(form)((_, x, y) => write(x, y))(server, type, a, b, c);
  };

/** No text is longer, and the databases' text functions take no more than 32 bits. */
const LONGEST = 1_000_000_000;

/** A length, between 0 and the longest, or null. */
function clamped({ once }: Server, sql: string): string {
  return `CAST(${once([sql], (n) => `CASE WHEN ${n} < 0 THEN 0 WHEN ${n} > ${LONGEST} THEN ${LONGEST} ELSE ${n} END`)} AS INTEGER)`;
}

function tail(server: Server, { sql }: Term, start: Term): string {
  const fromStart = (t: string, n: string): string => `SUBSTR(${t}, ${clamped(server, n)} + 1)`;
  const fromEnd = (t: string, n: string): string =>
    `RIGHT(${t}, ${clamped(server, `(0 - ${server.asDecimal(n, 0)})`)})`;
  if (start.constant !== undefined) return (Number(start.constant) < 0 ? fromEnd : fromStart)(sql, start.sql);
  return server.once(
    [sql, start.sql],
    (t, n) => `CASE WHEN ${n} < 0 THEN ${fromEnd(t, n)} ELSE ${fromStart(t, n)} END`,
  );
}

export const dayOf = (server: Server, seconds: string): string =>
  server.dayAt(server.quotient(seconds, DAY, 0));
export const midnightOf = (server: Server, seconds: string): string =>
  `(${server.quotient(seconds, DAY, 0)} * ${DAY})`;

/** How many units there are in what is left over from the next greater unit. */
export const clockPart = (server: Server, seconds: string, greater: number | string, unit: number): string =>
  server.asInteger(server.quotient(`MOD(${seconds}, ${greater})`, String(unit), 0));

const calendar = (field: string): Writer =>
  integer((server, a) => server.asInteger(`EXTRACT(${field} FROM ${dayOf(server, a)})`));
const [year, month, day] = [calendar('YEAR'), calendar('MONTH'), calendar('DAY')];
const hour = integer((server, a) => clockPart(server, a, DAY, 3600));
const minute = integer((server, a) => clockPart(server, a, 3600, 60));
const second = integer((server, a) => clockPart(server, a, 60, 1));
const fraction = exact(
  (_, a) => `MOD(${a}, 1)`,
  (a) => [1, a[1]],
);

/** Null outside the years 1 to 9999. */
const moved =
  (sign: string): Writer =>
  (server, type, a, b) => {
    const sql = server.once(
      [`(${a.sql} ${sign} ${b.sql})`],
      (t) => `CASE WHEN ${t} >= 0 AND ${t} < ${END_OF_TIME} THEN ${t} END`,
    );
    if (type === Edm.Date) return { sql: midnightOf(server, sql), form: exactForm(server, type, [12, 0]) };
    return { sql, form: exactForm(server, type, [12, widest([a, b])[1]]) };
  };

export const WRITERS: Readonly<Record<OperationId, Writer>> = {
  addInt32: int32((_, a, b) => `(${a} + ${b})`),
  addInt64: plus,
  addDecimal: plus,
  addDouble: float((_, a, b) => `(${a} + ${b})`),
  subInt32: int32((_, a, b) => `(${a} - ${b})`),
  subInt64: minus,
  subDecimal: minus,
  subDouble: float((_, a, b) => `(${a} - ${b})`),
  mulInt32: int32((_, a, b) => `(${a} * ${b})`),
  mulInt64: times,
  mulDecimal: times,
  mulDouble: float((_, a, b) => `(${a} * ${b})`),
  divInt32: int32((server, a, b) => server.asInteger(server.quotient(a, nonZero(b), 0))),
  divInt64: exact(
    (server, a, b) => server.quotient(a, nonZero(b), 0),
    (a) => [a[0], 0],
  ),
  divDecimal: quotient,
  divDouble: floatQuotient,
  divbyDecimal: quotient,
  divbyDouble: floatQuotient,
  modInt32: int32((_, a, b) => `MOD(${a}, ${nonZero(b)})`),
  modInt64: remainder,
  modDecimal: remainder,
  modDouble: own('modDouble', 'float', "'mod' of floating-point numbers"),
  negateInt32: int32((_, a) => `(0 - ${a})`),
  negateInt64: negated,
  negateDecimal: negated,
  negateDouble: float((_, a) => `(0 - ${a})`),
  roundDecimal: exact((_, a) => `ROUND(${a})`, wholeDigits),
  // The databases round a double half to even.
  roundDouble: float(({ once }, a) =>
    once(
      [a],
      (x) =>
        `(SIGN(${x}) * FLOOR(ABS(${x})) + CASE WHEN ABS(${x}) - FLOOR(ABS(${x})) >= 0.5 THEN SIGN(${x}) ELSE 0 END)`,
    ),
  ),
  floorDecimal: exact((_, a) => `FLOOR(${a})`, wholeDigits),
  floorDouble: float((server, a) => server.asFloat(`FLOOR(${a})`)),
  ceilingDecimal: exact((_, a) => `CEIL(${a})`, wholeDigits),
  ceilingDouble: float((server, a) => server.asFloat(`CEIL(${a})`)),
  has: boolean((server, a, b) => `((~${server.asInteger(a)} & ${server.asInteger(b)}) = 0)`),

  contains: boolean((server, a, b) => `(${server.position(a, b)} > 0)`),
  startsWith: boolean((server, a, b) => `(${server.position(a, b)} = 1)`),
  endsWith: boolean((server, a, b) => `(${server.position(`REVERSE(${a})`, `REVERSE(${b})`)} = 1)`),
  length: integer((_, a) => `CHAR_LENGTH(${a})`),
  indexOf: integer((server, a, b) => `(${server.position(a, b)} - 1)`),
  substringFrom: (server, _, a, b) => ({ sql: tail(server, a, b), form: server.forms.text }),
  substring: (server, _, a, b, c) => ({
    sql: `LEFT(${tail(server, a, b)}, ${clamped(server, c.sql)})`,
    form: server.forms.text,
  }),
  concat: text((server, a, b) => server.concat(a, b)),
  replace: (server, _, a, b, c) => ({
    sql: `REPLACE(${a.sql}, ${b.sql}, ${c.sql})`,
    form: server.forms.text,
  }),
  toLower: own('toLower', 'text', 'tolower'),
  toUpper: own('toUpper', 'text', 'toupper'),
  trim: own('trim', 'text', 'trim'),
  // Their engines backtrack, and differ in syntax.
  matchesPattern: (server) => {
    throw unsupported(`${server.name} cannot compute matchesPattern`);
  },

  yearOfDate: year,
  year,
  monthOfDate: month,
  month,
  dayOfDate: day,
  day,
  hour,
  hourOfTime: hour,
  minute,
  minuteOfTime: minute,
  second,
  secondOfTime: second,
  fraction,
  fractionOfTime: fraction,
  date: exact(midnightOf, () => [12, 0]),
  time: exact(
    (_, a) => `MOD(${a}, ${DAY})`,
    (a) => a,
  ),
  offsetMinutes: integer((_, a) => `CASE WHEN ${a} IS NOT NULL THEN 0 END`),
  totalSeconds: exact(
    (_, a) => a,
    (a) => a,
  ),
  addDurations: plus,
  addToDate: moved('+'),
  addToTimestamp: moved('+'),
  subDurations: minus,
  subFromDate: moved('-'),
  subFromTimestamp: moved('-'),
  subDates: minus,
  subTimestamps: minus,
  negateDuration: negated,
  mulDuration: scaledDuration,
  mulByDuration: scaledDuration,
  divDuration: quotientTo(MAX_TEMPORAL_PRECISION),
};
