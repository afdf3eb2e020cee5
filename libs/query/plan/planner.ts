import type { EntitySet, ScalarType } from '../../edm/index.js';
import type { BoundRequest } from '../binder/bind-request.js';
import type { BoundProjection, BoundQuery } from '../binder/bound-query.js';
import { sameKey } from '../binder/expressions/comparisons.js';
import type { Expression, Origin, Range, Variable } from '../tree/expression.js';
import { exists, narrowed, propertyOf, variable } from '../tree/nodes.js';
import type { Identity } from '../tree/projection.js';
import type { ItemShape, Page, Plan, Shape } from './plan.js';
import type { Read } from './read.js';
import { readSkipToken, type TokenOrder, writeSkipToken } from './skip-token.js';

export interface PlanSettings {
  /** The size of a collection's pages, if it has any. */
  pageSizeOf(query: BoundQuery): number | undefined;
  /** Whether a link can name a nested collection. If not, such a collection comes whole. */
  readonly pagesNested: boolean;
  /** Whether a source has an order of its own, which holds unless the request gives one. */
  isOrdered(origin: Origin): boolean;
  readonly ensureStableOrdering: boolean;
  /** Whether the handler returned a collection, which the key in its route must narrow. */
  readonly resultIsCollection: boolean;
  /** A set whose door must also let the handler's result through. */
  readonly resultWithin?: EntitySet;
}

const ONE_ROW = {
  steps: [],
  count: false,
  sourceOrder: false,
  order: [],
  skip: 0,
  limit: 1,
  columns: [],
} as const;

export function planRequest(request: BoundRequest, settings: PlanSettings): Plan {
  const confine = (range: Range): Range =>
    range.origin.kind === 'result' ? confined(range, request, settings) : range;
  const { read, shape } = planQuery(
    { ...request.query, range: confine(request.query.range) },
    settings,
    true,
  );
  const reads = [read];
  for (const range of request.hops.toReversed())
    reads.unshift({ ...ONE_ROW, range: confine(range), children: reads.slice(0, 1) });
  const plan = { read: reads[0] ?? read, hops: request.hops.length, shape };
  return request.owner ? withOwner(plan, request.owner.variable, request.owner.set) : plan;
}

/** Adds the columns of an entity's key to the read that ranges over it. */
function withOwner(plan: Plan, entity: Variable, set: EntitySet): Plan {
  let [depth, first] = [0, 0];
  const extend = (read: Read): Read => {
    if (read.range.variable === entity) {
      first = read.columns.length;
      return { ...read, columns: [...read.columns, ...set.type.key.map((part) => propertyOf(entity, part))] };
    }
    depth++;
    return { ...read, children: read.children.map(extend) };
  };
  const read = extend(plan.read);
  return {
    ...plan,
    read,
    owner: { depth, set, key: set.type.key.map((property, i) => ({ property, source: first + i })) },
  };
}

function confined(range: Range, { resultKey }: BoundRequest, settings: PlanSettings): Range {
  const keyed = resultKey && settings.resultIsCollection ? narrowed(range, resultKey) : range;
  const set = settings.resultWithin;
  if (!set) return keyed;
  const entity = variable(set.name, set.type);
  const filter = sameKey(set.type, entity, range.variable);
  return narrowed(keyed, exists({ origin: { kind: 'set', set }, variable: entity, filter }));
}

function planQuery(
  query: BoundQuery,
  settings: PlanSettings,
  pageable: boolean,
): { read: Read; shape: Shape } {
  const { range, steps, extent, selected, link, type } = query;
  const output = new Output(settings);
  const item = output.shapeOf(query.projection);
  const { page, ...window } =
    extent === 'collection' ? windowOf(query, settings, pageable, output) : { page: undefined };
  const fixed = extent === 'count' ? { count: true, limit: 0 } : {};
  const { columns, children } = output;
  return {
    read: { ...ONE_ROW, ...fixed, ...window, range, steps, columns, children },
    shape: { extent, selected, link, type, item, page },
  };
}

type Window = Pick<Read, 'count' | 'sourceOrder' | 'order' | 'after' | 'skip' | 'limit'> & {
  readonly page?: Page;
};

