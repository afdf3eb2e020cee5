import { ODataError, quote } from '../../edm/index.js';
import type { PathQuery, Segment } from '../../query/index.js';
import { type ExpressionSyntax, parseQueryOptions, type QueryParameter } from '../../uri/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import { parametersOf } from '../http/query-text.js';

// A function's parameters as query options: `GetTopProducts?count=5`.

export function parameterOption(
  request: HttpRequest,
  name: string,
  settings: Parameters<typeof parseQueryOptions>[1],
): ReturnType<PathQuery['option']> {
  const [given, again] = parametersOf(request).filter((parameter) => parameter.name === name);
  if (!given) return undefined;
  if (again) throw new ODataError('InvalidParameter', `The parameter ${quote(name)} is given twice.`);
  const alias = name.replace(/^@?/, '@');
  const encoded = /=(.*)/s.exec(given.raw)?.[1] ?? '';
  const parse = (): ExpressionSyntax => {
    const { aliases } = parseQueryOptions([{ name: alias, raw: `${alias}=${encoded}` }], settings);
    return aliases.get(alias)?.value as ExpressionSyntax;
  };
  return { text: decoded(encoded, name), parse };
}

/** The query, in which what gave a parameter is no system query option. */
export function besideParameters(
  parameters: readonly QueryParameter[],
  path: readonly Segment[],
): readonly QueryParameter[] {
  if (!path.some(({ kind }) => kind === 'operation')) return parameters;
  const taken = path.flatMap((segment) => (segment.kind === 'operation' ? segment.queryNames : []));
  return parameters.map(({ name, raw, option }) =>
    taken.includes(name) ? { name, raw } : { name, raw, option },
  );
}

function decoded(text: string, name: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new ODataError('InvalidSyntax', `The value of ${quote(name)} is not valid percent-encoded UTF-8.`);
  }
}
