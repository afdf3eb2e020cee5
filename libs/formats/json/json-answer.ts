import { type Answer, isDynamicName, pageOf, type Segment } from '../../query/index.js';
import type { Format } from '../http/negotiation.js';
import { contextFragment } from '../urls/context-url.js';
import { type LinkBase, nextLink } from '../urls/links.js';
import { ItemWriter } from './item-writer.js';
import { writeCount } from './scalars.js';

/** A collection, entity, reference or property in OData JSON. A single one must have its row. */
export function writeJsonAnswer(
  answer: Answer,
  path: readonly Segment[],
  format: Format,
  links: LinkBase,
): string {
  const { shape } = answer;
  const { rows, count, next } = pageOf(shape, answer.rows);
  const writer = new ItemWriter(format, links);
  const pathTo = (): string => links.path.replace(/(\(\)|%28%29)?\/?$/, '');
  let text = context(links.root, `#${contextFragment(path, answer, format.version)}`, format);

  const [row] = rows;
  if (shape.extent === 'single' && row) {
    text +=
      shape.item.kind === 'value'
        ? `,"value":${writer.item(shape.item)(row, pathTo)}`
        : writer.members(shape.item)(row, pathTo);
  } else {
    if (count !== undefined) text += `,"@odata.count":${writeCount(count, format)}`;
    text += `,"value":${writer.list(shape.item)(rows, pathTo)}`;
    if (next) text += `,"@odata.nextLink":${JSON.stringify(nextLink(links, next))}`;
    else if (links.deltaLink) text += `,"@odata.deltaLink":${JSON.stringify(links.deltaLink)}`;
  }
  return `{${text.slice(1)}}`;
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
