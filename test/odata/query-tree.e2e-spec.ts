import {
  EnableQuery,
  filter,
  Key,
  Navigation,
  ODataController,
  ODataModule,
  ODataPolicy,
  ODataQuery,
  ODataQueryOptions,
  ODataRoute,
  Property,
  RenamedIn,
  type QueryExpression,
} from 'nestjs-versioned-odata';
import { useApp } from '../support/test-app.js';

class Hook {
  @Key() id!: number;
}

class Wall {
  @Key() id!: number;
  @Navigation(() => [Hook], { contained: true }) hooks!: Hook[];
}

class Shelf {
  @Key() id!: number;
  @Property() isOpen!: boolean;
}

class Note {
  @Key() id!: number;
  @Property({ nullable: true }) @RenamedIn('2.0', { to: 'body' }) text!: string;
  @Property() owner!: string;
  @Property() at!: Date;
  @Navigation(() => Shelf) shelf!: Shelf | null;
  @Navigation(() => [Shelf]) copies!: Shelf[];
  @Navigation(() => Hook) hook?: Hook;
}

const shelves = [
  { id: 1, isOpen: true },
  { id: 2, isOpen: false },
];
const notes = Array.from({ length: 12 }, (_, at) => ({
  id: at + 1,
  text: ['tea', 'Teal', null, 'milk'][at % 4],
  owner: at % 3 === 0 ? 'bob' : 'ann',
  at: new Date(2e12 + at),
  shelf: shelves[at % 5] ?? null,
  copies: shelves.slice(at % 2, at % 3),
}));

const FUNCTIONS: Record<string, (...values: any[]) => unknown> = {
  contains: (text, part) => text.includes(part),
  tolower: (text) => text.toLowerCase(),
  mod: (a, b) => Number(a) % Number(b),
};

const order = (a: any, b: any) =>
  a === null || b === null ? Number(b === null) - Number(a === null) : a < b ? -1 : Number(a > b);
const COMPARISONS = { eq: [0], ne: [-1, 1], gt: [1], ge: [0, 1], lt: [-1], le: [-1, 0] };

/** A translator to JavaScript. The row is the variable ''. */
function evaluate(node: QueryExpression, scope: Record<string, unknown>): any {
  const value = (inner: QueryExpression) => evaluate(inner, scope);
  switch (node.kind) {
    case 'constant':
      return node.value;
    case 'property':
      return node.path.reduce((owner: any, field) => owner?.[field], scope[node.variable ?? '']) ?? null;
    case 'comparison': {
      const [left, right] = [value(node.left), value(node.right)];
      if ((left === null) !== (right === null)) return node.operator === 'ne';
      return COMPARISONS[node.operator].includes(order(left, right));
    }
    case 'in':
      return node.values.includes(value(node.operand));
    case 'and':
    case 'or': {
      const [values, decisive] = [node.operands.map(value), node.kind === 'or'];
      return values.includes(decisive) ? decisive : values.includes(null) ? null : !decisive;
    }
    case 'not':
      return value(node.operand) === null ? null : !value(node.operand);
    case 'function': {
      const values = node.arguments.map(value);
      return values.includes(null) ? null : FUNCTIONS[node.name]!(...values);
    }
    case 'cast':
      return value(node.operand);
    case 'case': {
      const branch = node.branches.find(({ when }) => value(when));
      return branch ? value(branch.then) : null;
    }
    case 'any':
    case 'count': {
      const fits = (item: unknown) =>
        !node.where || evaluate(node.where, { ...scope, [node.variable]: item });
      const { length } = (value(node.collection) ?? []).filter(fits);
      return node.kind === 'any' ? length > 0 : length;
    }
  }
}

let seen: Pick<ODataQueryOptions, 'filter' | 'orderBy'>;
let ignoresFilter = false;

@ODataController('Notes', { service: 'own' })
class TranslatingController {
  @ODataRoute()
  get(@ODataQuery() options: ODataQueryOptions<Note>) {
    const { filter, orderBy, skip = 0, top = Infinity } = options;
    seen = { filter, orderBy };
    const found = notes.filter((note) => ignoresFilter || !filter || evaluate(filter, { '': note }));
    for (const { expression, descending } of orderBy.toReversed())
      found.sort(
        (a, b) =>
          order(evaluate(expression, { '': a }), evaluate(expression, { '': b })) * (descending ? -1 : 1),
      );
    if (options.count) options.setCount(found.length);
    return found.slice(skip, skip + top);
  }
}

@ODataController('Notes', { service: 'library' })
class PlainController {
  @EnableQuery()
  get() {
    return notes;
  }

  @ODataRoute('$count')
  @EnableQuery()
  getCount(@ODataQuery() options: ODataQueryOptions<Note>) {
    seen = { filter: options.filter, orderBy: [] };
    return notes.length;
  }
}

@ODataPolicy(Note)
class NotePolicy {
  rows({ request }: any) {
    return !request.headers.user || filter`owner eq ${request.headers.user}`;
  }

