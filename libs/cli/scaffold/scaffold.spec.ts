import { once } from 'node:events';
import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { run } from '../run.js';

const SHOP = `
  CREATE TABLE customers (id INTEGER PRIMARY KEY, api_key TEXT);
  CREATE TABLE orders (id INTEGER PRIMARY KEY, customer_id INT REFERENCES customers);
  CREATE TABLE order_notes (id INTEGER PRIMARY KEY);
  CREATE TABLE migrations (id INTEGER PRIMARY KEY);
  CREATE TABLE sessions (token TEXT PRIMARY KEY);`;

let root: string, file: string, out: string;

beforeEach(() => {
  root = fs.mkdtempSync(join(tmpdir(), 'scaffold-'));
  [file, out] = [join(root, 'shop.sqlite'), join(root, 'src/api')];
});
afterEach(() => {
  jest.restoreAllMocks();
  fs.rmSync(root, { recursive: true });
});

const create = (sql: string) => new Database(file).exec(sql).close();
const scaffold = async (url: string, ...flags: string[]) =>
  (await run(['scaffold', url, '--out', out, ...flags])).text;
const setsIn = (report: string) => [...report.matchAll(/ as \/odata\/(\w+)/g)].map(([, name]) => name);
const read = (name: string) => fs.readFileSync(join(out, name), 'utf8');
const failureOf = (work: Promise<unknown>) => work.then(String, (error: Error) => `Failed: ${error.message}`);

describe('what is written', () => {
  it('is an entity and a controller for each table, with the database left as it was', async () => {
    create(SHOP);
    const before = fs.readFileSync(file);
    await scaffold(file, '--include', 'customers,orders');

    expect(fs.readdirSync(join(out, 'controllers'))).toEqual([
      'customers.controller.ts',
      'index.ts',
      'orders.controller.ts',
    ]);
    expect(read('entities/order.entity.ts')).toContain(`@Entity('orders')
export class Order {
  @PrimaryGeneratedColumn({ type: 'bigint' })
  id!: number;

  @Column({ name: 'customer_id', type: 'bigint', nullable: true })
  customerId!: number | null;

  @ManyToOne(() => Customer, (customer) => customer.orders)
  @JoinColumn({ name: 'customer_id' })
  customer!: Relation<Customer> | null;
}
`);
    expect(read('entities/customer.entity.ts')).toMatch(/name: 'api_key'.*select: false/);
    expect(read('api.module.ts')).not.toContain('shop.sqlite');
    expect(fs.readFileSync(file)).toEqual(before);
    expect(fs.readdirSync(root)).toEqual(['shop.sqlite', 'src']);
  });

  it('takes the URL in the form that the command was given', async () => {
    create(SHOP);
    await scaffold(`sqlite://${file}`);
    expect(read('api.module.ts')).toContain("databaseUrl().replace(/^(sqlite|file):(\\/\\/)?/, '')");
  });

  it('keeps a hostile name out of the paths, and out of the lines of the report', async () => {
    create('CREATE TABLE "/etc/x\n\u001b[2J" (id INT PRIMARY KEY); CREATE TABLE con (id INT PRIMARY KEY)');
    expect(await scaffold(file)).toContain('  /etc/x\\u{a}\\u{1b}[2J as /odata/EtcX2J\n');
    expect(fs.readdirSync(join(out, 'entities'))).toEqual([
      'con-entity.entity.ts',
      'etc-x2-j.entity.ts',
      'index.ts',
    ]);
  });
});

describe('the choice of tables', () => {
  it.each([
    [[], ['Customers', 'OrderNotes', 'Orders']],
    [
      ['--include', 'order*'],
      ['OrderNotes', 'Orders'],
    ],
    [['--exclude', 'customers', '--exclude', '*_notes'], ['Orders']],
    [
      ['--include', 'order*, main.customers', '--exclude', 'orders'],
      ['Customers', 'OrderNotes'],
    ],
    [
      ['--include', 'migrations,sessions'],
      ['Migrations', 'Sessions'],
    ],
  ])('with %j is %j', async (flags, sets) => {
    create(SHOP);
    expect(setsIn(await scaffold(file, ...flags))).toEqual(sets);
  });

  it('reports a table that is left out, and the relations that led to it', async () => {
    create(SHOP);
    const report = await scaffold(file, '--exclude', 'customers');
    expect(report).toContain('customers: --exclude names it.');
    expect(report).toContain('sessions: its key, token, looks like a secret');
    expect(report).toContain('the relation from orders (customer_id): customers is not served.');
    expect(read('entities/order.entity.ts')).not.toContain('Customer');
  });

  it('serves a junction table as a set of its own when one side is left out', async () => {
    create(
      `${SHOP} CREATE TABLE likes (a INT REFERENCES customers, b INT REFERENCES orders, PRIMARY KEY (a, b))`,
    );
    expect(setsIn(await scaffold(file, '--include', 'likes,orders'))).toEqual(['Likes', 'Orders']);
  });

  it('takes no table for a junction that refers to only a part of a key', async () => {
    create(`${SHOP} CREATE TABLE lines (a INT, b INT, PRIMARY KEY (a, b));
      CREATE TABLE likes (a INT REFERENCES lines (a), b INT REFERENCES orders, PRIMARY KEY (a, b))`);
    const report = await scaffold(file, '--include', 'likes,lines,orders');
    expect(setsIn(report)).toEqual(['Likes', 'Lines', 'Orders']);
    expect(report).toContain('what it refers to in lines is not unique');
  });

  it('assumes no key that the rows contradict or cannot vouch for', async () => {
    create(`${SHOP} CREATE TABLE fine (id INT); CREATE TABLE twice (id INT); CREATE TABLE blank (id INT);
      INSERT INTO twice VALUES (1), (1); INSERT INTO blank VALUES (NULL);
      CREATE VIEW buyers AS SELECT customer_id FROM orders`);
    const report = await scaffold(file, '--include', 'fine,twice,blank,buyers');
    expect(setsIn(report)).toEqual(['Fines']);
    expect(report).toContain('too few rows to tell if customer_id is one');
  });
});

