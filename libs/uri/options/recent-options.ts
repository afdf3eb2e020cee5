import { detached, lasting, RecentTexts } from '../../edm/index.js';
import type { ParserSettings } from '../scanner/scanner.js';
import type { OptionName, OptionSyntax, QueryParameter } from '../syntax/query-options.js';

/** The options that shape an answer. The others have the literals, and are seldom the same twice. */
const REPEATED: readonly OptionName[] = ['select', 'expand', 'apply', 'compute', 'orderby'];

const RECENT = new RecentTexts<OptionSyntax<unknown>>();

function keyOf({ option, raw }: QueryParameter, { maxDepth, isOld }: ParserSettings): string | undefined {
  return option && REPEATED.includes(option) ? `${maxDepth}${isOld ? '-' : '+'}${raw}` : undefined;
}

/** Only a text that comes a second time counts as lasting. */
export function recentOption(
  parameter: QueryParameter,
  settings: ParserSettings,
): OptionSyntax<unknown> | undefined {
  const key = keyOf(parameter, settings);
  const syntax = key === undefined ? undefined : RECENT.find(key);
  return syntax && lasting(syntax);
}

/** The text to parse, of which a syntax tree that is remembered will hold parts. */
export function textToParse({ option, raw }: QueryParameter): string {
  return option && REPEATED.includes(option) ? detached(raw) : raw;
}

export function rememberOption(
  parameter: QueryParameter,
  settings: ParserSettings,
  syntax: OptionSyntax<unknown>,
): void {
  const key = keyOf(parameter, settings);
  if (key !== undefined) RECENT.keep(key, syntax);
}
