import fc from 'fast-check';
import {
  Dice,
  Expressions,
  type Kind,
  KINDS,
  type SetName,
  type Shape,
  SHAPES,
  type Subject,
} from './random-expressions.js';

/** Well-typed URLs of collections in the library model. */
export const randomUrls = fc
  .array(fc.noBias(fc.nat(9999)), { minLength: 400, maxLength: 400 })
  .map((numbers) => url(new Dice(numbers)));

const NOTHING: Shape = { values: {}, one: {}, many: {}, keys: [] };

function url(dice: Dice): string {
  const set = dice.pick(['Authors', 'Authors', 'Authors', 'Books', 'Tags', 'Profiles', 'Pets'] as const);
  const [name, target] = (dice.oneIn(8) && dice.pick(Object.entries(SHAPES[set].many))) || [];
  const path = target ? `${set}(${dice.pick(SHAPES[set].keys)})/${name}` : set;
  const query = options(dice, target ?? set, undefined, 2).map((option) =>
    option.replace(/[%&+#\0]/g, encodeURIComponent),
  );
  return `${path}?${query.join('&')}`;
}

/** `root` is what `$it` is, in the options of an expansion. */
function options(
  dice: Dice,
  set: SetName,
  root: Shape | undefined,
  levels: number,
  isCollection = true,
): string[] {
  const all: string[] = [];
  let shape = SHAPES[set];
  const isApplied = isCollection && dice.oneIn(4);
  if (isApplied) {
    const applied = transformations(dice, shape, 1);
    all.push(`$apply=${applied.text}`);
    shape = applied.shape;
  }
  const expressions = () => {
    const subjects: Subject[] = [{ prefix: '', shape }];
    return new Expressions(
      dice,
      root && dice.oneIn(2) ? [...subjects, { prefix: '$it/', shape: root }] : subjects,
    );
  };
  if (dice.oneIn(2)) {
    const kinds = dice.some(3, () => dice.pick(KINDS));
    all.push(`$compute=${kinds.map((kind, index) => `${expressions().of(kind, 2)} as k${index}`).join(',')}`);
  }
  if (isCollection) {
    if (dice.oneIn(2)) all.push(`$filter=${expressions().of('bool', 3)}`);
    if (!isApplied && dice.oneIn(20)) all.push(`$search=${dice.pick(['a', 'É', 'b OR ß', 'NOT a'])}`);
    if (dice.oneIn(2)) all.push(`$orderby=${order(dice, expressions())}`);
    if (dice.oneIn(4)) all.push(`$skip=${dice.below(4)}`);
    if (dice.oneIn(root ? 2 : 5)) all.push(`$top=${dice.pick([2, 1, 0, 9])}`);
    if (dice.oneIn(3)) all.push('$count=true');
  }
  if (!isApplied && levels > 0 && dice.oneIn(2)) {
    const targets = new Map(dice.some(2, () => dice.pick(Object.entries({ ...shape.many, ...shape.one }))));
    const items = [...targets].map(([name, target]) => {
      const nested = options(dice, target, root ?? shape, levels - 1, name in shape.many);
      return nested.length === 0 ? name : `${name}(${nested.join(';')})`;
    });
    all.push(`$expand=${items.join(',')}`);
  }
  return all;
}

function order(dice: Dice, expressions: Expressions): string {
  const key = (kind: Kind) => (dice.oneIn(3) ? undefined : expressions.path(kind)) ?? expressions.of(kind, 2);
  return dice.some(3, () => key(dice.pick(['text', ...KINDS])) + dice.pick(['', ' desc'])).join(',');
}

interface Applied {
  text: string;
  shape: Shape;
}

function withValues(shape: Shape, added: readonly (readonly [Kind, string])[]): Shape {
  const values = { ...shape.values };
  for (const [kind, name] of added) values[kind] = [name, ...(values[kind] ?? [])];
  return { ...shape, values };
}

function transformations(dice: Dice, shape: Shape, nesting: number, tag = 'x'): Applied {
  const texts = dice.some(3, (index) => {
    const applied = transformation(dice, shape, nesting, `${tag}${index}`);
    shape = applied.shape;
    return applied.text;
  });
  return { text: texts.join('/'), shape };
}

/** `tag` makes the names that it gives unique. */
function transformation(dice: Dice, shape: Shape, nesting: number, tag: string): Applied {
  const expressions = new Expressions(dice, [{ prefix: '', shape }]);
  const same = (text: string): Applied => ({ text, shape });
  const exactKind = () => dice.pick(['int', 'long', 'decimal'] as const);

  const aggregate = (): { text: string; added: [Kind, string][] } => {
    const items = dice.some(3, (index): [Kind, string] => {
      const kind = dice.pick(KINDS);
      const forms: (() => [Kind, string])[] = [
        () => ['decimal', '$count'],
        () => ['decimal', `${expressions.of(exactKind(), 1)} with ${dice.pick(['sum', 'average'])}`],
        () => [kind, `${expressions.of(kind, 1)} with ${dice.pick(['min', 'max'])}`],
        () => ['decimal', `${expressions.of(kind, 1)} with countdistinct`],
        () => (shape.values.float?.includes('weight') ? ['float', 'weight with sum'] : ['decimal', '$count']),
        () => ['decimal', 'books' in shape.many ? 'books/price with sum' : '$count'],
      ];
      const [result, text] = dice.pick(forms)();
      return [result, `${text} as ${tag}a${index}`];
    });
    const added = items.map(([kind], index): [Kind, string] => [kind, `${tag}a${index}`]);
    return { text: `aggregate(${items.map(([, text]) => text).join(',')})`, added };
  };

  const groupby = (): Applied => {
    const paths = dice.some(2, (): [Kind, string | undefined] => {
      const kind = dice.pick(['text', 'int', ...KINDS] as const);
      return [kind, expressions.path(kind)];
    });
    const keys = [
      ...new Map(
        paths.flatMap(([kind, path]) => (path && !/[($]/.test(path) ? [[path, kind] as const] : [])),
      ),
    ];
    if (keys.length === 0) return same('identity');
    const start = `groupby((${keys.map(([path]) => path).join(',')})`;
    const grouped = withValues(
      NOTHING,
      keys.map(([path, kind]) => [kind, path]),
    );
    if (dice.oneIn(5)) return { text: `${start})`, shape: grouped };
    if (dice.oneIn(4)) return same(`${start},${ranking()})`);
    const { text, added } = aggregate();
    return { text: `${start},${text})`, shape: withValues(grouped, added) };
  };

  const ranking = () => {
    const method = dice.pick(['count', 'sum', 'percent']);
    return `${dice.pick(['top', 'bottom'])}${method}(${dice.pick([2, 1, 50])},${expressions.of(exactKind(), 1)})`;
  };

  const forms: (() => Applied)[] = [
    () => same(`filter(${expressions.of('bool', 2)})`),
    groupby,
    groupby,
    () => {
      const { text, added } = aggregate();
      return { text, shape: withValues(NOTHING, added) };
    },
    () => {
      const kind = dice.pick(KINDS);
      return {
        text: `compute(${expressions.of(kind, 2)} as ${tag})`,
        shape: withValues(shape, [[kind, tag]]),
      };
    },
    () => same(`orderby(${order(dice, expressions)})/${dice.pick(['top', 'skip'])}(${dice.pick([3, 1, 0])})`),
    () => same(ranking()),
    () => {
      const [name, set] = dice.pick(Object.entries(shape.many)) ?? [];
      if (!set) return same('identity');
      const filter = dice.oneIn(3)
        ? `,filter(${new Expressions(dice, [{ prefix: '', shape: SHAPES[set] }]).of('bool', 2)})`
        : '';
      return {
        text: `${dice.pick(['join', 'outerjoin'])}(${name} as ${tag}${filter})`,
        shape: { ...shape, one: { [tag]: set, ...shape.one } },
      };
    },
    () => {
      if (nesting === 0) return same('identity');
      const branches = ['b', 'c', 'd']
        .slice(dice.below(2))
        .map((each) => transformations(dice, shape, nesting - 1, tag + each));
      return {
        text: `concat(${branches.map(({ text }) => text).join(',')})`,
        shape: dice.pick(branches).shape,
      };
    },
  ];
  return dice.pick(forms)();
}
