import {
  type EntitySet,
  type Model,
  ODataError,
  type ODataErrorCode,
  type Place,
  type Property,
} from '../../../edm/index.js';
import type { ExpressionSyntax, Located, OptionName, OptionSyntax } from '../../../uri/index.js';
import type { Operand, Scope } from './scope.js';
import type { PropertyUse, Purpose, Use } from './use.js';

export interface BindSettings {
  readonly model: Model;
  /** Whether strings compare and sort without regard to case. */
  readonly ignoreCase: boolean;
  readonly maxNodeCount: number;
  readonly maxSyntaxDepth: number;
  /** What `$levels=max` means. 0 is no limit. */
  readonly maxExpansionDepth: number;
  /** For what the binder picks by itself, such as the properties that `$search` looks in. */
  permits(use: PropertyUse): boolean;
}

/** Aliases and `$levels` multiply their text, so binding stops at this multiple of one expression's limit. */
const BUDGET_FACTOR = 10;
const LEAST_BUDGET = 50_000;

/** What the binder gathers over one request. */
export class Findings {
  readonly uses: Use[] = [];
  /** The sets that the request reaches through navigation or `$root`, with the first place that does. */
  readonly sets = new Map<EntitySet, Place>();
  /** Those that `$root` reads whole. */
  readonly wholeSets = new Set<EntitySet>();
  nodes = 0;
  /** How often `$it` was named. */
  itCount = 0;
  /** So that every `now()` is the same. */
  readonly now = Date.now();

  constructor(readonly settings: BindSettings) {}

  spend(nodes: number, place: Place): void {
    this.nodes += nodes;
    const budget = Math.max(LEAST_BUDGET, BUDGET_FACTOR * this.settings.maxNodeCount);
    if (this.nodes > budget) {
      const cause = `The query grows past ${budget} nodes in all`;
      throw ODataError.at('LimitExceeded', place, cause, 'That limit follows from maxNodeCount.');
    }
  }

  reach(set: EntitySet, place: Place): void {
    if (!this.sets.has(set)) this.sets.set(set, place);
  }

  /** The properties named since `uses` had the given length. */
  propertiesSince(mark: number): PropertyUse[] {
    return this.uses.slice(mark).filter((use) => use.kind === 'property');
  }
}

export interface Alias extends OptionSyntax<ExpressionSyntax> {
  /** The top-level option in whose text it stands, if it is not an option of its own. */
  readonly source?: string;
}

/** Where in the request the binder stands. Going deeper makes a changed copy. */
export interface Context {
  readonly findings: Findings;
  /** What positions are counted in: `$filter`, `@p`, `the path`. Empty among the top-level options. */
  readonly source: string;
  /** The innermost option around this place. */
  readonly option?: OptionName;
  readonly purpose: Purpose;
  readonly ignoreCase: boolean;
  /** The rows that `$it` names. */
  readonly it: Scope;
  /** The rows that `$this` and bare names refer to. */
  readonly self: Scope;
  readonly variables: ReadonlyMap<string, Operand>;
  readonly aliases: ReadonlyMap<string, Alias>;
  /** The aliases being substituted, outermost first. */
  readonly openAliases: readonly string[];
  readonly lambdaDepth: number;
  readonly callDepth: number;
  /** Whether this is inside the brackets of an item of `$select` or `$expand`. */
  readonly nested: boolean;
  readonly expandDepth: number;
  /** Whether the collection being bound is joined so that its item can be null. */
  readonly outerJoin?: boolean;
  /** The complex properties and automatic expansions that lead here, so that a cycle of them is seen. */
  readonly around: readonly Property[];
}

/** Positions count within the top-level option, so only that starts a new source. */
export function inOption(name: OptionName, context: Context): Context {
  return { ...context, option: name, source: context.source || `$${name}` };
}

export function startContext(findings: Findings, aliases: Context['aliases']): Context {
  const { ignoreCase } = findings.settings;
  const outermost = {
    openAliases: [],
    lambdaDepth: 0,
    callDepth: 0,
    nested: false,
    expandDepth: 0,
    around: [],
  };
  return {
    findings,
    source: '',
    purpose: 'filter',
    ignoreCase,
    it: [],
    self: [],
    variables: new Map(),
    aliases,
    ...outermost,
  };
}

export function placeOf(context: Context, { position }: Located): Place {
  return { source: context.source, position };
}

export function fault(
  context: Context,
  at: Located,
  code: ODataErrorCode,
  cause: string,
  advice?: string,
): ODataError {
  return ODataError.at(code, placeOf(context, at), cause, advice);
}

export function notBuilt(context: Context, at: Located, what: string): ODataError {
  return fault(context, at, 'NotImplemented', `${what} is not supported,`);
}

type Unplaced<T> = T extends unknown ? Omit<T, 'place' | 'option'> : never;

export function note(context: Context, at: Located, use: Unplaced<Use>): void {
  context.findings.uses.push({ ...use, place: placeOf(context, at), option: context.option });
}
