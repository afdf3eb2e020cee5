import { ODataError } from '../../../edm/index.js';
import { labelOf, type ParsedPredicate } from '../../predicates/filter.js';
import type { Expression } from '../../tree/expression.js';
import type { Alias, Context } from '../context/context.js';
import { formOf, type Operand } from '../context/scope.js';
import { bindBoolean } from '../expressions/expressions.js';

/** Binds what the app has made with `filter`, on one row. `context.standsFor` must be set. */
export function bindOwnPredicate(
  predicate: ParsedPredicate,
  row: Operand,
  context: Context,
  whose: string,
): Expression {
  const scope = [formOf(row)];
  const own: Context = {
    ...context,
    source: labelOf(predicate),
    it: scope,
    self: scope,
    variables: new Map(),
    aliases: aliasesOf(predicate),
    openAliases: [],
  };
  try {
    return bindBoolean(predicate.syntax, own, 'A filter');
  } catch (error) {
    // Only the size of the whole request is the caller's doing.
    if (!(error instanceof ODataError) || error.place === context.standsFor) throw error;
    throw new Error(`${whose} gave a predicate that does not fit the model. ${error.message}`, {
      cause: error,
    });
  }
}

function aliasesOf(predicate: ParsedPredicate): Map<string, Alias> {
  const aliases = new Map<string, Alias>();
  for (const [name, value] of predicate.values) {
    const given =
      'kind' in value
        ? { value, source: labelOf(predicate) }
        : { value: value.syntax, source: labelOf(value), aliases: aliasesOf(value) };
    aliases.set(name, { ...given, text: '', position: 0 });
  }
  return aliases;
}
