import { sqlSourceOf } from '../../../libs/bridges/index.js';
import { typeormConvention } from '../../../libs/bridges/typeorm/index.js';
import type { Class, EntitySet, Model, Value } from '../../../libs/edm/index.js';
import { modelOf } from '../../../libs/edm/model.fixture.js';
import { JSON_TYPE, negotiate, wantedJson, writeAnswer } from '../../../libs/formats/index.js';
import type { RowBudget } from '../../../libs/query/index.js';
import { answerOf, pageOf, runInMemory, type Plan, type Rows } from '../../../libs/query/index.js';
import { bindUrl, planBound, planOf, type FixtureSettings } from '../../../libs/query/query.fixture.js';
import { runSql } from '../../../libs/sql/index.js';
import { splitQuery } from '../../../libs/uri/index.js';
import type { TestDatabase } from './databases.js';

/** What the handlers of some sets return. The other sets are whole repositories. */
export type Handlers = Record<string, unknown>;

export interface TextSettings extends FixtureSettings {
  handlers?: Handlers;
  accept?: string;
  /** Keeps the database from building JSON. */
  fromRows?: boolean;
  budget?: RowBudget;
}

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
    const { plan, sources } = this.prepare(url, handlers, settings);
    return { plan, rows: await runSql(plan.read, sources) };
  }

  /** The answer's body, and whether the database has built the text of its rows. */
  async text(url: string, settings: TextSettings = {}): Promise<{ text: string; isBuilt: boolean }> {
    const { handlers = {}, accept, fromRows, budget, ...others } = settings;
    const { plan, sources, path } = this.prepare(url, handlers, others);
    const format = negotiate([JSON_TYPE], { accept });
    const [, resource = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(url)!;
    const links = { root: 'http://host', path: resource, parameters: splitQuery(query), usesSkipToken: true };

    const json = fromRows ? undefined : wantedJson(plan, format, links);
    const answer = answerOf(plan, await runSql(plan.read, sources, { rows: budget }, json));
    const text = String(writeAnswer(answer, path, format, links)?.body);
    return { text, isBuilt: answer.rows.rows[0]?.json !== undefined };
  }

  private prepare(url: string, handlers: Handlers, settings: FixtureSettings) {
    const of = ({ name, type }: EntitySet) =>
      sqlSourceOf(handlers[name] ?? this.database.dataSource.getRepository(type.class))!;
    const request = bindUrl(this.model, url, settings);
    const isOrdered: FixtureSettings['isOrdered'] = (origin) => {
      const set = origin.kind === 'result' ? request.set : origin.set;
      return set !== undefined && of(set).isOrdered;
    };
    const plan = { ...planBound(request, { isOrdered, ...settings }), set: request.set };
    return { plan, path: request.path, sources: { result: of(request.set), of } };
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
