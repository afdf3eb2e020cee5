import type { OutgoingHttpHeaders } from 'node:http';
import { generateRows } from '../../apps/northwind/database/generate-rows.js';
import { answersIn } from '../support/batches.js';
import type { Answer, TestApp } from '../support/test-app.js';

export type Protocol = 'v4' | 'v3' | 'v2';
export const PROTOCOLS: Protocol[] = ['v4', 'v3', 'v2'];
export const OLD_PROTOCOLS: Protocol[] = ['v3', 'v2'];
export const ROOTS = { v4: '/odata', v3: '/odata-v3', v2: '/odata-v2' };

// What the northwind sample starts with, in the order of the keys. No test changes these two sets.
const generated = generateRows(1);
export const CUSTOMERS: any[] = [...generated.Customers].sort((a, b) =>
  a.CustomerID! < b.CustomerID! ? -1 : 1,
);
export const ORDERS: any[] = [...generated.Orders];

export const column = (rows: any[], name: string) => rows.map((row) => row[name]);

/** What a JSON body of any protocol says. */
export function contentOf(json: any) {
  const entity = json.d ?? json;
  return {
    entity,
    rows: (entity.results ?? entity.value) as any[],
    count: json['@odata.count'] ?? json['odata.count'] ?? entity.__count,
    next: (json['@odata.nextLink'] ?? json['odata.nextLink'] ?? entity.__next) as string | undefined,
  };
}

/** The answers in a batch, which OData 2 and 3 send with 202. */
export const partsOf = ({ status, headers, text }: Answer) =>
  answersIn({ status: headers.dataserviceversion && status === 202 ? 200 : status, text });
export const statusesOf = (answer: Answer) => column(partsOf(answer), 'status');

/** One service, as a client sees it that sends `usual` with every request. */
export class Client {
  constructor(
    private readonly app: () => TestApp,
    readonly protocol: Protocol,
    private readonly usual: OutgoingHttpHeaders = { accept: 'application/json' },
    readonly path = ROOTS[protocol],
  ) {}

  get root(): string {
    return this.app().origin + this.path;
  }

  /** `line` is a method and a URL, such as `GET Products`. */
  send(line: string, body?: unknown, headers?: OutgoingHttpHeaders): Promise<Answer> {
    const [, method, url] = /^(\w+) ?(.*)$/s.exec(line)!;
    const target = /^(?:http|\/)/.test(url!) ? url! : `${this.path}/${url}`;
    return this.app().send(target, { method, body, headers: { ...this.usual, ...headers } });
  }

  async expect(status: number, ...request: Parameters<Client['send']>): Promise<Answer> {
    const answer = await this.send(...request);
    if (answer.status === status) return answer;
    throw new Error(`${request[0].slice(0, 200)} gave ${answer.status}: ${answer.text.slice(0, 500)}`);
  }

  async read(url: string, headers?: OutgoingHttpHeaders) {
    return contentOf((await this.expect(200, `GET ${url}`, undefined, headers)).json);
  }

  async one(url: string): Promise<any> {
    return (await this.read(url)).entity;
  }

  async column(url: string, name: string): Promise<any[]> {
    return column((await this.read(url)).rows, name);
  }

  /** The rows of every page. */
  async all(url: string, headers?: OutgoingHttpHeaders): Promise<any[]> {
    const { rows, next } = await this.read(url, headers);
    return next ? [...rows, ...(await this.all(next, headers))] : rows;
  }

  async create(set: string, body: unknown, headers?: OutgoingHttpHeaders): Promise<any> {
    return contentOf((await this.expect(201, `POST ${set}`, body, headers)).json).entity;
  }

  batch(contentType: string, body: string | Buffer, headers?: OutgoingHttpHeaders): Promise<Answer> {
    const status = this.protocol === 'v4' ? 200 : 202;
    return this.expect(status, 'POST $batch', body, { 'content-type': contentType, ...headers });
  }

  /** Checks that a filter keeps just the rows that `keeps` does, which must be some and not all. */
  async expectFilter(set: 'Customers' | 'Orders', filter: string, keeps: (row: any) => unknown) {
    const [rows, key] = set === 'Orders' ? [ORDERS, 'OrderID'] : [CUSTOMERS, 'CustomerID'];
    const expected = column(rows.filter(keeps), key);
    expect([0, rows.length]).not.toContain(expected.length);
    expect(column(await this.all(`${set}?$filter=${filter}`), key)).toEqual(expected);
  }
}

export const lines = (...all: string[]) => all.join('\r\n');
