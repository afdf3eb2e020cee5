import { valueIn } from '../../terms/term.js';
import type { Documents } from '../dialect.js';
import { documentScalar } from '../servers/documents.js';
import { binaryText, TEXT } from './forms.js';
import { SERVER } from './server.js';

const TYPES = { string: "'STRING'", number: "'INTEGER', 'DOUBLE'", boolean: "'BOOLEAN'" };

const unlessNull = (document: string): string => `NULLIF(${binaryText(document)}, 'null')`;

function listAsJson(sql: string): string {
  const items = `REPLACE(${binaryText(`JSON_QUOTE(${binaryText(sql)})`)}, ',', '","')`;
  return `CASE WHEN LENGTH(${sql}) > 0 THEN ${binaryText(`CONCAT('[', ${items}, ']')`)} END`;
}

/** A document is its JSON text. */
export const DOCUMENTS: Documents = {
  form: TEXT,
  of: (sql, kind) =>
    kind === 'list' ? listAsJson(sql) : unlessNull(kind === 'spatial' ? `ST_AsGeoJSON(${sql})` : sql),
  member: (document, name) =>
    unlessNull(`JSON_EXTRACT(${document}, ${valueIn(TEXT, `$.${JSON.stringify(name)}`)})`),
  is: (document, type) => `${binaryText(`JSON_TYPE(${document})`)} IN (${TYPES[type]})`,
  items: (document, alias) =>
    `JSON_TABLE(${document}, '$[*]' COLUMNS (ordinal FOR ORDINALITY, item JSON PATH '$')) ${alias}`,
  item: (alias) => unlessNull(`${alias}.item`),
  scalar: (document, type, facets) =>
    documentScalar(binaryText(`JSON_UNQUOTE(${document})`), type, facets, SERVER),
};
