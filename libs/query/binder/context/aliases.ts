import { quote } from '../../../edm/index.js';
import type { ExpressionSyntax, QueryOptionsSyntax } from '../../../uri/index.js';
import { type Alias, type Context, fault, notBuilt } from './context.js';

/** Each alias may be as deep as the parser allows, so this bounds the depth of what they add up to. */
const MAX_ALIAS_DEPTH = 8;

/** Replaces an alias by its value, and gives the context in which that is bound. */
export function resolveAliases(syntax: ExpressionSyntax, context: Context): [ExpressionSyntax, Context] {
  if (syntax.kind !== 'path') return [syntax, context];
  const [first, ...rest] = syntax.steps;
  if (first?.kind !== 'name' || !first.name.startsWith('@')) return [syntax, context];
  const { name, position } = first;
  if (name.includes('.')) throw notBuilt(context, first, 'An annotation in an expression');

  const alias = context.aliases.get(name);
  // Protocol 11.2.6.1.3: an alias that is given no value is null.
  if (!alias) return [{ kind: 'literal', form: 'null', text: 'null', position }, context];
  if (context.openAliases.includes(name)) {
    throw fault(context, first, 'InvalidQueryOption', `The alias ${quote(name)} refers to itself`);
  }
  if (context.openAliases.length === MAX_ALIAS_DEPTH) {
    throw fault(context, first, 'LimitExceeded', `Aliases are nested more than ${MAX_ALIAS_DEPTH} deep`);
  }
  const inner = { ...context, source: alias.source ?? name, openAliases: [...context.openAliases, name] };
  if (rest.length === 0) return resolveAliases(alias.value, inner);
  if (alias.value.kind !== 'path') throw notBuilt(context, first, 'A path from an alias that is no path');
  return resolveAliases({ ...alias.value, steps: [...alias.value.steps, ...rest] }, inner);
}

/** The context with the aliases that stand among nested options. */
export function withAliases(context: Context, options: QueryOptionsSyntax): Context {
  if (options.aliases.size === 0) return context;
  const aliases = new Map<string, Alias>(context.aliases);
  for (const [name, alias] of options.aliases) aliases.set(name, { ...alias, source: context.source });
  return { ...context, aliases };
}
