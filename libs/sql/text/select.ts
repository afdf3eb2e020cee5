import { allOf } from './logic.js';
import { checkLength, tooLarge } from './refusals.js';

/** MariaDB joins 61 tables and SQLite 64. One limit for all gives one answer, and bounds PostgreSQL's planning. */
const MAX_TABLES = 60;

export interface Table {
  /** With its alias. A function, if the text may still grow. */
  readonly text: string | (() => string);
  readonly on?: string;
  readonly outer?: boolean;
  readonly role?: 'batch' | 'junction';
}

export interface Variation {
  /** Selected instead of the items. */
  readonly items?: string;
  readonly without?: readonly Table['role'][];
  /** Tested instead of the conditions. */
  readonly conditions?: readonly string[];
}

/** A SELECT under construction. Whatever reads from it adds the joins and items that it needs, until it is written. */
export class Select {
  readonly tables: Table[] = [];
  readonly conditions: string[] = [];
  /** What follows WHERE and GROUP BY. */
  tail = '';
  private readonly items = new Map<string, string>();
  private readonly grouped = new Set<string>();

  join(table: Table): void {
    if (this.tables.push(table) > MAX_TABLES) throw tooLarge(`it joins more than ${MAX_TABLES} tables`);
  }

  /** Selects the expression, and gives the name that it has. */
  item(sql: string): string {
    let name = this.items.get(sql);
    if (name === undefined) this.items.set(sql, (name = `c${this.items.size}`));
    return name;
  }

  itemTexts(): string[] {
    return [...this.items.keys()];
  }

  groupBy(sql: string): string {
    this.grouped.add(sql);
    return this.item(sql);
  }

  /** The same rows, without what is added later. */
  snapshot(): Select {
    const copy = new Select();
    copy.tables.push(...this.tables);
    copy.conditions.push(...this.conditions);
    return copy;
  }

  from(without: Variation['without'] = []): string {
    const isLeftOut = (table?: Table): boolean => table?.role !== undefined && without.includes(table.role);
    const tables: Table[] = [];
    this.tables.forEach((table, index) => {
      const previous = this.tables[index - 1];
      // What follows a junction is joined to it.
      if (!isLeftOut(table))
        tables.push(previous?.role === 'junction' && isLeftOut(previous) ? { text: table.text } : table);
    });
    if (tables.length === 0 || tables[0]?.outer) tables.unshift({ text: '(SELECT 1 AS one) unit' });
    return tables
      .map(({ text, on, outer }, index) => {
        const table = typeof text === 'string' ? text : text();
        if (index === 0) return table;
        return on === undefined ? `CROSS JOIN ${table}` : `${outer ? 'LEFT ' : ''}JOIN ${table} ON ${on}`;
      })
      .join(' ');
  }

  itemList(): string {
    let list = '';
    for (const [sql, name] of this.items) list += `${list && ', '}${sql} AS ${name}`;
    return list || '1 AS one';
  }

  write({ items = this.itemList(), without, conditions = this.conditions }: Variation = {}): string {
    let sql = `SELECT ${items} FROM ${this.from(without)}`;
    if (conditions.length > 0) sql += ` WHERE ${allOf(conditions)}`;
    // By position, because a database cannot see that two parameters are the same.
    if (this.grouped.size > 0) {
      const positions = Array.from(this.items.keys(), (item, index) =>
        this.grouped.has(item) ? index + 1 : 0,
      );
      sql += ` GROUP BY ${positions.filter(Boolean).join(', ')}`;
    }
    checkLength(sql.length);
    return sql + this.tail;
  }
}
