import type { AggregateSyntax } from './apply.js';
import type { QueryOptionsSyntax } from './query-options.js';

/** A node of a syntax tree. The trees know no model: what a name means is for the binder to say. */
export interface Located {
  /** Where the node starts (for an infix operator, where that stands) in its decoded top-level option or path. */
  readonly position: number;
}

export type ExpressionSyntax =
  | LiteralSyntax
  | ListSyntax
  | ObjectSyntax
  | PathSyntax
  | BinarySyntax
  | LogicalSyntax
  | UnarySyntax
  | CallSyntax
  | CaseSyntax
  | TypeFunctionSyntax
  | PlaceholderSyntax;

export type LiteralForm =
  | 'null'
  | 'boolean'
  | 'integer'
  | 'decimal'
  | 'double'
  | 'string'
  | 'date'
  | 'dateTimeOffset'
  | 'timeOfDay'
  | 'duration'
  | 'guid'
  | 'binary'
  | 'enum'
  | 'geography'
  | 'geometry';

export interface LiteralSyntax extends Located {
  readonly kind: 'literal';
  /** A number is `double` with an exponent, a `d` or `f` suffix, or as NaN or INF; `decimal` with a point or `m`. */
  readonly form: LiteralForm;
  /** As a payload would have it: no prefix, suffix, quotes or escapes, and a timestamp always with its zone. */
  readonly text: string;
  /** The prefix of an enum literal, or `Edm.Time` for a time of day that may stand for a duration. */
  readonly typeName?: string;
}

/** `(1,2)` after `in`, or a JSON array. */
export interface ListSyntax extends Located {
  readonly kind: 'list';
  readonly items: readonly ExpressionSyntax[];
}

export interface ObjectSyntax extends Located {
  readonly kind: 'object';
  readonly members: readonly { readonly name: string; readonly value: ExpressionSyntax }[];
}

export interface PathSyntax extends Located {
  readonly kind: 'path';
  readonly steps: readonly StepSyntax[];
}

export type ComparisonOperator = 'eq' | 'ne' | 'gt' | 'ge' | 'lt' | 'le';
export type ArithmeticOperator = 'add' | 'sub' | 'mul' | 'div' | 'divby' | 'mod';

export interface BinarySyntax extends Located {
  readonly kind: 'binary';
  readonly operator: ComparisonOperator | ArithmeticOperator | 'has' | 'in';
  readonly left: ExpressionSyntax;
  readonly right: ExpressionSyntax;
}

/** A run of one operator is one node, so that a thousand `or` terms are wide, not deep. */
export interface LogicalSyntax extends Located {
  readonly kind: 'logical';
  readonly operator: 'and' | 'or';
  readonly operands: readonly ExpressionSyntax[];
}

export interface UnarySyntax extends Located {
  readonly kind: 'unary';
  readonly operator: 'not' | 'negate';
  readonly operand: ExpressionSyntax;
}

/** A canonical function. Any other call is a path with an `arguments` step. */
export interface CallSyntax extends Located {
  readonly kind: 'call';
  /** As the specification spells it: `contains`, `matchesPattern`, `geo.distance`. */
  readonly name: string;
  readonly arguments: readonly ExpressionSyntax[];
}

export interface CaseSyntax extends Located {
  readonly kind: 'case';
  readonly branches: readonly { readonly when: ExpressionSyntax; readonly then: ExpressionSyntax }[];
}

export interface TypeFunctionSyntax extends Located {
  readonly kind: 'cast' | 'isof';
  /** Absent where the function applies to the current instance. */
  readonly operand?: ExpressionSyntax;
  readonly typeName: string;
}

/** `{key}`, in a route template only. */
export interface PlaceholderSyntax extends Located {
  readonly kind: 'placeholder';
  readonly name: string;
}

export type StepSyntax = NameStep | ArgumentsStep | FilterStep | CountStep | LambdaStep | AggregateStep;

/** An identifier, a qualified name, `*`, `Ns.*`, an `@alias` or `@Ns.Term`, or a keyword such as `$it` or `$ref`. */
export interface NameStep extends Located {
  readonly kind: 'name';
  readonly name: string;
}

/** Brackets after a step: a key, or a function's parameters. */
export interface ArgumentsStep extends Located {
  readonly kind: 'arguments';
  readonly items: readonly (Located & { readonly name?: string; readonly value: ExpressionSyntax })[];
}

export interface FilterStep extends Located {
  readonly kind: 'filter';
  readonly predicate: ExpressionSyntax;
}

/** `$count`, with the `$filter` and `$search` that may follow it in brackets. */
export interface CountStep extends Located {
  readonly kind: 'count';
  readonly options?: QueryOptionsSyntax;
}

export interface LambdaStep extends Located {
  readonly kind: 'lambda';
  readonly operator: 'any' | 'all';
  /** Absent in `any()`. */
  readonly body?: { readonly variable: string; readonly predicate: ExpressionSyntax };
}

export interface AggregateStep extends Located {
  readonly kind: 'aggregate';
  readonly aggregate: AggregateSyntax;
}
