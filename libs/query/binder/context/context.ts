import { ODataError, type ODataErrorCode, type Place, type Property } from '../../../edm/index.js';
import type { ExpressionSyntax, Located, OptionName, OptionSyntax } from '../../../uri/index.js';
import type { Cursor } from './cursor.js';
import type { Findings } from './findings.js';
import type { Scope } from './scope.js';
import type { Purpose, Use } from './use.js';

export interface Alias extends OptionSyntax<ExpressionSyntax> {
  /** The top-level option in whose text it stands, if it is not an option of its own. */
  readonly source?: string;
  /** The only aliases that its value sees, where that is a predicate of the app's inside another. */
  readonly aliases?: ReadonlyMap<string, Alias>;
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
  readonly variables: ReadonlyMap<string, Cursor>;
  readonly aliases: ReadonlyMap<string, Alias>;
  /** The texts of those that stand among nested options, which a next link must spell out. */
  readonly nestedAliases: ReadonlyMap<string, string>;
  /** The aliases being substituted, outermost first. */
  readonly openAliases: readonly string[];
  /** The levels of the expression above this place, with its aliases replaced. */
  readonly depth: number;
  readonly lambdaDepth: number;
  readonly callDepth: number;
  /** Whether this is inside the brackets of an item of `$select` or `$expand`. */
  readonly nested: boolean;
  readonly expandDepth: number;
  /** Whether the collection being bound is joined so that its item can be null. */
  readonly outerJoin?: boolean;
  /** Whether `$it` is the row on the left of a `join`, which grouping inside that join does not keep. */
  readonly itIsJoined?: boolean;
  /** The complex properties and automatic expansions that lead here, so that a cycle of them is seen. */
  readonly around: readonly Property[];
  /**
   * Set inside a predicate of the app's own: the place in the request that it stands for. There, names are class
   * fields, and nothing counts as the caller's use.
   */
  readonly standsFor?: Place;
  /** Set if that predicate is a policy's row rule, which sees all data as it is. */
  readonly isRule?: true;
}

/** As a spread would, at a tenth of the cost. It is for the copies that each node of an expression makes. */
export function changed(context: Context, changes: Partial<Pick<Context, Often>>): Context {
  return {
    findings: context.findings,
    source: changes.source ?? context.source,
    option: changes.option ?? context.option,
    purpose: changes.purpose ?? context.purpose,
    ignoreCase: context.ignoreCase,
    it: changes.it ?? context.it,
    self: changes.self ?? context.self,
    variables: context.variables,
    aliases: context.aliases,
    nestedAliases: context.nestedAliases,
    openAliases: context.openAliases,
    depth: changes.depth ?? context.depth,
    lambdaDepth: context.lambdaDepth,
    callDepth: context.callDepth,
    nested: context.nested,
    expandDepth: context.expandDepth,
    outerJoin: context.outerJoin,
    itIsJoined: context.itIsJoined,
    around: context.around,
    standsFor: context.standsFor,
    isRule: context.isRule,
  } satisfies Record<keyof Context, unknown>;
}

type Often = 'source' | 'option' | 'purpose' | 'it' | 'self' | 'depth';

/** Positions count within the top-level option, so only that starts a new source. */
export function inOption(name: OptionName, context: Context): Context {
  return changed(context, { option: name, source: context.source || `$${name}` });
}

const NONE: ReadonlyMap<string, never> = new Map<string, never>();

export function startContext(findings: Findings, aliases: Context['aliases']): Context {
  const { ignoreCase } = findings.settings;
  return {
    findings,
    source: '',
    purpose: 'filter',
    ignoreCase,
    it: [],
    self: [],
    variables: NONE,
    aliases,
    nestedAliases: NONE,
    openAliases: [],
    depth: 0,
    lambdaDepth: 0,
    callDepth: 0,
    nested: false,
    expandDepth: 0,
    around: [],
  };
}

export function placeOf(context: Context, { position }: Located): Place {
  return { source: context.source, position };
}

/** Counts nodes against the request's budget. */
export function spend(context: Context, at: Located, nodes: number): void {
  context.findings.spend(nodes, context.standsFor ?? placeOf(context, at));
}

/** The context some levels further down in an expression. */
export function below(context: Context, at: Located, levels: number): Context {
  const depth = context.depth + levels;
  context.findings.descendTo(depth, context.standsFor ?? placeOf(context, at));
  return changed(context, { depth });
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
  if (context.standsFor) return;
  context.findings.uses.push({ ...use, place: placeOf(context, at), option: context.option });
}
