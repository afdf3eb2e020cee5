import { Edm, type Facets, type Family, type PrimitiveType } from '../../../edm/index.js';
import type { Digits } from '../../terms/term.js';
import type { ColumnTerm, Storage } from '../dialect.js';
import { serverColumn, USUAL_DIGITS } from './columns.js';
import { DAY, exactForm } from './numbers.js';
import { midnightOf } from './operations.js';
import type { Server } from './server.js';

const SECONDS_DIGITS: Digits = [12, 12];

function clock(text: string, server: Server): string {
  const time = `CAST(${server.matched(text, '[0-9]{2}:[0-9]{2}(?::[0-9]{2})?')} AS time)`;
  const fraction = server.asDecimal(server.matched(text, '[.][0-9]+'), SECONDS_DIGITS[1]);
  return `(COALESCE(${server.seconds(time, 'time')}, 0) + COALESCE(${fraction}, 0))`;
}

/** With no zone it is in UTC, whatever the session's is. */
function instant(text: string, server: Server): string {
  const zone = server.matched(text, '[+-][0-9]{2}:[0-9]{2}$');
  const minutes = server.asInteger(server.concat(`LEFT(${zone}, 1)`, `RIGHT(${zone}, 2)`));
  const offset = `${server.asInteger(`LEFT(${zone}, 3)`)} * 3600 + ${minutes} * 60`;
  const day = server.seconds(`CAST(LEFT(${text}, 10) AS date)`, 'date');
  return `(${day} + ${clock(text, server)} - COALESCE(${offset}, 0))`;
}

function duration(text: string, server: Server): string {
  const parts = Object.entries({ D: DAY, H: 3600, M: 60, S: 1 }).map(([unit, seconds]) => {
    const amount = server.asDecimal(server.matched(text, `[0-9.]+(?=${unit})`), SECONDS_DIGITS[1]);
    return `COALESCE(${amount}, 0) * ${seconds}`;
  });
  return `(CASE LEFT(${text}, 1) WHEN '-' THEN -1 WHEN 'P' THEN 1 END * (${parts.join(' + ')}))`;
}

/** Payload text as its seconds. */
const SECONDS: Partial<Record<Family, (text: string, server: Server) => string>> = {
  dateTimeOffset: instant,
  date: (text, server) => midnightOf(server, instant(text, server)),
  timeOfDay: (text, server) => `CASE WHEN ${text} IS NOT NULL THEN ${clock(text, server)} END`,
  duration,
};

/** The value that a scalar of a document has, which is given as its text. */
export function documentScalar(
  text: string,
  type: PrimitiveType,
  facets: Facets,
  server: Server,
): ColumnTerm {
  const seconds = SECONDS[type.family];
  if (seconds) {
    const sql = server.once([text], (named) => seconds(named, server));
    return { sql, form: exactForm(server, type, SECONDS_DIGITS) };
  }
  if (type === Edm.Boolean) return { sql: `(${text} = 'true')`, form: server.forms.boolean };

  const scale = facets.scale ?? USUAL_DIGITS[1];
  const typed: Partial<Record<Family, readonly [string, Storage]>> = {
    integer: [server.asInteger(server.asDecimal(text, 0)), 'integer'],
    decimal: [server.asDecimal(text, scale), 'decimal'],
    // Without a NaN, the server has no infinities either, and would read their names as 0.
    float: [server.asFloat(server.forms.float.nan ? text : server.matched(text, '^-?[0-9].*')), 'double'],
  };
  const [sql, storage] = typed[type.family] ?? [text, 'other'];
  const precision = facets.scale === undefined ? undefined : facets.precision;
  const column = { name: '', nullable: true, precision: precision ?? USUAL_DIGITS[0] + scale, scale };
  const { sql: value, form, refusal } = serverColumn({ sql, column, storage, type }, server);
  return { sql: value, form, refusal, column: refusal && text };
}
