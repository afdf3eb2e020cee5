import { maxHeaderSize } from 'node:http';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { ODataError } from '../../edm/index.js';
import { type QueryParameter, splitQuery } from '../../uri/index.js';

// A query that came in a body can be too long for the URL of its own next page, so that link holds it compressed.

const NAME = '$packed';

/** What a request line may take of Node's limit, which the headers share. */
export const LONGEST_LINK = maxHeaderSize - 4096;

const PAGING: readonly (string | undefined)[] = ['skiptoken', 'skip', 'top', 'format'];

/** The parameters for a link: as they are if they fit. */
export function packed(parameters: readonly QueryParameter[]): readonly QueryParameter[] {
  if (parameters.reduce((length, { raw }) => length + raw.length, 0) < LONGEST_LINK / 2) return parameters;
  const isPacked = ({ option, name }: QueryParameter): boolean =>
    option ? !PAGING.includes(option) : name.startsWith('@');
  const text = parameters
    .filter(isPacked)
    .map(({ raw }) => raw)
    .join('&');
  // As an option, it stays out of the links of nested collections.
  const one = {
    name: NAME,
    option: 'filter',
    raw: `${NAME}=${deflateRawSync(text).toString('base64url')}`,
  } as const;
  return [...parameters.filter((parameter) => !isPacked(parameter)), one];
}

export function unpacked(
  parameters: readonly QueryParameter[],
  maxOutputLength: number,
): readonly QueryParameter[] {
  const one = parameters.find(({ name }) => name === NAME);
  if (!one) return parameters;
  try {
    const bytes = Buffer.from(one.raw.slice(one.raw.indexOf('=') + 1), 'base64url');
    const inner = splitQuery(inflateRawSync(bytes, { maxOutputLength }).toString('latin1'));
    return [
      ...parameters.filter((parameter) => parameter !== one),
      ...inner.filter(({ option, name }) => option ?? /^[$@]/.test(name)),
    ];
  } catch {
    throw new ODataError(
      'InvalidSkipToken',
      `${NAME} is not one that this service gave. Follow the next link unchanged.`,
    );
  }
}
