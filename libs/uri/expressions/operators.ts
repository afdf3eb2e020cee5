import type { BinarySyntax, LogicalSyntax } from '../syntax/expression.js';

type InfixOperator = (BinarySyntax | LogicalSyntax)['operator'];

/** Where `not` and `-` stand among the infix operators. */
export const UNARY_PRECEDENCE = 7;

/** URL Conventions, section 5.1.1.17. The higher binds tighter. */
export const PRECEDENCE: Readonly<Record<InfixOperator, number>> = {
  has: 8,
  in: 8,
  mul: 6,
  div: 6,
  divby: 6,
  mod: 6,
  add: 5,
  sub: 5,
  gt: 4,
  ge: 4,
  lt: 4,
  le: 4,
  eq: 3,
  ne: 3,
  and: 2,
  or: 1,
};

export function isInfixOperator(word: string | undefined): word is InfixOperator {
  return word !== undefined && Object.hasOwn(PRECEDENCE, word);
}
