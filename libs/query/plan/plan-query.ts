import type { BoundProjection, BoundQuery } from '../binder/bound-query.js';
import type { Expression } from '../tree/expression.js';
import type { Identity } from '../tree/projection.js';
import type { ItemShape, ObjectShape, PlanSettings, Shape } from './plan.js';
import type { Read } from './read.js';
import { windowOf } from './window.js';

export const ONE_ROW = {
  steps: [],
  count: false,
  sourceOrder: false,
  order: [],
  skip: 0,
  limit: 1,
  columns: [],
} as const;

export function planQuery(
  query: BoundQuery,
  settings: PlanSettings,
  pageable: boolean,
): { read: Read; shape: Shape } {
  const { range, steps, extent, selected, link, type } = query;
  const output = new Output(settings);
  const item = output.shapeOf(query.projection);
  const { page, ...window } =
    extent === 'collection'
      ? windowOf(query, settings, pageable, (key) => output.columnOf(key))
      : { page: undefined };
  const fixed = extent === 'count' ? { count: true, limit: 0 } : {};
  const { columns, children } = output;
  return {
    read: { ...ONE_ROW, ...fixed, ...window, range, steps, columns, children },
    shape: { extent, selected, link, type, item, page },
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
    if (projection.kind === 'value') {
      const { kind, source, type, contentType, dynamicPath } = projection;
      const column = this.columnOf(source);
      return {
        kind,
        source: column,
        type,
        contentType: contentType && this.columnOf(contentType),
        dynamicPath,
      };
    }
    if (projection.kind === 'reference') return { kind: 'reference', ...this.identityOf(projection) };
    return this.objectOf(projection, linkable);
  }

  private objectOf(projection: BoundProjection & { kind: 'object' }, linkable: boolean): ObjectShape {
    const optional = (source: Expression | undefined): number | undefined => source && this.columnOf(source);
    const members = projection.members.map(({ name, path, property, when, content }) => {
      // Only what the model declares has a URL.
      const hasUrl = linkable && property !== undefined;
      const shaped =
        content.kind === 'nested' ? this.childOf(content.nested, hasUrl) : this.shapeOf(content, hasUrl);
      return { name, path, property, when: optional(when), content: shaped };
    });
    const identity = projection.identity && this.identityOf(projection.identity);
    return {
      ...projection,
      members,
      identity,
      typeName: optional(projection.typeName),
      isNull: optional(projection.isNull),
      etag: projection.etag && { ...this.objectOf(projection.etag, false), counted: projection.etag.counted },
      streams: projection.streams?.map((stream) => ({
        ...stream,
        contentType: optional(stream.contentType),
        bytes: optional(stream.bytes),
      })),
      dynamic: projection.dynamic?.map((each) => ({ ...each, source: this.columnOf(each.source) })),
    };
  }

  private identityOf(identity: Identity<Expression>): Identity<number> {
    return identityIn(identity, (source) => this.columnOf(source));
  }

  private childOf(query: BoundQuery, hasUrl: boolean): { kind: 'nested'; nested: Shape & { child: number } } {
    const settings =
      hasUrl && query.type.kind === 'entity' ? this.settings : { ...this.settings, pagesNested: false };
    const { read, shape } = planQuery(query, settings, settings.pagesNested && query.link !== undefined);
    return { kind: 'nested', nested: { ...shape, child: this.children.push(read) - 1 } };
  }
}

export function identityIn(
  { set, key, container }: Identity<Expression>,
  columnOf: (source: Expression) => number,
): Identity<number> {
  return {
    set,
    key: key.map(({ property, source }) => ({ property, source: columnOf(source) })),
    ...(container && { container: { ...container, id: identityIn(container.id, columnOf) } }),
  };
}

function isSame(a: Expression, b: Expression): boolean {
  return (
    a === b ||
    (a.kind === 'downcast' && b.kind === 'downcast' && a.type === b.type && isSame(a.operand, b.operand)) ||
    (a.kind === 'property' && b.kind === 'property' && a.property === b.property && isSame(a.owner, b.owner))
  );
}
