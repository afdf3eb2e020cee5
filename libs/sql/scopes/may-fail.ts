import type { Expression, Read } from '../../query/index.js';

/** A product of no more factors than this fits the largest number of each database. */
const SAFE_PRODUCTS = 8;

/** What leads from a node into the model, or to a value. */
const NO_NODES = new Set(['type', 'property', 'set', 'value', 'values', 'variable']);

/**
 * Whether a condition of the plan can make its statement fail for some rows, by an overflow. A database is free to
 * test it on rows that a handler or a policy leaves out, and the failure would then tell of them.
 */
export function mayFailOnSomeRows(read: Read): boolean {
  let products = 0;
  const visit = (node: unknown, isCondition: boolean): boolean => {
    if (typeof node !== 'object' || node === null) return false;
    const call = node as Expression;
    if (isCondition && call.kind === 'call') {
      if (call.type.family === 'float' || call.operation.endsWith('Duration')) return true;
      if (/^(mul|div)/.test(call.operation) && ++products > SAFE_PRODUCTS) return true;
    }
    return Object.entries(node).some(
      ([name, inner]) =>
        !NO_NODES.has(name) && visit(inner, isCondition || name === 'filter' || name === 'predicate'),
    );
  };
  return visit(read, false);
}