function windowOf(query: BoundQuery, settings: PlanSettings, pageable: boolean, output: Output): Window {
  const { syntax, steps, range } = query;
  const keepsRows = steps.every(({ kind }) => kind === 'filter');
  const hasOwnOrder = query.tieBreak.length === 0 || settings.isOrdered(range.origin);
  const sourceOrder = query.order.length === 0 && keepsRows && hasOwnOrder;
  const order =
    settings.ensureStableOrdering || !keepsRows ? [...query.order, ...query.tieBreak] : query.order;
  const byKeyset = query.allowsKeyset && !sourceOrder && order.length > 0 && settings.ensureStableOrdering;

  const tokenOrder: TokenOrder = {
    types: byKeyset ? order.map(({ expression }) => expression.type as ScalarType) : [],
    name: `${query.type.qualifiedName} ${syntax.orderby?.text ?? ''}`,
  };
  const { delivered, after } = syntax.skiptoken
    ? readSkipToken(syntax.skiptoken.value, tokenOrder)
    : { delivered: 0 };
  const skip = after ? 0 : Math.min((query.skip ?? 0) + delivered, Number.MAX_SAFE_INTEGER);
  const wanted = query.top === undefined ? undefined : Math.max(0, query.top - delivered);
  const window = { count: query.count, sourceOrder, order, after, skip };

  const size = pageable ? settings.pageSizeOf(query) : undefined;
  if (size === undefined || (wanted !== undefined && wanted <= size)) return { ...window, limit: wanted };
  const columns = byKeyset ? order.map(({ expression }) => output.columnOf(expression)) : undefined;
  const tokenAfter: Page['tokenAfter'] = ({ values }) =>
    writeSkipToken(
      { delivered: delivered + size, after: columns?.map((column) => values[column] ?? null) },
      tokenOrder,
    );
  return {
    ...window,
    limit: size + 1,
    page: { size, tokenAfter, next: { skip: skip + size, top: wanted && wanted - size } },
  };
}

/** Gathers the columns and children of one read, while it turns a projection into a shape. */
class Output {
  readonly columns: Expression[] = [];
  readonly children: Read[] = [];

  constructor(private readonly settings: PlanSettings) {}

  columnOf(expression: Expression): number {
    const known = this.columns.findIndex((column) => isSame(column, expression));
    return known >= 0 ? known : this.columns.push(expression) - 1;
  }

  shapeOf(projection: BoundProjection, linkable = true): ItemShape {
    if (projection.kind === 'value') return { ...projection, source: this.columnOf(projection.source) };
    if (projection.kind === 'reference') return { kind: 'reference', ...this.identityOf(projection) };
    const optional = (source: Expression | undefined): number | undefined => source && this.columnOf(source);
    const members = projection.members.map((member) => {
      const { content } = member;
      // Only what the model declares has a URL.
      const hasUrl = linkable && member.property !== undefined;
      const shaped =
        content.kind === 'nested' ? this.childOf(content.nested, hasUrl) : this.shapeOf(content, hasUrl);
      return { ...member, when: optional(member.when), content: shaped };
    });
    const identity = projection.identity && this.identityOf(projection.identity);
    return {
      ...projection,
      members,
      identity,
      typeName: optional(projection.typeName),
      isNull: optional(projection.isNull),
    };
  }

  private identityOf({ set, key }: Identity<Expression>): Identity<number> {
    return { set, key: key.map(({ property, source }) => ({ property, source: this.columnOf(source) })) };
  }

  private childOf(query: BoundQuery, hasUrl: boolean): { kind: 'nested'; nested: Shape & { child: number } } {
    const settings =
      hasUrl && query.type.kind === 'entity' ? this.settings : { ...this.settings, pagesNested: false };
    const { read, shape } = planQuery(query, settings, settings.pagesNested && query.link !== undefined);
    return { kind: 'nested', nested: { ...shape, child: this.children.push(read) - 1 } };
  }
}

function isSame(a: Expression, b: Expression): boolean {
  return (
    a === b ||
    (a.kind === 'property' && b.kind === 'property' && a.property === b.property && isSame(a.owner, b.owner))
  );
}
