import { Edm, type EnumType } from '../../edm/index.js';
import { MAX_ANSWER_LENGTH, type JsonNested, type JsonShape, type JsonValue } from '../../formats/index.js';
import { onlyPicks, type Expression, type Read } from '../../query/index.js';
import { plainColumn } from '../expressions/properties.js';
import { openRange } from '../expressions/ranges.js';
import { structureOf } from '../expressions/structures.js';
import { onePage, pageOf, type Page } from '../reads/pages.js';
import { passBinding, type Pass, type Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import { applySteps } from '../steps/steps.js';
import { asIs, renamed, type Term } from '../terms/term.js';
import { isNullTerm } from '../terms/value-tests.js';
import { rowCount } from '../text/paging.js';
import { Select } from '../text/select.js';
import { MARKS, type BuiltMember, type BuiltNested, type BuiltValue, type JsonText } from './json-text.js';

/** One level of the statement: a SELECT that picks rows, and is known by `alias` in the one that writes them. */
export interface Level {
  readonly read: Read;
  readonly scope: Scope;
  readonly alias: string;
  /** Whether an entity can come more than once, as the customer of several orders does. */
  readonly repeats: boolean;
  /** Of all parents together. */
  readonly mostRows: number;
}

/** Stands in where no budget bounds the rows. */
const MANY_ROWS = 100_000;

/** Writes the SQL for the text of objects. Each method gives `undefined` for what it cannot write. */
export class ObjectWriter {
  constructor(
    private readonly json: JsonText,
    private readonly quotesLongs: boolean,
    private readonly nestedCap: number,
  ) {}

  members(shape: JsonShape, level: Level): BuiltMember[] | undefined {
    const members: BuiltMember[] = [];
    for (const member of shape) {
      const built = member.kind === 'value' ? this.value(member, level) : this.nested(member, level);
      if (!built) return undefined;
      members.push({ ...built, name: member.name });
    }
    return members;
  }

  private value({ column, type }: JsonValue, level: Level): BuiltValue | undefined {
    const { read, scope, alias, repeats, mostRows } = level;
    const term = plainColumn(read.columns[column] as Expression, scope);
    if (!term) return undefined;
    const lift = (sql: string): string => `${alias}.${scope.select.item(sql)}`;
    if (type.kind === 'enum') return this.member(type, term, lift, scope);

    const value = this.json.value(term, lift, this.quotesLongs && type.json === 'long');
    if (!value || !repeats || type.family !== 'string') return value;
    // One long text, written for each of many parents, would fill the database's memory before the whole is measured.
    const longest = rowCount(
      Math.floor(MAX_ANSWER_LENGTH / (Number.isFinite(mostRows) ? mostRows : MANY_ROWS)),
    );
    return this.unless(`octet_length(${lift(term.sql)}) > ${longest}`, value);
  }

  private member(
    type: EnumType,
    term: Term,
    lift: (sql: string) => string,
    { dialect }: Scope,
  ): BuiltValue | undefined {
    if (type.isFlags) return undefined;
    const names = type.members.map(({ value }) => `WHEN ${value} THEN '${type.format(value)}'`);
    const name = `CASE ${lift(term.sql)} ${names.join(' ')} END`;
    const value = this.json.value(renamed(dialect.literal('', Edm.String), name), asIs, false);
    return value && this.unless(`${name} IS NULL AND NOT ${lift(isNullTerm(term))}`, value);
  }

  private unless(condition: string, value: BuiltValue): BuiltValue {
    return { ...value, sql: `CASE WHEN ${condition} THEN ${this.json.unwritable} ELSE ${value.sql} END` };
  }

  private nested(
    { kind, child, members: shape, pageSize }: JsonNested,
    parent: Level,
  ): BuiltNested | undefined {
    const read = parent.read.children[child] as Read;
    if (read.count || !onlyPicks(read)) return undefined;
    // Rows are read once for all the parents that share them, which a subquery would do again for each.
    const isSingle = kind === 'single';
    if (isSingle ? read.steps.length > 0 : parent.repeats) return undefined;

    const scope = openWithin(read, parent);
    if (!scope) return undefined;
    const most = Math.min(pageSize ?? Infinity, this.nestedCap);
    const mayHaveMore = !isSingle && (read.limit ?? Infinity) > most;
    const page = pageOf(read, scope, mayHaveMore ? most + 1 : read.limit);
    // In SQLite, the ORDER BY of a subquery cannot see the tables around it.
    if (page.order.some(({ sql }) => sql.includes(`${parent.alias}.`))) return undefined;

    const repeats = isSingle || scope.select.tables.some(({ role }) => role === 'junction');
    const mostRows = parent.mostRows * (page.limit ?? Infinity);
    const level = { read, scope, alias: scope.context.alias('page'), repeats, mostRows };
    const members = this.members(shape, level);
    if (!members) return undefined;
    const text = this.json.object(members);

    const from = tableOf(page, level);
    if (isSingle) return { kind, members, sql: `COALESCE((SELECT ${text} FROM ${from}), 'null')` };
    const check = mayHaveMore
      ? `, CASE WHEN COUNT(*) >= ${rowCount(most + 1)} THEN ${this.json.mark(MARKS.givenUp)} END`
      : '';
    const list = `(SELECT concat('[', string_agg(${text}, ',')${check}, ']') FROM ${from})`;
    // Where no index leads to them, the rows of each parent take a scan of their table.
    const inTime = scope.context.timeCheck(() => 'NULL');
    return { kind, members, sql: inTime ? `CASE WHEN ${inTime} THEN ${list} END` : list };
  }
}

/** With an OFFSET it stays a step of its own, so text is written only for the rows of the page, in their order. */
export function tableOf(page: Page, { alias }: Level): string {
  return `(${onePage({ ...page, limit: page.limit ?? Infinity })}${page.skip > 0 ? '' : ' OFFSET 0'}) ${alias}`;
}

/** The scope of a subquery for the rows that belong to one row of `parent`. */
function openWithin({ range, steps }: Read, parent: Level): Scope | undefined {
  if (range.origin.kind !== 'property') return undefined;
  const select = new Select();
  const pass: Pass = (term) => renamed(term, `${parent.alias}.${parent.scope.select.item(term.sql)}`);
  const scope = parent.scope.passedTo(select, pass);
  openRange(
    range,
    scope,
    passBinding(structureOf(range.origin.owner, parent.scope), select, pass) as Structure,
  );
  return applySteps(steps, { scope }).scope;
}