  hiddenProperties({ request }: any) {
    return request.headers.user ? ['owner' as const] : [];
  }
}

@ODataPolicy(Wall)
class WallPolicy {
  rows({ request }: any) {
    return !request.headers.user || filter`id eq 0`;
  }
}

@ODataPolicy(Shelf)
class ShelfPolicy {
  rows({ request }: any) {
    return !request.headers.user || filter`isOpen`;
  }
}

describe('the query as a tree', () => {
  const model = (builder: any) => {
    builder.entitySet('Notes', Note).bind('hook', 'Wall/hooks');
    builder.entitySet('Shelves', Shelf);
    builder.singleton('Wall', Wall);
  };
  const app = useApp({
    imports: [
      ODataModule.forRoot({
        versioning: { versions: ['1.0', '2.0'] },
        services: ['own', 'library'].map((name) => ({ name, routePrefix: `${name}/v{apiVersion}`, model })),
      }),
    ],
    controllers: [TranslatingController, PlainController],
    providers: [NotePolicy, ShelfPolicy, WallPolicy],
  });
  const ann = { user: 'ann' };
  afterEach(() => (ignoresFilter = false));

  it('speaks in class fields and JavaScript values, with aliases replaced', async () => {
    await app().get(
      "/own/v2.0/Notes?$filter=body in ('a','b') and at gt @t&@t=2030-01-01T00:00:00Z&$orderby=body desc",
    );
    const field = (name: string) => ({ kind: 'property', path: [name] });
    const instant = { kind: 'constant', value: new Date('2030-01-01'), type: 'Edm.DateTimeOffset' };
    expect(seen).toEqual({
      filter: {
        kind: 'and',
        operands: [
          { kind: 'in', operand: field('text'), values: ['a', 'b'] },
          { kind: 'comparison', operator: 'gt', left: field('at'), right: instant },
        ],
      },
      orderBy: [
        { expression: field('text'), descending: true },
        { expression: field('id'), descending: false },
      ],
    });
  });

  describe.each([{}, ann])('for the caller %j', (headers) => {
    it.each([
      '$top=3',
      "$filter=text ne 'tea'&$orderby=text desc&$skip=1&$top=4",
      "$filter=not contains(text,'l') or id eq 4",
      '$search=tea&$select=id',
      '$compute=id mod 3 as rest&$filter=rest eq 1&$orderby=rest&$select=id,rest',
      '$filter=shelf eq null',
      '$filter=shelf/id eq 2',
      '$orderby=shelf/id desc&$expand=shelf,copies',
      '$filter=copies/any(c:c/id eq 2)',
      '$filter=copies/all(c:c/isOpen)',
      '$orderby=copies/$count desc&$top=5',
    ])('gives the answer of the library to %s', async (query) => {
      const [own, expected] = await Promise.all(
        ['own', 'library'].map((name) => app().get(`/${name}/v1.0/Notes?$count=true&${query}`, headers)),
      );
      expect([own['@odata.count'], own.value]).toEqual([expected['@odata.count'], expected.value]);
    });
  });

  it('lets no hidden property into the tree', async () => {
    expect((await app().send("/own/v1.0/Notes?$filter=owner eq 'bob'", { headers: ann })).status).toBe(400);
  });

  it("serves neither the rows, the page nor the count of a handler that drops a policy's rule", async () => {
    ignoresFilter = true;
    const { value } = await app().get('/own/v1.0/Notes?$orderby=id', ann);
    expect(value.map(({ id }: any) => id)).toEqual([2, 3, 5, 6, 8, 9, 11, 12]);
    for (const query of ['$top=2', '$orderby=id&$count=true'])
      expect((await app().send(`/own/v1.0/Notes?${query}`, { headers: ann })).status).toBe(501);
  });

  it('does not take a look at the filter, beside @EnableQuery, for applying the rule', async () => {
    expect(await app().get('/library/v1.0/Notes/$count')).toBe(12);
    expect((await app().send('/library/v1.0/Notes/$count', { headers: ann })).status).toBe(501);
  });

  it.each(['$filter=hook/id eq 1', '$orderby=hook/id'])(
    "refuses %s, which goes round the policy of the hook's wall, as the library does",
    async (query) => {
      for (const name of ['library', 'own']) {
        await app().get(`/${name}/v1.0/Notes?${query}`);
        const { status, text } = await app().send(`/${name}/v1.0/Notes?${query}`, { headers: ann });
        expect([name, status, text]).toEqual([name, 501, expect.stringContaining('policy of its container')]);
      }
    },
  );

  it.each(['$apply=aggregate($count as n)', '$filter=copies(1)/isOpen', '$filter=$root/Notes/any()'])(
    'refuses %s',
    async (query) => {
      const { status, json } = await app().send(`/own/v1.0/Notes?${query}`);
      expect([status, json.error.message]).toEqual([501, expect.stringContaining('cannot apply')]);
    },
  );
});
