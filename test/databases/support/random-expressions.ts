import * as awkward from './awkward-values.js';

/** Makes choices from a list of numbers. The first option is the simplest, so smaller numbers give a smaller query. */
export class Dice {
  private next = 0;

  constructor(private readonly numbers: readonly number[]) {}

  below(count: number): number {
    return (this.numbers[this.next++] ?? 0) % count;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)]!;
  }

  /** True once in so many times. */
  oneIn(count: number): boolean {
    return this.below(count) === count - 1;
  }

  some<T>(most: number, make: (index: number) => T): T[] {
    return Array.from({ length: 1 + this.below(most) }, (_, index) => make(index));
  }
}

const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;

export const LITERALS = {
  text: [...awkward.TEXTS, 'a\0', 'a\0b'].map(quoted),
  bool: ['true', 'false'],
  int: awkward.INT32S,
  long: awkward.INT64S,
  decimal: [...awkward.PRICES, ...awkward.LONG_DECIMALS, '9007199254740992.5', '0.29999999999999999999'].map(
    (text) => (text.includes('.') ? text : `${text}.0`),
  ),
  float: [...awkward.DOUBLES.map((text) => (text.includes('e') ? text : `${text}e0`)), 'INF', '-INF', 'NaN'],
  date: awkward.DATES,
  stamp: [...awkward.TIMESTAMPS, '2024-03-10T08:15:00+05:45', '2024-03-10T02:30:00.0000005Z'],
  time: [...awkward.TIMES, '09:30:00.0000005'],
  duration: ['P1D', '-P1D', 'PT0S', 'PT0.5S', 'PT12H', 'P400DT1H', '-PT0.0000001S'].map(
    (text) => `duration'${text}'`,
  ),
  guid: awkward.GUIDS,
  binary: awkward.BINARIES.map((text) => `binary'${text}'`),
  color: ['Red', 'Green', 'Blue'].map((name) => `Default.Color'${name}'`),
  level: ['Low', 'Mid', 'High'].map((name) => `Default.Level'${name}'`),
  rights: ['Read', 'Write', 'Read,Share'].map((name) => `Default.Right'${name}'`),
};

export type Kind = keyof typeof LITERALS;
export const KINDS = Object.keys(LITERALS) as Kind[];

export interface Shape {
  values: Partial<Record<Kind, string[]>>;
  one: Record<string, SetName>;
  many: Record<string, SetName>;
  keys: string[];
}

export type SetName = 'Authors' | 'Books' | 'Tags' | 'Profiles' | 'Pets';

export const SHAPES: Record<SetName, Shape> = {
  Authors: {
    values: {
      text: ['name', 'code', 'address/city'],
      bool: ['active'],
      int: ['id', 'small', 'address/zip'],
      long: ['big'],
      decimal: ['price', 'precise'],
      float: ['ratio', 'weight'],
      date: ['born'],
      stamp: ['seen', 'stamped'],
      time: ['opens'],
      guid: ['token'],
      binary: ['bytes'],
      color: ['color'],
      level: ['level'],
      rights: ['rights'],
    },
    one: { mentor: 'Authors', profile: 'Profiles' },
    many: { books: 'Books', pupils: 'Authors', pets: 'Pets' },
    keys: ['1', '2', '3'],
  },
  Books: {
    values: { text: ['title', 'shelf'], int: ['pages', 'authorId'], long: ['place'], decimal: ['price'] },
    one: { author: 'Authors' },
    many: { tags: 'Tags' },
    keys: ["shelf='a',place=2", "shelf='B',place=9007199254740993"],
  },
  Tags: {
    values: { text: ['label'], int: ['rank'] },
    one: {},
    many: { books: 'Books' },
    keys: ["'Beta'", "'gamma_'"],
  },
  Profiles: {
    values: { text: ['motto'], guid: ['id'] },
    one: { author: 'Authors' },
    many: {},
    keys: awkward.GUIDS.slice(1, 4),
  },
  Pets: {
    values: { text: ['name'], int: ['id', 'Default.Dog/tricks', 'Default.Puppy/weeks', 'Default.Cat/lives'] },
    one: { owner: 'Authors' },
    many: {},
    keys: ['1', '2'],
  },
};

const arithmetic = (kind: string, operators: string) =>
  operators.split(' ').map((operator) => `(<${kind}> ${operator} <${kind}>)`);
