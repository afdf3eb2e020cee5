// Scaffolds, compiles and serves: on SQLite, or on the empty database that DATABASE_URL names.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { format } from 'prettier';
import { ANSWERS, LEFT_OUT } from '../scaffold/answers.mjs';
import { createProject, fill, runSql } from '../scaffold/project.mjs';

const root = mkdtempSync(join(tmpdir(), 'scaffold-'));
after(() => rmSync(root, { recursive: true }));

const server = process.env.DATABASE_URL;
const dialect = server ? (server.startsWith('postgres') ? 'postgres' : 'mariadb') : 'sqlite';
const PASSWORD = 'p@ss/w0rd';
const READER = {
  postgres: `CREATE USER reader PASSWORD '${PASSWORD}'; GRANT pg_read_all_data TO reader; GRANT INSERT ON visits TO reader`,
  mariadb: `CREATE USER reader@localhost IDENTIFIED BY '${PASSWORD}'; GRANT SELECT ON * TO reader@localhost`,
};

let url = server ?? join(root, 'all.sqlite');
await fill(dialect, url);
if (server) {
  await runSql(dialect, server, READER[dialect]);
  url = Object.assign(new URL(server), { username: 'reader', password: encodeURIComponent(PASSWORD) }).href;
}

/** Numbers that JavaScript would round are compared as text. */
const parse = (text) => JSON.parse(text.replace(/(?<=":)\d{16,}/g, '"$&"'));

for (const type of server ? ['module'] : ['module', 'commonjs']) {
  describe(`a ${type} project on ${dialect}`, () => {
    const folder = join(root, type);
    const project = createProject(folder, type);
    let report, app;

    async function get(path) {
      const response = await fetch(`${app.origin}/odata/${path}`, {
        headers: { accept: path.endsWith('$count') ? '*/*' : 'application/json' },
      });
      const text = await response.text();
      assert.equal(response.status, 200, `${path}: ${text}`);
      const body = parse(text);
      delete body['@odata.context'];
      return body;
    }

    before(async () => {
      const flags = dialect === 'postgres' ? ['--include', '*', '--include', 'sales.*'] : [];
      const { stdout, stderr, status } = project.nestOData('scaffold', url, ...flags);
      assert.equal(status, 0, stderr);
      report = stdout;
      const compiled = project.compile();
      assert.equal(compiled.status, 0, compiled.stdout);
      app = await project.start(url);
    });
    after(() => app?.stop());

    test('the files are as Prettier would write them, and hold no password', async () => {
      const names = readdirSync(join(folder, 'src/api'), { recursive: true }).filter((name) =>
        name.endsWith('.ts'),
      );
      assert.match(report, new RegExp(`^Wrote ${names.length} files`));
      for (const name of names) {
        const text = readFileSync(join(folder, 'src/api', name), 'utf8');
        assert.equal(text, await format(text, { parser: 'typescript', singleQuote: true }));
        assert.doesNotMatch(text + report, /w0rd/);
      }
    });

    test('the report has all that is left out', () => {
      const lines = /Left out:\n(.*?)\n\n/s
        .exec(report)[1]
        .split('\n')
        .map((line) => line.trim());
      const expected = [...LEFT_OUT.common, ...LEFT_OUT[dialect]];
      const starts = lines.map((line) => expected.find((start) => line.startsWith(start)) ?? line);
      assert.deepEqual(starts.sort(), expected.sort());
    });

    test('each set that it reports is in $metadata, expands each relation and sorts by each property', async () => {
      const { Default: schema } = await get('$metadata');
      const sets = Object.entries(schema.Container).filter(([, set]) => set.$Collection);
      const reported = [...report.matchAll(/ as \/odata\/([^\s,]+)/g)].map(([, name]) => name);
      assert.deepEqual(sets.map(([name]) => name).sort(), reported.sort());
      for (const [name, { $Type }] of sets) {
        await get(`${name}?$expand=*&$count=true`);
        const properties = Object.entries(schema[$Type.split('.')[1]]).filter(([key]) => !/^[$@]/.test(key));
        for (const [property, { $Kind, $Collection, $Type: valueType }] of properties) {
          const isText = dialect === 'postgres' && ['data', 'plain'].includes(property);
          if ($Kind || $Collection || valueType === 'Edm.Binary' || isText) continue;
          await get(`${name}?$orderby=${property}&$filter=${property} ne null`);
        }
      }
    });

    test('$metadata has the keys, facets and constraints', async () => {
      const { Film, FilmActor, User, Task } = (await get('$metadata')).Default;
      assert.deepEqual(FilmActor.$Key, ['actorId', 'filmId']);
      assert.deepEqual(Film.title, { $Type: 'Edm.String', $MaxLength: 255 });
      assert.deepEqual(Film.rentalRate, {
        $Type: 'Edm.Decimal',
        $Precision: 4,
        $Scale: 2,
        $DefaultValue: 4.99,
      });
      assert.equal(Film.hours['@Org.OData.Core.V1.Computed'], true);
      assert.deepEqual([Film.language.$Nullable, Film.originalLanguage.$Nullable], [undefined, true]);
      assert.deepEqual(User.countryRef.$ReferentialConstraint, { country: 'isoCode' });
      assert.deepEqual(Task.project.$ReferentialConstraint, { tenantId: 'tenantId', projectCode: 'code' });
      assert.equal(User.passwordDigest, undefined);
    });

    for (const [path, answer] of Object.entries({ ...ANSWERS.common, ...ANSWERS[dialect] })) {
      test(path, async () => assert.deepEqual(await get(path), answer));
    }

    test('nothing can be written', async () => {
      assert.equal((await fetch(`${app.origin}/odata/Containers(1)`, { method: 'DELETE' })).status, 405);
    });

    test('a second run fails with 2', () => {
      const { status, stderr } = project.nestOData('scaffold', url);
      assert.match(stderr, /^Nothing was written\. It would overwrite src.api.api\.module\.ts/);
      assert.equal(status, 2);
    });

    if (server) {
      test('a refusal by the server names its cause, and not the password', () => {
        const { status, stderr } = project.nestOData('scaffold', `${url}_none`);
        assert.match(stderr, /^Cannot connect to the \w+ database: .*odata_none/);
        assert.doesNotMatch(stderr, /w0rd/);
        assert.equal(status, 2);
      });
    }
  });
}
