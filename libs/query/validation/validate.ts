import { ODataError } from '../../edm/index.js';
import type { Use } from '../binder/context/use.js';
import { HANDLER_RULES, type HandlerGate } from './handler-rules.js';
import { MODEL_RULES, type ModelGate } from './model-rules.js';
import { nodeOf, type QueryValidator } from './query-node.js';
import { applyRules } from './rule.js';

/** The first of two independent gates: bans, model-bound settings, doors' lists and the service's switches. */
export function validateByModel(uses: readonly Use[], gate: ModelGate): void {
  for (const use of uses) applyRules(MODEL_RULES, use, gate);
}

/** The second. Each validator decides whether the next one sees a node, and the last whether the settings do. */
export function validateByHandler(
  uses: readonly Use[],
  gate: HandlerGate,
  validators: readonly QueryValidator[],
): void {
  for (const use of uses) {
    const node = validators.length > 0 ? nodeOf(use) : undefined;
    const from = (index: number): void => {
      const validator = validators[index];
      if (node && validator) validator(node, () => from(index + 1));
      else applyRules(HANDLER_RULES, use, gate);
    };
    try {
      from(0);
    } catch (error) {
      throw isRefusal(error) ? new ODataError('NotAllowed', error.message, use.place) : error;
    }
  }
}

/** A plain `Error` is a refusal. A `TypeError` is a fault of the validator, and an HTTP error has its own status. */
function isRefusal(error: unknown): error is Error {
  return (
    error instanceof Error &&
    !(error instanceof ODataError) &&
    !('status' in error) &&
    error.name !== 'TypeError'
  );
}