const calls = (names: string, ...args: string[]) =>
  names.split(' ').flatMap((name) => args.map((each) => `${name}(${each})`));
const casts = (type: string, kinds: string) => kinds.split(' ').map((kind) => `cast(<${kind}>,Edm.${type})`);

/** Each `<kind>` stands for an expression of that kind. */
const TEMPLATES: Partial<Record<Kind, string[]>> = {
  text: [
    ...calls('tolower toupper trim', '<text>'),
    ...[
      'concat(<text>,<text>)',
      'substring(<text>,<int>)',
      'substring(<text>,<int>,<int>)',
      'substring(<text>,<long>,<long>)',
    ],
    ...casts('String', 'int long decimal float bool date stamp time guid color level duration'),
  ],
  bool: [
    ...calls('contains startswith endswith', '<text>,<text>'),
    ...['(not <bool>)', '(<bool> and <bool>)', '(<bool> or <bool>)', '(not (<bool> or <bool>))'],
    ...[
      "(<rights> has Default.Right'Read')",
      "(<rights> has Default.Right'Read,Share')",
      ...casts('Boolean', 'text'),
    ],
  ],
  int: [
    ...['length(<text>)', 'indexof(<text>,<text>)', '(<int> mod <int>)', 'totaloffsetminutes(<stamp>)'],
    ...calls('year month day', '<date>', '<stamp>'),
    ...calls('hour minute second', '<time>', '<stamp>'),
    ...casts('Int32', 'long decimal float text level'),
    ...casts('Byte', 'int'),
  ],
  long: [
    ...arithmetic('int', 'add sub mul div'),
    ...arithmetic('long', 'add sub mul div mod'),
    ...['(-(<int>))', '(-(<long>))', ...casts('Int64', 'decimal float text')],
  ],
  decimal: [
    ...arithmetic('decimal', 'add sub mul div divby mod'),
    ...['(<long> add <decimal>)', '(<int> divby <int>)', '(-(<decimal>))', 'totalseconds(<duration>)'],
    ...calls('round floor ceiling', '<decimal>'),
    ...calls('fractionalseconds', '<stamp>', '<time>'),
    ...casts('Decimal', 'long float text'),
  ],
  float: [
    ...arithmetic('float', 'add sub mul div divby mod'),
    ...[
      '(<float> add <decimal>)',
      '(<long> mul <float>)',
      '(-(<float>))',
      ...calls('round floor ceiling', '<float>'),
    ],
    ...casts('Double', 'long decimal text'),
  ],
  date: ['date(<stamp>)', '(<date> add <duration>)', '(<date> sub <duration>)', ...casts('Date', 'stamp')],
  stamp: ['(<stamp> add <duration>)', '(<stamp> sub <duration>)', ...casts('DateTimeOffset', 'date')],
  time: ['time(<stamp>)'],
  duration: [
    ...[
      '(<stamp> sub <stamp>)',
      '(<date> sub <date>)',
      ...arithmetic('duration', 'add sub'),
      '(-(<duration>))',
    ],
    ...['(<duration> mul <decimal>)', '(<int> mul <duration>)', '(<duration> div <int>)'],
  ],
  guid: ['cast(cast(<guid>,Edm.String),Edm.Guid)'],
};

/** What a value of a kind can be compared with, besides its own kind. */
const PROMOTED: Partial<Record<Kind, Kind[]>> = {
  int: ['long', 'decimal', 'float'],
  long: ['decimal', 'float'],
  decimal: ['int', 'float'],
  date: ['stamp'],
};

/** Something in scope: what its paths start with, and what it has. */
export interface Subject {
  prefix: string;
  shape: Shape;
}

/** Writes well-typed expressions over the subjects. */
export class Expressions {
  constructor(
    private readonly dice: Dice,
    private readonly subjects: readonly Subject[],
  ) {}

