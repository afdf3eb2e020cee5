import { isDynamicName, pageOf, type Answer, type Row, type Segment } from '../../query/index.js';
import { withinLength } from '../answer-length.js';
import type { Format } from '../http/negotiation.js';
import { contextFragment } from '../urls/context-url.js';
import { nextLink, type LinkBase } from '../urls/links.js';
import type { Payload } from '../write-answer.js';
import { rowWriter, type WriteItem } from './item-writer.js';
import { writeCount } from './scalars.js';
import { Utf8Buffer } from './utf8-buffer.js';

type TextOf = (row: Row) => string | Uint8Array;

/** Up to this many rows, an answer is short enough to be a string, which leaves with its head in one write. */
const FEW_ROWS = 3;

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
    if (row.json) start += `,${Buffer.from(row.json).toString().slice(1, -1)}`;
    else start += rowWriter('members', shape.item, format, links)(row, pathTo);
    return `{${start.slice(1)}}`;
  }

  if (count !== undefined) start += `,"@odata.count":${writeCount(count, format)}`;
  start = `{${`${start},"value":[`.slice(1)}`;
  let end = ']}';
  if (next) end = `],"@odata.nextLink":${JSON.stringify(nextLink(links, next))}}`;
  else if (links.deltaLink) end = `],"@odata.deltaLink":${JSON.stringify(links.deltaLink)}}`;

  let write: WriteItem | undefined;
  const textOf: TextOf = (each) =>
    each.json ?? (write ??= rowWriter('listed', shape.item, format, links))(each, pathTo);
  if (more) return streamed(bytesOf(start, rows, textOf, ''), more, textOf, end);
  if (rows.length > FEW_ROWS || row?.json) return bytesOf(start, rows, textOf, end);
  return withinLength(start + rows.map(textOf).join() + end);
}

function bytesOf(start: string, rows: readonly Row[], textOf: TextOf, end: string): Buffer {
  const buffer = new Utf8Buffer();
  buffer.reserve(
    rows.reduce((sum, { json }) => sum + (json?.length ?? 0) + 1, 3 * (start.length + end.length)),
  );
  buffer.add(start);
  rows.forEach((row, index) => {
    if (index > 0) buffer.addComma();
    buffer.add(textOf(row));
  });
  buffer.add(end);
  return buffer.bytes;
}

async function* streamed(
  first: Buffer,
  more: AsyncIterable<readonly Row[]>,
  textOf: TextOf,
  end: string,
): AsyncIterable<Uint8Array> {
  yield first;
  for await (const rows of more) if (rows.length > 0) yield bytesOf(',', rows, textOf, '');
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
