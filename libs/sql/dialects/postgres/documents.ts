import { textual } from '../../terms/forms.js';
import { parameter } from '../../text/marks.js';
import type { Documents } from '../dialect.js';
import { documentScalar } from '../servers/documents.js';
import { binaryText, castTo } from './forms.js';
import { SERVER } from './server.js';

const [jsonb, text] = [castTo('jsonb'), castTo('text')];
const unlessNull = (document: string): string => `NULLIF(${document}, ${jsonb("'null'")})`;

const KINDS = {
  json: (sql: string) => unlessNull(jsonb(sql)),
  list: (sql: string) => `to_jsonb(string_to_array(${sql}, ','))`,
  array: (sql: string) => `to_jsonb(${sql})`,
  spatial: (sql: string) => jsonb(`ST_AsGeoJSON(${sql}, 17, 0)`),
};

export const DOCUMENTS: Documents = {
  form: { ...textual, cast: jsonb, select: text },
  of: (sql, kind) => KINDS[kind](sql),
  member: (document, name) => unlessNull(`${document} -> ${text(parameter(name))}`),
  is: (document, type) => `jsonb_typeof(${document}) = '${type}'`,
  items: (document, alias) => `jsonb_array_elements(${document}) WITH ORDINALITY ${alias}(item, ordinal)`,
  item: (alias) => unlessNull(`${alias}.item`),
  scalar: (document, type, facets) =>
    documentScalar(binaryText(`${document} #>> '{}'`), type, facets, SERVER),
};
