import {
  type EntitySet,
  type Model,
  ODataError,
  type Place,
  type Property,
  type StructuredType,
} from '../../../edm/index.js';
import type { PatternUse } from '../../operations/patterns.js';
import type { SearchSettings } from '../../predicates/search-settings.js';
import type { PropertyUse, Use } from './use.js';

export interface BindSettings {
  readonly model: Model;
  /** Stands for all the settings but `hides`, `isForApp` and `onEnter`. Without it, nothing is reused. */
  readonly identity?: readonly object[];
  /** Whether strings compare and sort without regard to case. */
  readonly ignoreCase: boolean;
  readonly maxNodeCount: number;
  readonly maxSyntaxDepth: number;
  /** What `$levels=max` means. 0 is no limit. */
  readonly maxExpansionDepth: number;
  /** For what the binder picks by itself, such as the properties that `$search` looks in. */
  permits(use: PropertyUse): boolean;
  /** Whether a policy keeps the property from this caller, for whom it then does not exist. */
  readonly hides?: (property: Property) => boolean;
  /** The rows are for the app's code, which sees hidden properties. Their ETags are still the caller's. */
  readonly isForApp?: boolean;
  /** Hears of each set as it is entered, which a query that turns out to be faulty does too. */
  readonly onEnter?: (set: EntitySet, place: Place) => void;
  /** What the app says of searching a type. */
  searchOf?(type: StructuredType, set: EntitySet | undefined): SearchSettings;
}

/** Aliases and `$levels` multiply their text, so binding stops at this multiple of one expression's limit. */
const BUDGET_FACTOR = 10;
const LEAST_BUDGET = 50_000;

/** The parser bounds each text, but aliases and computed properties stack one on another. */
const DEPTH_FACTOR = 3;

/** What a step of binding has found. */
export interface Trace {
  readonly uses: readonly Use[];
  readonly sets: ReadonlyMap<EntitySet, Place>;
  readonly nodes: number;
  /** Its nodes, uses and breadth together. */
  readonly size: number;
}

/** A larger result is not worth its memory. */
const MAX_RECORDED_SIZE = 2000;

/** What the binder gathers over one request. */
export class Findings {
  readonly uses: Use[] = [];
  /** The sets that the request reaches through navigation or `$root`, with the first place that does. */
  readonly sets = new Map<EntitySet, Place>();
  /** Those that `$root` reads whole. */
  readonly wholeSets = new Set<EntitySet>();
  /** The contained sets that are entered without passing through their container. */
  readonly sideEntries = new Set<EntitySet>();
  readonly patterns: PatternUse[] = [];
  nodes = 0;
  /** How many members the projected objects have, shown or not. */
  breadth = 0;
  /** By how much the calls of `replace` could multiply the length of a text. */
  growth = 1;
  /** The greatest depth of an expression since this was last reset. */
  deepest = 0;
  /** How often `$it` was named. */
  itCount = 0;
  private time: number | undefined;
  /** The sets that the step being recorded has entered, as long as its result would hold for other requests. */
  private recording: Map<EntitySet, Place> | undefined;

  constructor(readonly settings: BindSettings) {}

  /** The same for every `now()`. */
  get now(): number {
    this.recording = undefined;
    return (this.time ??= Date.now());
  }

  searchOf(type: StructuredType, set: EntitySet | undefined): SearchSettings | undefined {
    // The app's hook may answer differently each time.
    this.recording = undefined;
    return this.settings.searchOf?.(type, set);
  }

  private get budget(): number {
    return Math.max(LEAST_BUDGET, BUDGET_FACTOR * this.settings.maxNodeCount);
  }

  spend(nodes: number, place: Place): void {
    this.nodes += nodes;
    const { budget } = this;
    if (this.nodes > budget) {
      const cause = `The query grows past ${budget} nodes in all`;
      throw ODataError.at('LimitExceeded', place, cause, 'That limit follows from maxNodeCount.');
    }
  }

  descendTo(depth: number, place: Place): void {
    this.deepest = Math.max(this.deepest, depth);
    const limit = DEPTH_FACTOR * this.settings.maxSyntaxDepth;
    if (depth > limit) {
      const cause = `With its aliases and computed properties, the expression is more than ${limit} levels deep`;
      throw ODataError.at('LimitExceeded', place, cause, 'That limit follows from limits.maxSyntaxDepth.');
    }
  }

  reach(set: EntitySet, place: Place): void {
    if (this.recording?.has(set) === false) this.recording.set(set, place);
    if (this.sets.has(set)) return;
    this.sets.set(set, place);
    this.settings.onEnter?.(set, place);
  }

  /** Runs a step. There is no trace if it has found more than a trace can hold, or holds for this request alone. */
  record<T>(step: () => T): [T, Trace | undefined] {
    const [mark, before, breadth] = [this.uses.length, this.nodes, this.breadth];
    const sets = (this.recording = new Map<EntitySet, Place>());
    const result = step();

    const nodes = this.nodes - before;
    const others = this.wholeSets.size + this.sideEntries.size + this.patterns.length;
    const isWhole = this.recording === sets && others === 0 && this.growth === 1;
    this.recording = undefined;
    const size = nodes + this.uses.length - mark + this.breadth - breadth;
    const isKept = isWhole && size <= MAX_RECORDED_SIZE;
    return [result, isKept ? { uses: this.uses.slice(mark), sets, nodes, size } : undefined];
  }

  /** Finds it all again, unless that would pass the budget: the step itself must then say where. */
  replay({ uses, sets, nodes }: Trace): boolean {
    if (this.nodes + nodes > this.budget) return false;
    this.nodes += nodes;
    for (const use of uses) this.uses.push(use);
    for (const [set, place] of sets) this.reach(set, place);
    return true;
  }

  /** The properties named since `uses` had the given length. */
  propertiesSince(mark: number): PropertyUse[] {
    return this.uses.slice(mark).filter((use) => use.kind === 'property');
  }
}
