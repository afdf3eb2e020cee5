import { sqlSourceOf } from '../../../libs/bridges/index.js';
import { typeormConvention } from '../../../libs/bridges/typeorm/index.js';
import type { Class, EntitySet, Model, Value } from '../../../libs/edm/index.js';
import { modelOf } from '../../../libs/edm/model.fixture.js';
import { answerOf, pageOf, type Plan, type Rows, runInMemory } from '../../../libs/query/index.js';
import { type FixtureSettings, planOf } from '../../../libs/query/query.fixture.js';
import { runSql } from '../../../libs/sql/index.js';
import type { TestDatabase } from './databases.js';

/** What the handlers of some sets return. The other sets are whole repositories. */
export type Handlers = Record<string, unknown>;

/** Answers URLs as a service would, without HTTP. */
export class Service {
  readonly model: Model;

  constructor(
    private readonly database: TestDatabase,
    sets: Record<string, Class>,
  ) {
    const configure: Parameters<typeof modelOf>[0] = (builder) => {
      for (const [name, entity] of Object.entries(sets)) builder.entitySet(name, entity);
    };
    this.model = modelOf(configure, undefined, [typeormConvention()]);
  }

  async run(
    url: string,
    handlers: Handlers = {},
    settings: FixtureSettings = {},
  ): Promise<{ plan: Plan; rows: Rows }> {
    const of = ({ name, type }: EntitySet) =>
      sqlSourceOf(handlers[name] ?? this.database.dataSource.getRepository(type.class))!;
    const first = this.model.entitySets.get(/^\w+/.exec(url)![0])!;
    const isOrdered: FixtureSettings['isOrdered'] = (origin) => {
      const set = origin.kind === 'result' ? first : origin.set;
      return set !== undefined && of(set).isOrdered;
    };
    const plan = planOf(this.model, url, { isOrdered, ...settings });
    return { plan, rows: await runSql(plan.read, { result: of(plan.set), of }) };
  }

  runInMemory(url: string, objects: Record<string, readonly object[]>, settings?: FixtureSettings): Rows {
    const { read, set } = planOf(this.model, url, settings);
    return runInMemory(read, { result: objects[set.name]!, of: ({ name }) => objects[name]! });
  }

  /** The addressed rows. Each is its values in the plan's order, and then the rows of each expansion. */
  async rows(url: string, handlers?: Handlers): Promise<any[]> {
    const { plan, rows } = await this.run(url, handlers);
    return outline(answerOf(plan, rows).rows);
  }

  /** The first value of each addressed row, which is its key unless the URL selects otherwise. */
  async keys(url: string, handlers?: Handlers): Promise<unknown[]> {
    return (await this.rows(url, handlers)).map(([first]) => first);
  }

  async count(url: string, handlers?: Handlers): Promise<number | undefined> {
    const { plan, rows } = await this.run(url, handlers);
    return answerOf(plan, rows).rows.count;
  }

  /** The rows of all pages, by following the tokens. Only the addressed collection is paged. */
  async paged(url: string, size: number, handlers?: Handlers): Promise<any[]> {
    const all = [];
    let { read, hops } = planOf(this.model, url);
    for (; hops > 0; hops--) read = read.children[0]!;
    const width = read.columns.length;
    for (let next: string | undefined = url; next !== undefined;) {
      const { plan, rows } = await this.run(next, handlers, { pageSize: size, pagesNested: false });
      const page = pageOf(plan.shape, answerOf(plan, rows).rows);
      // A sort key that is not selected is read too, for the token.
      const shown = page.rows.map((row) => ({ ...row, values: row.values.slice(0, width) }));
      if (all.push(...outline({ rows: shown })) > 10_000) throw new Error(`The pages of ${url} do not end.`);
      next =
        page.next &&
        `${url}${url.includes('?') ? '&' : '?'}$skiptoken=${encodeURIComponent(page.next.token)}`;
    }
    return all;
  }
}

/** Text for a `Decimal`, and 0 for -0. */
function comparable(value: Value): unknown {
  if (typeof value === 'bigint') return `${value}n`;
  return typeof value === 'number'
    ? value + 0
    : typeof value === 'object' && value !== null
      ? `${value.toFixed()}m`
      : value;
}

export function outline({ rows }: Rows): any[] {
  return rows.map(({ values, children }) => [
    ...values.map(comparable),
    ...children.map((child) =>
      child.count === undefined ? outline(child) : { count: child.count, rows: outline(child) },
    ),
  ]);
}
