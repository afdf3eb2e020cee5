import { type Model, ODataError, quote } from '../../edm/index.js';
import { decodeText } from '../../formats/index.js';
import {
  type OptionName,
  parseQueryOptions,
  type QueryOptionsSyntax,
  type QueryParameter,
  splitQuery,
  withNestedPaths,
} from '../../uri/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import { readBytes } from '../bodies/read-bytes.js';
import { queryOf } from '../http/request-url.js';
import type { Limits } from '../odata-options.js';

// Other parameters may follow, such as the API version.
const PLAIN_TEXT = /^text\/plain\s*(?:;|$)/i;

export function parametersOf(request: HttpRequest): readonly QueryParameter[] {
  return splitQuery(queryOf(request));
}

export function requireShortUrl(length: number, { maxUrlLength }: Limits): void {
  if (length > maxUrlLength)
    throw new ODataError(
      'UriTooLong',
      `The URL or its query is longer than ${maxUrlLength} characters, past limits.maxUrlLength.`,
    );
}

/** Given the `model`, `$schemaversion` is checked here, and so is no longer among the options. */
export function parseOptions(
  parameters: readonly QueryParameter[],
  limits: Limits,
  model?: Model,
): QueryOptionsSyntax {
  requireShortUrl(
    parameters.reduce((sum, { raw }) => sum + raw.length, 0),
    limits,
  );
  const isOld = model !== undefined && model.protocol !== 'v4';
  const parsed = parseQueryOptions(parameters, { maxDepth: limits.maxSyntaxDepth, isOld });
  const options = isOld ? withNestedPaths(parsed) : parsed;
  const { schemaversion, ...others } = options;
  if (!model || !schemaversion) return options;
  // Protocol 11.2.12
  if (schemaversion.value === '*' || schemaversion.value === model.schemaVersion) return others;
  const advice = model.schemaVersion === undefined ? 'Leave it out' : `Ask for ${model.schemaVersion} or *`;
  throw new ODataError(
    'ResourceNotFound',
    `$schemaversion is ${quote(schemaversion.value)}, and the service has no such schema. ${advice}.`,
    { source: '$schemaversion', position: 0 },
  );
}

export function givenOptions(options: QueryOptionsSyntax): OptionName[] {
  return Object.keys(options).filter((name) => name !== 'aliases') as OptionName[];
}

export function onlyOptions(
  options: QueryOptionsSyntax,
  isKept: (name: OptionName) => boolean,
): QueryOptionsSyntax {
  const kept = givenOptions(options).filter(isKept);
  return { aliases: options.aliases, ...Object.fromEntries(kept.map((name) => [name, options[name]])) };
}

/** For where no option but `$format` will be applied. */
export function refuseOptions(options: QueryOptionsSyntax, why: string): void {
  const name = givenOptions(options).find(
    (given) => given !== 'format' && (given !== 'count' || options.count?.value),
  );
  if (name)
    throw new ODataError('NotAllowed', `The query option $${name} ${why}.`, {
      source: `$${name}`,
      position: 0,
    });
}

/** The options in the body of `POST …/$query` (URL Conventions 4.17). */
export async function parametersInBody(
  request: HttpRequest,
  limits: Limits,
): Promise<readonly QueryParameter[]> {
  const type = request.headers['content-type'] ?? '';
  if (!PLAIN_TEXT.test(type))
    throw new ODataError('UnsupportedMediaType', 'Send the options of $query as text/plain.');
  const text = decodeText(await readBytes(request, limits.maxBodySize), type);
  requireShortUrl(text.length, limits);
  // What a URL could not hold is escaped, since a next link repeats it.
  const parameters = splitQuery(text.trim().replace(/[^!"$-~]+/gu, encodeURIComponent));
  // The version was read, and `@Query()` is filled, from the URL alone.
  const other = parameters.find(({ option, name }) => !option && !/^[$@]/.test(name));
  if (other) {
    const message = `The body of $query holds ${quote(other.name)}, which is no system query option. Put it in the URL.`;
    throw new ODataError('InvalidQueryOption', message);
  }
  return parameters;
}