describe('a failure writes nothing', () => {
  it.each([
    ['', [], /The database has no tables/],
    ['CREATE TABLE log (line TEXT)', [], /No table is left to serve[^]*log: it has no primary key/],
    [SHOP, ['--exclude', 'custmers'], /matches 'custmers' of --exclude\. Did you mean 'customers'/],
    [SHOP, ['--include', ''], /No table or view matches '' of --include/],
    [SHOP, ['--out', ''], /--out needs the name of a folder/],
  ])('for the schema and flags of case %#', async (sql, flags, message) => {
    create(sql);
    expect(await failureOf(scaffold(file, ...flags))).toMatch(message);
    expect(fs.existsSync(out)).toBe(false);
  });

  it('for a file that is missing, or is no database', async () => {
    expect(await failureOf(scaffold(join(root, 'new/shop.sqlite')))).toMatch(
      /There is no file '.*shop\.sqlite'/,
    );
    expect(fs.readdirSync(root)).toEqual([]);
    fs.writeFileSync(file, 'Not a database, but long enough to have a header.');
    expect(await failureOf(scaffold(file))).toMatch(/SQLite database: .*not a database/);
  });

  it.each([
    ['file', (path: string) => fs.writeFileSync(path, 'mine')],
    ['link that leads nowhere', (path: string) => fs.symlinkSync(join(root, 'elsewhere'), path)],
  ])('for a %s in the way', async (_, place) => {
    create(SHOP);
    fs.mkdirSync(join(out, 'entities'), { recursive: true });
    place(join(out, 'entities/order.entity.ts'));
    expect(await failureOf(scaffold(file))).toMatch(
      /Nothing was written\. It would overwrite \S*order\.entity\.ts\./,
    );
    expect(fs.readdirSync(out, { recursive: true })).toEqual([
      'entities',
      join('entities', 'order.entity.ts'),
    ]);
    expect(fs.existsSync(join(root, 'elsewhere'))).toBe(false);
  });

  it('for a folder that cannot be made, after some files were', async () => {
    create(SHOP);
    fs.mkdirSync(out, { recursive: true });
    fs.symlinkSync(join(root, 'elsewhere'), join(out, 'controllers'));
    expect(await failureOf(scaffold(file))).toMatch(/Nothing was written\. EEXIST/);
    expect(fs.readdirSync(out)).toEqual(['controllers']);
  });

  it('for a project without the packages', async () => {
    create(SHOP);
    jest.spyOn(process, 'cwd').mockReturnValue(root);
    expect(await failureOf(scaffold(file))).toMatch(/Run: npm install typeorm better-sqlite3$/);
  });
});

describe('no message has the password', () => {
  it.each([
    ['oracle://me:hunter2@db.invalid/shop', /oracle:\/\/ is not supported/],
    ['postgres://me:hunter2@db.invalid', /names no database/],
    ['postgres://me:hunter2@db.invalid:port/shop', /not valid/],
    ['postgres://me.invalid:123/hunter2@db.invalid/shop', /Percent-encode/],
    ['mysql://me:hunter2%@db.invalid/shop', /Percent-encode/],
    ['postgres:/me:hunter2@db.invalid/shop', /neither a URL nor a file/],
    ['host=db.invalid password=hunter2', /neither a URL nor a file/],
  ])('of %s', async (url, message) => {
    const failure = await failureOf(scaffold(url));
    expect(failure).toMatch(message);
    expect(failure).not.toContain('hunter2');
  });

  it('of a URL in the place of the command', async () => {
    expect(await failureOf(run(['postgres://me:hunter2@db.invalid/shop']))).toMatch(
      /^Failed: Name a command\.\n/,
    );
  });

  it('even when the server repeats it', async () => {
    const fields = 'SFATAL\0C28P01\0Mwrong password hunter/2\0\0';
    const refusal = Buffer.concat([Buffer.from([69, 0, 0, 0, fields.length + 4]), Buffer.from(fields)]);
    const server = createServer((socket) => socket.once('data', () => socket.end(refusal))).listen(
      0,
      '127.0.0.1',
    );
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    const failure = await failureOf(scaffold(`postgres://me:hunter%2F2@127.0.0.1:${port}/shop`));
    server.close();
    expect(failure).toBe('Failed: Cannot connect to the PostgreSQL database: wrong password ***');
  });
});
