import type { QueryOptionsSyntax } from '../../uri/index.js';
import type { Expression, Range, SortKey } from '../tree/expression.js';
import type { ProjectedMember, Projection, Selected } from '../tree/projection.js';
import type { Step } from '../tree/step.js';
import type { Reached } from './context/use.js';

/** The query options on one collection or single value, resolved against the model. */
export interface BoundQuery extends Reached {
  readonly range: Range;
  readonly steps: readonly Step[];
  /** What the request asks for. */
  readonly order: readonly SortKey[];
  /** What makes that order stable. */
  readonly tieBreak: readonly SortKey[];
  /** Whether the sort keys tell all rows apart, and hold only what the caller may see. */
  readonly allowsKeyset: boolean;
  readonly top?: number;
  readonly skip?: number;
  readonly count: boolean;
  readonly extent: 'collection' | 'single' | 'count';
  readonly projection: BoundProjection;
  readonly selected: readonly Selected[];
  readonly syntax: QueryOptionsSyntax;
  /** For a nested collection, what a URL that reads it alone has after the property; absent if no URL can. */
  readonly link?: NestedLink;
}

export interface NestedLink {
  /** The qualified name of the type that the items are cast to. */
  readonly cast?: string;
  /** With the aliases that are defined among nested options. */
  readonly options: readonly (readonly [name: string, value: string])[];
}

export type BoundProjection = Projection<Expression, BoundQuery>;
export type BoundMember = ProjectedMember<Expression, BoundQuery>;
