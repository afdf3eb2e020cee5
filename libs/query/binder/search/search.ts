import { Edm, isScalarType, type Property } from '../../../edm/index.js';
import type { SearchSyntax } from '../../../uri/index.js';
import { parsedOf } from '../../predicates/filter.js';
import { searchPathIn } from '../../predicates/search-settings.js';
import type { Expression } from '../../tree/expression.js';
import { call, exists, FALSE, isTrue, literal, logical, narrowed, not } from '../../tree/nodes.js';
import { type Context, placeOf, spend } from '../context/context.js';
import { singleOf } from '../context/cursor.js';
import type { Operand, RowForm } from '../context/scope.js';
import { isWithheld } from '../context/visibility.js';
import { follow } from '../paths/properties.js';
import { bindOwnPredicate } from './own-predicate.js';
import { searchableTexts } from './searchable-texts.js';

type Term = SearchSyntax & { readonly kind: 'term' };

export function bindSearch(syntax: SearchSyntax, context: Context): Expression {
  spend(context, syntax, 1);
  switch (syntax.kind) {
    case 'term':
      return logical(
        'or',
        context.self.map((form) => logical('and', [form.when, matches(form, syntax, context)])),
      );
    case 'not':
      return not(isTrue(bindSearch(syntax.operand, context)));
    default:
      return logical(
        syntax.kind,
        syntax.operands.map((operand) => bindSearch(operand, context)),
      );
  }
}

/** By the app's hook, else in the strings that the app lists, else in all that the caller may filter on. */
function matches(form: RowForm, term: Term, context: Context): Expression {
  const { instance } = form;
  const type = instance?.expression.type;
  if (instance && type && !isScalarType(type) && !context.standsFor) {
    const { search, searchProperties } = context.findings.searchOf(type, instance.set) ?? {};
    const own = { ...context, standsFor: placeOf(context, term) };
    const given: unknown = search?.(term.text, type.class);
    if (given !== undefined) {
      const whose = `The search hook for ${type.class.name}`;
      const predicate = parsedOf(given);
      if (!predicate)
        throw new TypeError(`${whose} must return filter\`…\` or undefined, and cannot be async.`);
      return bindOwnPredicate(predicate, instance, own, whose);
    }
    if (searchProperties) {
      // A field that this version lacks, or that the caller cannot see, is not searched.
      const paths = searchProperties.map((path) => searchPathIn(type, path));
      return logical(
        'or',
        paths.map((path) => path && matchesAlong(instance, path, term, own)),
      );
    }
  }
  return logical(
    'or',
    searchableTexts(form, context).map((text) => holds(text, term, context)),
  );
}

function matchesAlong(
  from: Operand,
  [property, ...rest]: readonly Property[],
  term: Term,
  context: Context,
): Expression {
  if (!property) return holds(from.expression, term, context);
  if (isWithheld(context, property)) return FALSE;
  const cursor = follow(from, property, context, term);
  if (cursor.kind !== 'collection') return matchesAlong(singleOf(cursor, context, term), rest, term, context);
  return exists(narrowed(cursor.range, matchesAlong(cursor.item, rest, term, context)));
}

function holds(text: Expression, term: Term, context: Context): Expression {
  spend(context, term, 3);
  return call('contains', call('toLower', text), call('toLower', literal(Edm.String, term.text)));
}
