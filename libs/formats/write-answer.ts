import { Edm, ODataError, oldText, type Value } from '../edm/index.js';
import { dynamicValueAt, idOf, type Answer, type Segment } from '../query/index.js';
import { contentTypeOf, isOld, JSON_TYPE, type Format } from './http/negotiation.js';
import { writeDynamicValue, writeJsonAnswer } from './json/json-answer.js';
import { writeOldAnswer } from './old-protocols/write-old-answer.js';
import { mediaTypeOf } from './streams.js';
import type { LinkBase } from './urls/links.js';

export interface Payload {
  readonly contentType: string;
  readonly body: string | Uint8Array | AsyncIterable<Uint8Array>;
}

/** Undefined for a null value, which has no content (Protocol 11.2.4). */
export function writeAnswer(
  answer: Answer,
  path: readonly Segment[],
  format: Format,
  links: LinkBase,
): Payload | undefined {
  const { shape, rows } = answer;
  const contentType = contentTypeOf(format);
  if (shape.extent === 'count') return { contentType, body: String(rows.count ?? 0) };
  const last = path.findLast(({ kind }) => kind !== '$query');
  if (isOld(format) && last?.kind !== '$value' && last?.kind !== 'stream')
    return writeOldAnswer(answer, path, format, links);
  if (shape.extent === 'single' && isNull(answer)) return undefined;
  const values = shape.item.kind === 'value' ? (rows.rows[0]?.values ?? []) : [];
  if (shape.item.kind === 'value' && shape.item.dynamicPath) {
    const value = dynamicValueAt(values[shape.item.source] as string, shape.item.dynamicPath);
    if (value === null) return undefined;
    return {
      contentType,
      body: last?.kind === '$value' ? rawText(value) : writeDynamicValue(value, answer, path, format, links),
    };
  }
  if (format.mediaType === JSON_TYPE || shape.item.kind !== 'value') {
    return { contentType, body: writeJsonAnswer(answer, path, format, links) };
  }
  const { type, source, contentType: kept } = shape.item;
  const value = values[source] as NonNullable<Value>;
  const body =
    type === Edm.Binary
      ? (type.toJs(value) as Uint8Array)
      : isOld(format)
        ? oldText(type, value)
        : type.format(value);
  if (last?.kind === 'stream')
    return { contentType: mediaTypeOf(last.stream, kept === undefined ? undefined : values[kept]), body };
  const via = last?.target.via;
  const declared = via?.kind === 'structural' ? via.mediaType : undefined;
  if (declared === undefined) return { contentType, body };
  return {
    contentType:
      typeof body === 'string' && !/charset=/i.test(declared) ? `${declared};charset=utf-8` : declared,
    body,
  };
}

function rawText(value: unknown): string {
  if (typeof value !== 'object') return typeof value === 'string' ? value : JSON.stringify(value);
  throw new ODataError('InvalidPath', '$value can only follow a primitive value. Leave it out.');
}

function isNull({ shape: { item }, rows }: Answer): boolean {
  const [row] = rows.rows;
  if (!row) return true;
  if (item.kind === 'reference') return idOf(item, row) === undefined;
  if (item.kind === 'value') return (row.values[item.source] ?? null) === null;
  return item.isNull !== undefined && row.values[item.isNull] === true;
}
