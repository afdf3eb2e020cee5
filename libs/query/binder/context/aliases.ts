import { quote } from '../../../edm/index.js';
import type { ExpressionSyntax, NameStep, QueryOptionsSyntax, StepSyntax } from '../../../uri/index.js';
import { type Alias, type Context, fault, notBuilt, spend } from './context.js';

export function isAlias(step: StepSyntax | undefined): step is NameStep {
  return step?.kind === 'name' && step.name.startsWith('@');
}

/** An alias's value and the context in which that is bound, or nothing if the request gives it no value. */
export function openAlias(step: NameStep, context: Context): [ExpressionSyntax, Context] | undefined {
  const { name } = step;
  if (name.includes('.')) throw notBuilt(context, step, 'An annotation in an expression');
  const alias = context.aliases.get(name);
  if (!alias && context.standsFor)
    throw fault(context, step, 'InvalidSyntax', `Unknown alias ${quote(name)}`);
  if (!alias) return undefined;
  if (context.openAliases.includes(name)) {
    throw fault(context, step, 'InvalidQueryOption', `The alias ${quote(name)} refers to itself`);
  }
  const source = alias.source ?? name;
  if (alias.aliases) return [alias.value, { ...context, source, aliases: alias.aliases, openAliases: [] }];
  return [alias.value, { ...context, source, openAliases: [...context.openAliases, name] }];
}

/** The context with the aliases that stand among nested options. */
export function withAliases(context: Context, options: QueryOptionsSyntax): Context {
  if (options.aliases.size === 0) return context;
  spend(context, { position: 0 }, context.aliases.size + options.aliases.size);
  const aliases = new Map<string, Alias>(context.aliases);
  const nestedAliases = new Map(context.nestedAliases);
  for (const [name, alias] of options.aliases) {
    aliases.set(name, { ...alias, source: context.source });
    nestedAliases.set(name, alias.text);
  }
  return { ...context, aliases, nestedAliases };
}
