import type { ExpressionSyntax, Located, PathSyntax } from './expression.js';
import type { ComputeItemSyntax, OrderItemSyntax, SearchSyntax } from './query-options.js';

type Sequence = readonly TransformationSyntax[];

/** A step of `$apply` (Data Aggregation, section 3). */
export type TransformationSyntax = Located &
  (
    | { readonly kind: 'identity' }
    | { readonly kind: 'filter'; readonly predicate: ExpressionSyntax }
    | { readonly kind: 'search'; readonly search: SearchSyntax }
    | { readonly kind: 'compute'; readonly items: readonly ComputeItemSyntax[] }
    | { readonly kind: 'orderby'; readonly items: readonly OrderItemSyntax[] }
    | { readonly kind: 'top' | 'skip'; readonly count: number }
    | {
        readonly kind: 'aggregate';
        readonly items: readonly (AggregateSyntax & { readonly alias: string })[];
      }
    | { readonly kind: 'groupby'; readonly paths: readonly PathSyntax[]; readonly each?: Sequence }
    | { readonly kind: 'concat'; readonly sequences: readonly Sequence[] }
    | {
        readonly kind: 'topcount' | 'topsum' | 'toppercent' | 'bottomcount' | 'bottomsum' | 'bottompercent';
        readonly limit: ExpressionSyntax;
        readonly measure: ExpressionSyntax;
      }
    | {
        readonly kind: 'join' | 'outerjoin';
        readonly path: PathSyntax;
        readonly alias: string;
        readonly each?: Sequence;
      }
    /** Well-formed, but with no tree of its own: hierarchies, `rollup`, `from`, `nest`, custom transformations. */
    | { readonly kind: 'other'; readonly name: string }
  );

export interface AggregateSyntax extends Located {
  /** `$count` and `Orders/$count` are paths that end in a count step. */
  readonly expression: ExpressionSyntax;
  /** `sum`, `min`, `max`, `average`, `countdistinct` or a qualified name; absent for counts and custom aggregates. */
  readonly method?: string;
  /** The `from` clauses, in an aggregate step only: a transformation that has them is of kind `other`. */
  readonly from?: readonly { readonly paths: readonly PathSyntax[]; readonly method?: string }[];
}
