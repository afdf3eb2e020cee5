import { parameter } from '../../text/marks.js';
import type { Documents } from '../dialect.js';
import { computedForm, TEXT } from './forms.js';
import { typeArgument } from './functions.js';

const TYPES = { string: "'text'", number: "'integer', 'real'", boolean: "'true', 'false'" };

const at = (document: string, path: string): string => `NULLIF(${document} -> ${path}, 'null')`;

/** A document is its JSON text, in which a number keeps all its digits. */
export const DOCUMENTS: Documents = {
  form: TEXT,
  of: (sql, kind) =>
    kind === 'list'
      ? `CASE WHEN ${sql} <> '' THEN '[' || replace(json_quote(CAST(${sql} AS TEXT)), ',', '","') || ']' END`
      : at(sql, "'$'"),
  member: (document, name) => at(document, parameter(`$.${JSON.stringify(name)}`)),
  is: (document, type) => `json_type(${document}) IN (${TYPES[type]})`,
  items: (document, alias) => `json_each(${document}) ${alias}`,
  item: (alias) =>
    `CASE WHEN ${alias}.type = 'text' THEN json_quote(${alias}.atom) WHEN ${alias}.type IN ('object', 'array') ` +
    `THEN ${alias}.value ELSE ${at(`${alias}.json`, `${alias}.fullkey`)} END`,
  scalar: (document, type) => ({
    sql: `odata_scalar(${document}, ${typeArgument(type)})`,
    form: computedForm(type),
  }),
};
