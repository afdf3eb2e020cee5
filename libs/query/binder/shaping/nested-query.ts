import type { OptionName, QueryOptionsSyntax } from '../../../uri/index.js';
import { withAliases } from '../context/aliases.js';
import type { BoundQuery } from '../bound-query.js';
import type { Context } from '../context/context.js';
import { type Addressed, bindQuery } from '../query-options.js';
import type { Wanted } from './items.js';

export const NO_OPTIONS: QueryOptionsSyntax = { aliases: new Map() };

/** Binds the options in brackets after an item, and notes how a link would spell them. */
export function bindNested(
  addressed: Addressed,
  options: QueryOptionsSyntax | undefined,
  outer: Context,
  wanted?: Wanted,
): BoundQuery {
  const context = withAliases({ ...outer, nested: true }, options ?? NO_OPTIONS);
  const itCount = context.findings.itCount;
  const query = bindQuery(addressed, options ?? NO_OPTIONS, context, wanted);
  // In a URL of its own, `$it` would be another entity.
  if (context.findings.itCount > itCount) return query;
  const { range, item } = addressed;
  const cast = item.expression === range.variable ? undefined : item.expression.type.qualifiedName;
  return { ...query, link: { cast, options: [...spell(options), ...context.nestedAliases] } };
}

export function spell(options: QueryOptionsSyntax | undefined): (readonly [string, string])[] {
  const names = Object.keys(options ?? {}).filter((name) => name !== 'aliases') as OptionName[];
  return names.flatMap((name) => (options?.[name] ? [[`$${name}`, options[name].text] as const] : []));
}
