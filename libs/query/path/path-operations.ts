import {
  didYouMean,
  Edm,
  type EntitySet,
  type Operation,
  type Parameter,
  quote,
  resultSetOf,
} from '../../edm/index.js';
import type {
  ArgumentsStep,
  ExpressionSyntax,
  Located,
  NameStep,
  SegmentSyntax,
  StepSyntax,
} from '../../uri/index.js';
import { overloadsTaking } from './overloads.js';
import { argumentOf, bareArgumentOf } from './path-arguments.js';
import type { AliasLookup } from './path-keys.js';
import {
  type Argument,
  type OperationSegment,
  pathFault,
  type Segment,
  type Target,
} from './resource-path.js';

/** What a path's binder may ask of the request's query. */
export interface PathQuery {
  readonly alias: AliasLookup;
  /** The query option of just this name. Its text is parsed only on demand, since it may be a bare string. */
  option(name: string): { readonly text: string; parse(): ExpressionSyntax } | undefined;
}

/** An operation's name in a path, and the brackets after it. */
export interface CallSyntax {
  readonly name: NameStep;
  readonly brackets: ArgumentsStep | undefined;
}

/** The segment of an operation that has no arguments yet. `from` is what it is bound to. */
export function operationSegment(
  operation: Operation,
  from: Target | undefined,
  position = 0,
): OperationSegment {
  // Nothing is ever read of an action that has no result, so any type will do.
  const { type, isCollection } = operation.returns ?? { type: Edm.Boolean, isCollection: false };
  const set = type.kind === 'entity' ? setOfResult(operation, from) : undefined;
  const target = { type, isCollection, set, via: undefined };
  return { kind: 'operation', operation, arguments: new Map(), queryNames: [], position, target };
}

/** A singleton holds its one entity, and is no home for others of its type. */
function setOfResult(operation: Operation, from: Target | undefined): EntitySet | undefined {
  const set = resultSetOf(operation, from?.set);
  if (set?.kind !== 'singleton') return set;
  return operation.entitySet ?? (operation.returns?.isCollection ? undefined : set);
}

/** Any function's result can be counted, or read raw. */
const ALWAYS_FOLLOWS = new Set(['$value', '$query']);

export function requireComposable(last: Segment | undefined, next: StepSyntax | SegmentSyntax): void {
  if (last?.kind !== 'operation' || last.operation.isComposable) return;
  const { kind, name } = last.operation;
  const isKeyword =
    'kind' in next && (next.kind === 'count' || (next.kind === 'name' && ALWAYS_FOLLOWS.has(next.name)));
  if (kind === 'function' && isKeyword) return;
  throw pathFault('InvalidPath', next, `The ${kind} ${name} is not composable, so nothing can follow it,`);
}

/** Picks among the overloads of one name, and reads the arguments. `query` is absent for a route template. */
export function bindCall(
  overloads: readonly [Operation, ...Operation[]],
  call: CallSyntax,
  from: Target | undefined,
  query: PathQuery | undefined,
): OperationSegment {
  const { name, brackets } = call;
  const segmentOf = (operation: Operation): OperationSegment => ({
    ...operationSegment(operation, from, name.position),
    spelling: { isQualified: name.name.includes('.'), hasBrackets: brackets !== undefined },
  });
  const [first] = overloads;
  if (first.kind === 'action') {
    if (!brackets?.items.length) return segmentOf(first);
    const cause = `The action ${first.name} takes no parameters in its URL,`;
    throw pathFault('InvalidParameter', brackets, cause, 'Send them in the body.');
  }
  if (!query && !brackets && overloads.length === 1) return segmentOf(first);

  const functions = overloads.filter(({ kind }) => kind === 'function');
  const given =
    query && !brackets?.items.length ? inQuery(functions, name, query) : inBrackets(brackets, query);
  const operation = choose(functions, [...given.keys()], name);
  const values = operation.parameters.flatMap((parameter) => {
    const read = given.get(parameter.name)?.read;
    return read ? [[parameter, read(parameter)] as const] : [];
  });
  const queryNames = [...given.values()].flatMap(({ queryName }) => queryName ?? []);
  return { ...segmentOf(operation), arguments: new Map(values), queryNames };
}

/** By the parameter's name. A value can be read only once the overload tells its type. */
type Given = Map<string, { readonly read: (parameter: Parameter) => Argument; readonly queryName?: string }>;

function inBrackets(brackets: ArgumentsStep | undefined, query: PathQuery | undefined): Given {
  const given: Given = new Map();
  for (const item of brackets?.items ?? []) {
    const { name, value } = item;
    if (name === undefined)
      throw pathFault('InvalidParameter', item, 'A parameter lacks its name', 'Write (name=value).');
    if (given.has(name))
      throw pathFault('InvalidParameter', item, `The parameter ${quote(name)} is given twice`);
    given.set(name, {
      read: (parameter) => (query ? argumentOf(parameter, value, query.alias) : placeholder(value)),
    });
  }
  return given;
}

function placeholder(value: ExpressionSyntax): Argument {
  if (value.kind === 'placeholder') return { placeholder: value.name };
  throw pathFault(
    'InvalidParameter',
    value,
    'A parameter in a template must be a placeholder',
    'Write (a={a}).',
  );
}

/** Implicit aliases (Protocol 11.5.4.1.1): `?@count=5`, and `?count=5`, which then is not `$count`. */
function inQuery(functions: readonly Operation[], { position }: Located, query: PathQuery): Given {
  const given: Given = new Map();
  for (const name of new Set(functions.flatMap(({ parameters }) => parameters.map((one) => one.name)))) {
    const queryName = query.option(`@${name}`) ? `@${name}` : name;
    const option = query.option(queryName);
    if (!option) continue;
    const read = (parameter: Parameter): Argument =>
      (queryName === name ? bareArgumentOf(parameter, option.text) : undefined) ??
      argumentOf(parameter, { ...option.parse(), position }, query.alias);
    given.set(name, { read, queryName });
  }
  return given;
}

function choose(functions: readonly Operation[], names: readonly string[], at: NameStep): Operation {
  const [operation, rival] = overloadsTaking(functions, names);
  if (operation && !rival) return operation;
  const forms = functions.map(
    ({ parameters }) =>
      `(${parameters.map(({ name, optional }) => (optional ? `${name}?` : name)).join(',')})`,
  );
  const advice = `It takes ${[...new Set(forms)].join(' or ')}.`;
  if (rival) throw pathFault('InvalidParameter', at, `The call of ${at.name} fits several overloads`, advice);

  const known = functions.flatMap(({ parameters }) => parameters.map(({ name }) => name));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined)
    throw pathFault('InvalidParameter', at, `${at.name} cannot be called with (${names.join()})`, advice);
  const cause = `Unknown parameter ${quote(unknown)} of ${at.name}`;
  throw pathFault('InvalidParameter', at, cause, didYouMean(unknown, known) ?? advice);
}
