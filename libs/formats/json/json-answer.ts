import { isDynamicName, pageOf, type Answer, type Row, type Segment } from '../../query/index.js';
import type { Format } from '../http/negotiation.js';
import { contextFragment } from '../urls/context-url.js';
import { nextLink, type LinkBase } from '../urls/links.js';
import type { Payload } from '../write-answer.js';
import { AnswerBody } from './answer-body.js';
import { rowWriter, type WriteItem } from './item-writer.js';
import { writeCount } from './scalars.js';

type TextOf = (row: Row) => string;

/** A collection, entity, reference or property in OData JSON. A single one must have its row. */
export function writeJsonAnswer(
  answer: Answer,
  path: readonly Segment[],
  format: Format,
  links: LinkBase,
): Payload['body'] {
  const { shape, more } = answer;
  const { rows, count, next } = pageOf(shape, answer.rows);
  const pathTo = (): string => links.path.replace(/(\(\)|%28%29)?\/?$/, '');
  let start = context(links.root, `#${contextFragment(path, answer, format.version)}`, format);

  const [row] = rows;
  if (shape.extent === 'single' && row) {
    if (row.json) start += `,${Buffer.from(row.json, 'latin1').toString().slice(1, -1)}`;
    else start += rowWriter('members', shape.item, format, links)(row, pathTo);
    return `{${start.slice(1)}}`;
  }

  if (count !== undefined) start += `,"@odata.count":${writeCount(count, format)}`;
  start = `{${`${start},"value":[`.slice(1)}`;
  let end = ']}';
  if (next) end = `],"@odata.nextLink":${JSON.stringify(nextLink(links, next))}}`;
  else if (links.deltaLink) end = `],"@odata.deltaLink":${JSON.stringify(links.deltaLink)}}`;

  let write: WriteItem | undefined;
  const textOf: TextOf = (each) => (write ??= rowWriter('listed', shape.item, format, links))(each, pathTo);
  if (more) return streamed(bodyOf(start, rows, textOf, ''), more, textOf, end);
  return bodyOf(start, rows, textOf, end);
}

function bodyOf(start: string, rows: readonly Row[], textOf: TextOf, end: string): string | Buffer {
  const body = new AnswerBody(rows.reduce((sum, { json }) => sum + (json?.length ?? 0) + 1, 3 * end.length));
  body.add(start);
  rows.forEach((row, index) => {
    if (row.json) body.addBytes(row.json, index > 0);
    else body.add(textOf(row), index > 0);
  });
  body.add(end);
  return body.finish();
}

const asBytes = (body: string | Buffer): Buffer => (typeof body === 'string' ? Buffer.from(body) : body);

async function* streamed(
  first: string | Buffer,
  more: AsyncIterable<readonly Row[]>,
  textOf: TextOf,
  end: string,
): AsyncIterable<Uint8Array> {
  yield asBytes(first);
  for await (const rows of more) if (rows.length > 0) yield asBytes(bodyOf(',', rows, textOf, ''));
  yield Buffer.from(end);
}

/** A dynamic property, whose form only its value tells. */
export function writeDynamicValue(
  value: unknown,
  answer: Answer,
  path: readonly Segment[],
  format: Format,
  links: LinkBase,
): string {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  const members = isObject
    ? Object.entries(value).filter(([name]) => isDynamicName(name))
    : [['value', value]];
  const start = context(links.root, `#${contextFragment(path, answer, format.version)}`, format);
  const rest = members.map(([name, each]) => `,${JSON.stringify(name)}:${JSON.stringify(each)}`);
  return `{${(start + rest.join('')).slice(1)}}`;
}

function context(root: string, fragment: string, { metadata }: Format): string {
  return metadata === 'none' ? '' : `,"@odata.context":${JSON.stringify(`${root}/$metadata${fragment}`)}`;
}
