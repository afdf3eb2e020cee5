import { lasting } from '../../edm/index.js';
import type { ParserSettings } from '../scanner/scanner.js';
import type { OptionName, OptionSyntax, QueryParameter } from '../syntax/query-options.js';

/** The options that shape an answer. The others have the literals, and are seldom the same twice. */
const REPEATED: readonly OptionName[] = ['select', 'expand', 'apply', 'compute', 'orderby'];

const MAX_OPTIONS = 200;
const MAX_LENGTH = 1000;

const recent = new Map<string, OptionSyntax<unknown>>();

function keyOf({ option, raw }: QueryParameter, { maxDepth, isOld }: ParserSettings): string | undefined {
  const isKept = option && REPEATED.includes(option) && raw.length <= MAX_LENGTH;
  return isKept ? `${maxDepth}${isOld ? '-' : '+'}${raw}` : undefined;
}

/** Only a text that comes a second time counts as lasting. */
export function recentOption(
  parameter: QueryParameter,
  settings: ParserSettings,
): OptionSyntax<unknown> | undefined {
  const key = keyOf(parameter, settings);
  const syntax = key === undefined ? undefined : recent.get(key);
  return syntax && lasting(syntax);
}

export function rememberOption(
  parameter: QueryParameter,
  settings: ParserSettings,
  syntax: OptionSyntax<unknown>,
): void {
  const key = keyOf(parameter, settings);
  if (key === undefined || recent.set(key, syntax).size <= MAX_OPTIONS) return;
  recent.delete(recent.keys().next().value as string);
}
