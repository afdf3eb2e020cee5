import type { XmlElement } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { EntitySetController, ODataController, ODataModule, type ModelBuilder } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { all, one, rootOf } from '../old-protocols/xml.fixture.js';
import { TestApp, type Answer } from '../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { fillLibrary, libraryObjects } from './support/library-rows.js';
import { defineLibrary } from './support/library.js';
import { Dice, Expressions, KINDS, SHAPES, type SetName } from './support/random-expressions.js';

const SEED = Number(process.env.AGREEMENT_SEED ?? 1);
const RUNS = Number(process.env.AGREEMENT_RUNS ?? 80);

/** The literals of an expression as a client of OData 2 or 3 writes them. */
function inOldSpelling(expression: string): string {
  const LITERAL =
    /([\w.]*)('(?:[^']|'')*')|([\da-f]{8}-[\da-f-]{27})|(\d{4}-\d\d-\d\d)(T[\d:.]+(?:Z|[+-]\d\d:\d\d))?|(\d\d):(\d\d):([\d.]+)|(?<![\w.])(\d[\d.]*(?:e[+-]?\d+)?)/gi;
  return expression.replace(
    LITERAL,
    (whole, prefix, text, guid, date, time, hours, minutes, seconds, number) => {
      if (prefix === 'binary') return `X'${Buffer.from(text.slice(1, -1), 'base64url').toString('hex')}'`;
      if (guid) return `guid'${guid}'`;
      if (time)
        return time.endsWith('Z') ? `datetime'${date}${time.slice(0, -1)}'` : `datetimeoffset'${whole}'`;
      if (hours) return `time'PT${hours}H${minutes}M${seconds}S'`;
      if (number)
        return (
          number + (/e/i.test(number) ? 'd' : number.includes('.') ? 'M' : number.length > 10 ? 'L' : '')
        );
      return whole;
    },
  );
}

/** One query, as OData 4 and as its elders have it. */
function queryOf(dice: Dice): { modern: string; old: string } {
  const set = dice.pick<SetName>(['Authors', 'Authors', 'Authors', 'Books', 'Tags', 'Profiles', 'Pets']);
  const expressions = new Expressions(dice, [{ prefix: '', shape: SHAPES[set] }]);
  const options: [modern: string, old: string][] = [['$count=true', '$inlinecount=allpages']];
  const add = (option: string) => options.push([option, inOldSpelling(option)]);

  if (!dice.oneIn(4)) add(`$filter=${expressions.of('bool', 2)}`);
  if (dice.oneIn(2)) add(`$orderby=${expressions.of(dice.pick(KINDS), 1)}${dice.pick(['', ' desc'])}`);
  if (dice.oneIn(3)) add(`$skip=${dice.below(3)}`);
  add(`$top=${dice.pick([5, 1, 12])}`);
  if (dice.oneIn(2)) {
    const stepFrom = (from: SetName) =>
      dice.pick(Object.entries({ ...SHAPES[from].one, ...SHAPES[from].many }));
    const [first, target] = stepFrom(set);
    const [second] = stepFrom(target);
    options.push([`$expand=${first}($expand=${second})`, `$expand=${first}/${second}`]);
  }
  const url = (form: 0 | 1) =>
    `${set}?${options.map((each) => each[form].replace(/[%&+#\0]/g, encodeURIComponent)).join('&')}`;
  return { modern: url(0), old: url(1) };
}

/** A value as text that no protocol's spelling shows in. Only verbose JSON lacks what is below a millisecond. */
function plain(name: string, value: unknown, isVerbose: boolean): unknown {
  const text = String(value);
  if (['born', 'seen', 'stamped'].includes(name)) {
    const ticks = /^\/Date\((.*)\)\/$/.exec(text)?.[1];
    const [, day, time = '00:00:00', fraction = ''] = /^(.{10})(?:T(.{8})(?:\.(\d+))?)?Z?$/.exec(
      ticks ? new Date(+ticks).toISOString() : text,
    )!;
    return `${day}T${time}.${fraction.slice(0, isVerbose ? 3 : undefined).padEnd(9, '0')}`;
  }
  if (name === 'opens') return text.replace(/^PT(.*)H(.*)M(.*)S$/, '$1:$2:$3');
  if (name === 'bytes') return Buffer.from(text, 'base64').toString('hex');
  return name === 'ratio' || name === 'weight' ? Number(text) : text;
}

function rowsIn(json: any, isVerbose: boolean, name = ''): unknown {
  if (json === null) return null;
  if (typeof json !== 'object') return plain(name, json, isVerbose);
  const list = Array.isArray(json) ? json : json.results;
  if (list) return list.map((item: unknown) => rowsIn(item, isVerbose));
  const members = Object.entries<any>(json).filter(
    ([key, value]) => !/^__|odata\./.test(key) && !value?.__deferred,
  );
  return Object.fromEntries(members.map(([key, value]) => [key, rowsIn(value, isVerbose, key)]));
}

