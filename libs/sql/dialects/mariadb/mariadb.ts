import { tooLarge } from '../../text/refusals.js';
import { storageTable } from '../common.js';
import type { Dialect } from '../dialect.js';
import { valuesOf } from '../servers/values.js';
import { DOCUMENTS } from './documents.js';
import { STORED } from './forms.js';
import { SERVER } from './server.js';

/** By MariaDB's error number. */
const LIMITS = new Map<unknown, string>([
  [1038, 'it sorts by too many long texts'],
  [1116, 'it joins too many tables'],
  [1117, 'it has too many columns'],
  [1118, 'its rows are too wide'],
  [1436, 'it is nested too deeply'],
  [1473, 'it is nested too deeply'],
  [1690, 'a number in it gets too large'],
]);

const SETTINGS = [
  // The cache takes 'a' and 'A' for one value. A condition that is pushed down finds its columns by name, in the
  // wrong SELECT.
  "optimizer_switch = 'subquery_cache=off,condition_pushdown_for_derived=off'",
  // By default, a sort looks at the first 1,024 bytes of a text only.
  'max_sort_length = 16384',
];

export const MARIADB: Dialect = {
  ...valuesOf(SERVER),
  documents: DOCUMENTS,
  maxParameters: 65_535,
  // Written in hexadecimal, they still fit the default packet of 16 MB.
  maxParameterBytes: 6_000_000,
  preamble: `SET STATEMENT ${SETTINGS.join(', ')} FOR `,
  statementTimeout: 30_000,
  fence: ' LIMIT 18446744073709551615',
  nullsLast: false,
  perParent: 'window',
  storages: storageTable({
    text: 'varchar, char, nvarchar, nchar, national varchar, national char, text, tinytext, mediumtext, longtext',
    integer: 'int, integer, tinyint, smallint, mediumint, bigint, bool, boolean, year, bit',
    decimal: 'decimal, dec, numeric, fixed',
    double: 'double, double precision, real',
    single: 'float',
    date: 'date',
    timestamp: 'datetime',
    instant: 'timestamp',
    time: 'time',
    uuid: 'uuid',
    binary: 'blob, tinyblob, mediumblob, longblob, binary, varbinary',
  }),

  quote: (name) => `\`${name.replaceAll('`', '``')}\``,
  placeholder: () => '?',
  // The driver writes values into the statement, with escapes that hold only under some settings of the session.
  // It writes bytes in hexadecimal, which holds under all.
  bind: (value) =>
    typeof value === 'string' && /[^ -~]|['"\\]/.test(value) ? Buffer.from(value) : undefined,
  explain({ errno, message }) {
    const limit = LIMITS.get(errno === 1064 && /^memory exhausted/.test(String(message)) ? 1436 : errno);
    return limit === undefined ? undefined : tooLarge(limit);
  },
  tuples: (alias) => ({
    table(json, width) {
      // With LONGTEXT, the length that MariaDB works out for a function of an item overflows, and cuts it off.
      const items = Array.from(
        { length: width },
        (_, at) => `, v${at} MEDIUMTEXT CHARSET utf8mb4 PATH '$[${at}]'`,
      );
      return `JSON_TABLE(CONVERT(${json} USING utf8mb4), '$[*]' COLUMNS (ordinal FOR ORDINALITY${items.join('')})) ${alias}`;
    },
    ordinal: `${alias}.ordinal`,
    item: (index) => `${alias}.v${index}`,
  }),

  stored: (sql, storage) => ({ sql, form: STORED[storage] }),
  extreme: (method, { sql }) => `${method}(${sql})`,
};
