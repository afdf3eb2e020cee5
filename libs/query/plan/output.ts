import { isLasting, lasting, Reuse, sizeOf } from '../../edm/index.js';
import type { BoundProjection, BoundQuery } from '../binder/bound-query.js';
import type { Expression, Origin } from '../tree/expression.js';
import type { Identity } from '../tree/projection.js';
import { planQuery } from './plan-query.js';
import type { ItemShape, ObjectShape, PlanSettings, Shape } from './plan.js';
import type { Read } from './read.js';

/** The columns and children of a read, and how to show them. */
export interface Output {
  readonly item: ItemShape;
  readonly columns: readonly Expression[];
  readonly children: readonly Read[];
}

/** Whether other settings give the same answer. */
type Question = (settings: PlanSettings) => boolean;

const KNOWN = new Reuse<{ output: Output; questions: readonly Question[] }>();

export function outputOf(projection: BoundProjection, settings: PlanSettings): Output {
  if (!isLasting(projection)) return new OutputBuilder(settings).build(projection);

  const inputs = [settings.pagesNested, settings.ensureStableOrdering];
  const known = KNOWN.find(projection, inputs);
  if (known?.questions.every((holds) => holds(settings))) return known.output;

  const questions: Question[] = [];
  const output = new OutputBuilder(noting(settings, questions)).build(projection);
  lasting(output.item, sizeOf(projection));
  lasting(output.columns, sizeOf(projection));
  return KNOWN.keep(projection, inputs, { output, questions }).output;
}

function noting(settings: PlanSettings, questions: Question[]): PlanSettings {
  const ask = <T>(question: (of: PlanSettings) => T): T => {
    const answer = question(settings);
    questions.push(givesAgain(question, answer));
    return answer;
  };
  return {
    ...settings,
    pageSizeOf: (query) => ask(pageSizeOf(query)),
    isOrdered: (origin) => ask(isOrdered(origin)),
  };
}

// Made out here, a question does not keep the request of the settings alive.
const pageSizeOf = (query: BoundQuery) => (settings: PlanSettings) => settings.pageSizeOf(query);
const isOrdered = (origin: Origin) => (settings: PlanSettings) => settings.isOrdered(origin);

function givesAgain<T>(question: (settings: PlanSettings) => T, answer: T): Question {
  return (settings) => question(settings) === answer;
}

/** Gathers the columns and children of one read, while it turns a projection into a shape. */
class OutputBuilder {
  private readonly columns: Expression[] = [];
  private readonly children: Read[] = [];

  constructor(private readonly settings: PlanSettings) {}

  build(projection: BoundProjection): Output {
    return { item: this.shapeOf(projection), columns: this.columns, children: this.children };
  }

  private columnOf(expression: Expression): number {
    const known = indexAmong(this.columns, expression);
    return known >= 0 ? known : this.columns.push(expression) - 1;
  }

  private shapeOf(projection: BoundProjection, linkable = true): ItemShape {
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

export function indexAmong(columns: readonly Expression[], expression: Expression): number {
  return columns.findIndex((column) => isSame(column, expression));
}

function isSame(a: Expression, b: Expression): boolean {
  return (
    a === b ||
    (a.kind === 'downcast' && b.kind === 'downcast' && a.type === b.type && isSame(a.operand, b.operand)) ||
    (a.kind === 'property' && b.kind === 'property' && a.property === b.property && isSame(a.owner, b.owner))
  );
}
