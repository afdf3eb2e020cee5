import type { TransformationSyntax } from './apply.js';
import type { ExpressionSyntax, Located, StepSyntax } from './expression.js';

/** What each system query option parses to, by its name without the `$`. */
export interface OptionValues {
  filter: ExpressionSyntax;
  orderby: readonly OrderItemSyntax[];
  select: readonly PathItemSyntax[];
  expand: readonly PathItemSyntax[];
  compute: readonly ComputeItemSyntax[];
  search: SearchSyntax;
  apply: readonly TransformationSyntax[];
  top: number;
  skip: number;
  count: boolean;
  levels: number | 'max';
  index: number;
  format: string;
  skiptoken: string;
  deltatoken: string;
  schemaversion: string;
  id: string;
}

export type OptionName = keyof OptionValues;

export interface OptionSyntax<Value> extends Located {
  readonly value: Value;
  /** The decoded text of the value, from which next links are written. */
  readonly text: string;
}

/** The options of a request, or those in brackets after an item of `$expand` or `$select`. */
export type QueryOptionsSyntax = { readonly [Name in OptionName]?: OptionSyntax<OptionValues[Name]> } & {
  /** By name, with the `@`. */
  readonly aliases: ReadonlyMap<string, OptionSyntax<ExpressionSyntax>>;
};

export interface OrderItemSyntax extends Located {
  readonly expression: ExpressionSyntax;
  readonly descending: boolean;
}

/** An item of `$select` or `$expand`. A closing `$ref`, `$count` or `$value` is its last step. */
export interface PathItemSyntax extends Located {
  readonly steps: readonly StepSyntax[];
  readonly options?: QueryOptionsSyntax;
  /** An expansion of OData 2 or 3 that `$select` leaves out. It must exist, but is not shown. */
  readonly isUnselected?: true;
}

export interface ComputeItemSyntax extends Located {
  readonly expression: ExpressionSyntax;
  readonly alias: string;
}

export type SearchSyntax = Located &
  (
    | { readonly kind: 'term'; readonly text: string }
    | { readonly kind: 'not'; readonly operand: SearchSyntax }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly SearchSyntax[] }
  );

/** One `name=value` of the query string, before its value is parsed. */
export interface QueryParameter {
  /** Decoded. */
  readonly name: string;
  /** The system query option that the name spells, if any. */
  readonly option?: OptionName;
  /** The whole pair as it was sent, still encoded. */
  readonly raw: string;
}
