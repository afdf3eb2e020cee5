import { ODataError } from '../../edm/index.js';
import {
  chooseFormat,
  representationOf,
  shownAsPreferred,
  type Format,
  type LinkBase,
} from '../../formats/index.js';
import type { OptionName, QueryOptionsSyntax } from '../../uri/index.js';
import { givenOptions, onlyOptions, parametersOf, parseOptions } from '../http/query-text.js';
import { formatHeadersOf } from '../http/request-url.js';
import type { Exchange } from '../pipeline/exchange.js';
import { linkBaseOf } from '../pipeline/links.js';
import type { Location } from '../service/odata-candidate.js';
import type { WriteTarget } from './write-target.js';

/** What a client asks of the answer to a write. */
export interface WriteOptions {
  /** Those that shape the result. */
  readonly options: QueryOptionsSyntax;
  /** Undefined if it has not said whether it wants the result. */
  readonly wantsContent: boolean | undefined;
  /** Undefined if it accepts none of ours, and has not asked for content. */
  readonly format: Format | undefined;
  /** The preferences that the format honours. */
  readonly applied: readonly string[];
  readonly links: LinkBase;
}

const SHAPING: readonly OptionName[] = ['select', 'expand', 'compute'];
const ALWAYS: readonly OptionName[] = ['format'];

export function writeOptionsOf(
  exchange: Exchange,
  { rootPath, resourcePath }: Location,
  target: WriteTarget,
  preferred: 'minimal' | 'representation' | undefined,
): WriteOptions {
  const { request, view } = exchange;
  const parameters = parametersOf(request);
  const all = parseOptions(parameters, view.limits, view.model);
  const unlinks = target.kind === 'link' && request.method === 'DELETE';
  requireOnly(all, [...ALWAYS, ...(target.shown ? SHAPING : []), ...(unlinks ? (['id'] as const) : [])]);

  const options = onlyOptions(all, (name) => SHAPING.includes(name));
  const shapes = givenOptions(options).length > 0;
  // Clients of OData 2 and 3 expect no content from an update, whatever the handler returns.
  const usually = view.model.protocol !== 'v4' && target.kind !== 'create' ? false : undefined;
  const wantsContent = preferred ? preferred === 'representation' : shapes || usually;
  const isExpected = target.shown !== undefined && (wantsContent ?? target.kind === 'create');
  let format: Format | undefined;
  try {
    format = chooseFormat(
      representationOf(target.shown ?? []),
      view.model.protocol,
      formatHeadersOf(request),
      all.format?.value,
    );
  } catch (error) {
    // Only what the client accepts is of no matter where there is no content.
    const isUnacceptable = error instanceof ODataError && error.code === 'NotAcceptable';
    if (isExpected || all.format || !isUnacceptable) throw error;
  }
  const shownAs = format && shownAsPreferred(format, request.headers);
  return {
    options,
    wantsContent,
    format: shownAs?.format,
    applied: shownAs?.applied ?? [],
    links: linkBaseOf(exchange, rootPath, resourcePath, parameters),
  };
}

function requireOnly(options: QueryOptionsSyntax, allowed: readonly OptionName[]): void {
  const name = givenOptions(options).find((given) => !allowed.includes(given));
  if (name === undefined) return;
  const place = { source: `$${name}`, position: 0 };
  throw name === 'index'
    ? new ODataError(
        'NotImplemented',
        '$index is not supported. Replace the whole collection with PUT.',
        place,
      )
    : new ODataError('InvalidQueryOption', `$${name} does not apply to this write.`, place);
}
