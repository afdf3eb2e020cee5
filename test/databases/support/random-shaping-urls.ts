import fc from 'fast-check';
import { Dice, Expressions, KINDS, SHAPES, type SetName, type Shape } from './random-expressions.js';

const KEYS = { Authors: 'id', Books: 'shelf,place', Tags: 'label', Profiles: 'id', Pets: 'id' };

/** URLs in the library model that pick rows, select some of their properties and expand them. */
export const randomShapingUrls = fc
  .array(fc.noBias(fc.nat(9999)), { minLength: 300, maxLength: 300 })
  .map((numbers) => url(new Dice(numbers)));

function url(dice: Dice): string {
  const set = dice.pick(['Authors', 'Authors', 'Authors', 'Books', 'Tags', 'Profiles'] as const);
  const entity = `${set}(${dice.pick(SHAPES[set].keys)})`;
  const [name, target] = (dice.oneIn(6) && dice.pick(Object.entries(SHAPES[set].many))) || [];
  const isSingle = !target && dice.oneIn(8);
  const query = options(dice, target ?? set, undefined, 2, !isSingle).map((option) =>
    option.replace(/[%&+#\0]/g, encodeURIComponent),
  );
  return `${target ? `${entity}/${name}` : isSingle ? entity : set}?${query.join('&')}`;
}

function options(
  dice: Dice,
  set: SetName,
  root: Shape | undefined,
  levels: number,
  isCollection: boolean,
): string[] {
  const shape = SHAPES[set];
  const outer = root && dice.oneIn(3) ? [{ prefix: '$it/', shape: root }] : [];
  const expressions = new Expressions(dice, [{ prefix: '', shape }, ...outer]);
  const names = Object.values(shape.values)
    .flat()
    .filter((name) => !name.includes('/'));
  const selected = dice.some(3, () => dice.pick(names));
  const all = [`$select=${[KEYS[set], ...selected].join()}`];
  const sortKey = () => (dice.oneIn(3) ? expressions.of(dice.pick(KINDS), 1) : dice.pick(selected));

  if (isCollection) {
    if (dice.oneIn(2)) all.push(`$filter=${expressions.of('bool', 2)}`);
    if (dice.oneIn(2)) all.push(`$orderby=${sortKey()}${dice.pick(['', ' desc'])}`);
    if (dice.oneIn(4)) all.push(`$skip=${dice.below(4)}`);
    if (dice.oneIn(2)) all.push(`$top=${dice.pick([2, 1, 9, 9, 0])}`);
    if (dice.oneIn(root ? 12 : 3)) all.push('$count=true');
  }
  if (levels > 0 && dice.oneIn(2)) {
    const targets = new Map(dice.some(2, () => dice.pick(Object.entries({ ...shape.many, ...shape.one }))));
    const items = [...targets].map(
      ([name, target]) =>
        `${name}(${options(dice, target, root ?? shape, levels - 1, name in shape.many).join(';')})`,
    );
    all.push(`$expand=${items.join()}`);
  }
  return all;
}