function atomAsJson(node: XmlElement | undefined): unknown {
  if (!node || node.attributes['m:null']) return null;
  if (node.name === 'feed') return all(node, 'entry').map(atomAsJson);
  if (node.name !== 'entry' && all(node).length === 0) return node.text;
  const inline = all(node, 'link').filter((link) => all(link).length > 0);
  return Object.fromEntries([
    ...all(node, node.name === 'entry' ? 'content/*/*' : '*').map((each) => [
      each.name.slice(2),
      atomAsJson(each),
    ]),
    ...inline.map((link) => [link.attributes.title, atomAsJson(one(link, 'm:inline/*'))]),
  ]);
}

const READERS: [
  protocol: string,
  format: string,
  read: (answer: Answer) => [count: string, rows: unknown],
][] = [
  ['v3', 'json', ({ json }) => [json['odata.count'], json.value]],
  ['v3', 'jsonverbose', ({ json }) => [json.d.__count, json.d]],
  ['v2', 'jsonverbose', ({ json }) => [json.d.__count, json.d]],
  ['v2', 'atom', (answer) => [one(rootOf(answer), 'm:count').text, atomAsJson(rootOf(answer))]],
];

describeOnEachDatabase('OData 2, 3 and 4 over the same rows', (kind) => {
  const library = defineLibrary(kind);
  const objects = libraryObjects(library, SEED);
  const database = useDatabase(kind, { entities: library.entities }, (each) => fillLibrary(each, objects));
  let app: TestApp;

  beforeAll(async () => {
    const sets = Object.entries(library.sets);
    const controllers = sets.map(([name, entity]) => {
      @ODataController(name)
      class Controller extends EntitySetController<object>(entity) {}
      return Controller;
    });
    const model = (builder: ModelBuilder) =>
      sets.forEach(([name, entity]) => builder.entitySet<object>(name, entity));
    const data = typeormData(database.dataSource);
    const services = (['v2', 'v3', 'v4'] as const).map((protocol) => ({
      routePrefix: protocol,
      protocol,
      model,
      data,
    }));
    app = await TestApp.start({ imports: [ODataModule.forRoot({ services })], controllers });
  });
  afterAll(() => app?.close());

  it(
    'give the same answers to random queries',
    async () => {
      const queries = fc
        .array(fc.noBias(fc.nat(9999)), { minLength: 200, maxLength: 200 })
        .map((numbers) => queryOf(new Dice(numbers)));
      let withRows = 0;
      const check = async ({ modern, old }: { modern: string; old: string }) => {
        const expected = await app.send(`/v4/${modern}`, {
          headers: { accept: 'application/json;IEEE754Compatible=true' },
        });
        for (const [protocol, format, read] of READERS) {
          const answer = await app.send(`/${protocol}/${old}&$format=${format}`);
          if (answer.status !== expected.status)
            throw new Error(`${expected.status} in v4, but in ${protocol}: ${answer.text}`);
          if (answer.status !== 200) continue;
          const [count, rows] = read(answer);
          const isVerbose = format === 'jsonverbose';
          expect([count, rowsIn(rows, isVerbose)]).toEqual([
            expected.json['@odata.count'],
            rowsIn(expected.json.value, isVerbose),
          ]);
        }
        if (expected.json.value?.length > 0) withRows++;
      };
      await fc.assert(fc.asyncProperty(queries, check), { seed: SEED, numRuns: RUNS, endOnFailure: true });
      expect(withRows).toBeGreaterThan(RUNS / 3);
    },
    60_000 + RUNS * 500,
  );

  it.each([
    ['a', 'xy'],
    ['A', ''],
    ['', 'x'],
    [' ', '_'],
    ['%', '$&'],
    ['\\', '\\1'],
    ['e', '😀'],
    ['😀', 'e'],
  ])('replace %j by %j exactly, whatever the collation', async (part, by) => {
    const [a, b] = [part, by].map((text) => `'${encodeURIComponent(text)}'`);
    const { value } = await app.get(
      `/v3/Authors?$compute=replace(name,${a},${b}) as k,replace('aA é',code,${b}) as l&$select=k,l`,
    );
    const replaced = (text: string | null, old: string) =>
      text === null || old === '' ? text : text.split(old).join(by);
    expect(value.map(({ k, l }: any) => [k, l])).toEqual(
      objects.Authors!.map(({ name, code }) => [replaced(name, part), replaced('aA é', code)]),
    );
  });
});
