import { Edm } from '../../../edm/index.js';
import type { StepSyntax } from '../../../uri/index.js';
import { isTrue, literal, logical } from '../../tree/nodes.js';
import type { Context } from '../context/context.js';
import { type Cursor, single } from '../context/cursor.js';
import { asCollections } from '../expressions/sequences.js';
import { advanceInCollection, bindLambdaBody, inLambda } from './collection-paths.js';

/** A step after an alias for a JSON array. A lambda is written out for each item, so that it runs in SQL too. */
export function advanceInList(
  items: readonly Cursor[],
  step: Exclude<StepSyntax, { kind: 'aggregate' }>,
  outer: Context,
): Cursor {
  if (step.kind === 'lambda') {
    const context = inLambda(outer, step);
    const { body, operator } = step;
    if (!body) return single({ expression: literal(Edm.Boolean, items.length > 0) });
    const tests = items.map((item) => isTrue(bindLambdaBody(body, operator, item, context)));
    return single({ expression: logical(operator === 'any' ? 'or' : 'and', tests) });
  }
  if (step.kind === 'count' && !step.options) return single({ expression: literal(Edm.Int64, items.length) });
  const [collection] = asCollections([{ kind: 'list', items }], outer, step, 'A list');
  return advanceInCollection(collection, step, outer);
}