  of(kind: Kind, depth: number): string {
    const { dice } = this;
    if (depth > 0 && kind === 'bool' && !dice.oneIn(3)) return this.test(depth - 1);
    if (depth > 0 && dice.oneIn(12)) {
      return `case(${dice.some(2, () => `${this.of('bool', depth - 1)} :${this.of(kind, depth - 1)}`).join(',')})`;
    }
    if (depth > 0 && kind === 'long' && dice.oneIn(4)) return this.overCollection('count', depth - 1) ?? '0';
    const templates = TEMPLATES[kind];
    if (depth > 0 && templates && !dice.oneIn(4)) {
      return dice.pick(templates).replace(/<(\w+)>/g, (_, inner: Kind) => this.of(inner, dice.below(depth)));
    }
    return (dice.oneIn(4) ? undefined : this.path(kind)) ?? dice.pick(LITERALS[kind]);
  }

  /** A property of the kind, of a subject or of what it leads to. */
  path(kind: Kind): string | undefined {
    const { prefix, shape } = this.entity();
    const names = shape.values[kind];
    if (names) return prefix + this.dice.pick(names);
    const [name] = Object.entries(shape.one).find(([, set]) => SHAPES[set].values[kind]) ?? [];
    return name && `${prefix}${name}/${this.dice.pick(SHAPES[shape.one[name]!].values[kind]!)}`;
  }

  private entity(): Subject {
    const { dice } = this;
    let { prefix, shape } = dice.pick(this.subjects);
    if (dice.oneIn(40))
      [prefix, shape] = [`$root/Authors(${dice.pick(SHAPES.Authors.keys)})/`, SHAPES.Authors];
    while (dice.oneIn(5)) {
      const byKey = dice.oneIn(6);
      const [name, set] = dice.pick(Object.entries(byKey ? shape.many : shape.one)) ?? [];
      if (!set) break;
      [prefix, shape] = [`${prefix}${name}${byKey ? `(${dice.pick(SHAPES[set].keys)})` : ''}/`, SHAPES[set]];
    }
    return { prefix, shape };
  }

  private test(depth: number): string {
    const { dice } = this;
    const kind = dice.pick(KINDS);
    const operator = dice.pick(['eq', 'ne', 'lt', 'le', 'gt', 'ge']);
    const other = dice.oneIn(4) ? dice.pick(PROMOTED[kind] ?? [kind]) : kind;
    const tests: (() => string | undefined)[] = [
      () => `(${this.path(kind) ?? this.of(kind, depth)} ${operator} ${dice.pick(LITERALS[other])})`,
      () => `(${dice.pick(LITERALS[kind])} ${operator} ${this.of(kind, depth)})`,
      () => `(${this.of(kind, depth)} ${operator} ${this.of(other, depth)})`,
      () => `(${this.of(kind, depth)} ${operator} ${dice.oneIn(2) ? 'null' : this.of(kind, 0)})`,
      () =>
        `(${this.of(kind, depth)} in (${dice.some(4, () => dice.pick([...LITERALS[kind], 'null'])).join(',')}))`,
      () => this.overCollection(dice.pick(['any', 'all']), depth),
      () => this.onEntity(),
    ];
    return dice.pick(tests)() ?? this.of('bool', 0);
  }

  private onEntity(): string | undefined {
    const { prefix, shape } = this.entity();
    if (shape === SHAPES.Pets && prefix !== '$it/') {
      return `isof(${prefix.replace(/\/$/, ',')}Default.${this.dice.pick(['Dog', 'Puppy', 'Cat'])})`;
    }
    const name = this.dice.pick(Object.keys(shape.one));
    return name && `(${prefix}${name} ${this.dice.pick(['eq', 'ne'])} null)`;
  }

  private overCollection(method: 'any' | 'all' | 'count', depth: number): string | undefined {
    const { prefix, shape } = this.entity();
    const [name, set] = this.dice.pick(Object.entries(shape.many)) ?? [];
    if (!set) return undefined;
    const bare = depth === 0 && this.dice.oneIn(3);
    if (method === 'count') {
      const inner = new Expressions(this.dice, [{ prefix: '', shape: SHAPES[set] }]);
      return `${prefix}${name}/$count${bare ? '' : `($filter=${inner.of('bool', depth + 1)})`}`;
    }
    const variable = `v${this.subjects.length}`;
    const inner = new Expressions(this.dice, [
      { prefix: `${variable}/`, shape: SHAPES[set] },
      ...this.subjects,
    ]);
    return bare
      ? `${prefix}${name}/any()`
      : `${prefix}${name}/${method}(${variable}:${inner.of('bool', Math.max(depth, 1))})`;
  }
}
