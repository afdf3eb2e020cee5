import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const read = (file: string) => readFileSync(file, 'utf8');
const found = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].map(([, ...parts]) => parts.join(' '));
const prose = (page: string) => read(page).replace(/^```[^]*?^```/gm, '');

const docs = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

it("has every page in the README's index", () => {
  const index = read('README.md').split('## Manual')[1] ?? '';
  expect(docs.filter((page) => !index.includes(`(${page})`))).toEqual([]);
});

it('links only to files and headings that exist', () => {
  const anchorsOf = (page: string) =>
    found(prose(page), /^#+ (.+)$/gm).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...docs].flatMap((page) =>
    found(prose(page), /\]\((?!https?:)([^)]+)\)/g)
      .filter((link) => {
        const [path, anchor] = link.split('#');
        const file = path ? join(dirname(page), path) : page;
        return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
      })
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it('names only files and folders that exist in the architecture', () => {
  const paths = found(prose('docs/architecture.md'), /`([\w-]+\/[\w./-]+)`/g);
  expect(paths).toContain('sql/json');
  expect(paths.filter((path) => !existsSync(`libs/${path}`) && !existsSync(path))).toEqual([]);
});

describe('the page of errors', () => {
  const section = (heading: string) =>
    read('docs/errors.md')
      .split('\n## ')
      .find((text) => text.startsWith(heading)) ?? '';
  const CODE = /^\| `(\w+)`/gm;

  it.each([
    ['API versions', 'libs/versioning/errors/version-errors.ts', /^ {2}(\w+): \{ title:/gm],
    ['Faults of a body', 'libs/formats/payloads/body-faults.ts', /^ {2}\| '(\w+)'/gm],
  ])('has just the codes of: %s', (heading, file, pattern) => {
    const codes = found(read(file), pattern);
    expect(codes).not.toEqual([]);
    expect(found(section(heading), CODE).sort()).toEqual(codes.sort());
  });

  it('has just the codes of requests, each with its status', () => {
    const codes = [
      ...found(read('libs/edm/odata-error.ts'), /^ {2}(\w+): (\d{3}),$/gm),
      ...readdirSync('libs/versioning', { recursive: true, encoding: 'utf8' })
        .filter((name) => /(?<!\.spec|\.fixture)\.ts$/.test(name))
        .flatMap((name) => [...read(`libs/versioning/${name}`).matchAll(/status: (\d{3}),\s+code: '(\w+)'/g)])
        .map(([, status, code]) => `${code} ${status}`),
      // Named after its status, as Nest's own exceptions are.
      'InternalServerError 500',
    ];
    expect(found(section('Requests'), /^\| `(\w+)` +\| (\d{3})/gm).sort()).toEqual(
      [...new Set(codes)].sort(),
    );
  });
});
