import { compareUses } from './compare-uses.js';
import { Comparison } from './comparison.js';
import type { Csdl } from './contract.js';
import { coreTerm, Schema } from './schema.js';

export function compareOperations(comparison: Comparison): void {
  const { old, now, next } = comparison;
  for (const name of new Set([...old.operations.keys(), ...now.operations.keys()])) {
    const [was, is] = [old.operations.get(name) ?? [], now.operations.get(name) ?? []];
    const found = comparison.changes.length;
    const kept = new Set<Csdl>();
    for (const before of was) {
      const alike = is.filter(
        (one) => one.$Kind === before.$Kind && bindingOf(now, one) === bindingOf(old, before),
      );
      const hasAll = (one: Csdl): boolean =>
        [...parametersOf(before).keys()].every((parameter) => parametersOf(one).has(parameter));
      const [nearest] = alike.filter(hasAll).sort((a, b) => parametersOf(a).size - parametersOf(b).size);
      const after = nearest ?? (was.length === 1 && alike.length === 1 ? alike[0] : undefined);
      const title = titleOf(old, name, before);
      if (after) compareOverloads(comparison, title, before, after);
      else
        comparison.breaks(
          'removed',
          `The ${title} is removed.`,
          `Keep its handler, and give that \`@RemovedIn('${next}')\`.`,
        );
      if (after) kept.add(after);
    }
    for (const after of is)
      if (!kept.has(after)) comparison.keeps('added', `The ${titleOf(now, name, after)} is new.`);
    if (comparison.changes.length > found) comparison.explained.add(name);
  }
}

function compareOverloads(comparison: Comparison, title: string, before: Csdl, after: Csdl): void {
  const advice = comparison.replaceIt('handler');
  const [was, is] = [parametersOf(before), parametersOf(after)];
  const isNeeded = (parameter: Csdl): boolean =>
    !coreTerm(parameter, 'OptionalParameter') &&
    (after.$Kind === 'Function' || !parameter.$Nullable || parameter.$Collection === true);
  for (const name of new Set([...was.keys(), ...is.keys()])) {
    const [first, second] = [was.get(name), is.get(name)];
    const subject = `The parameter \`${name}\` of the ${title}`;
    if (!second) comparison.breaks('removed', `${subject} is removed.`, advice);
    else if (!first && isNeeded(second))
      comparison.breaks('added', `${subject} is new and required.`, `Make it optional. Or: ${advice}`);
    else if (!first) comparison.keeps('added', `${subject} is new.`);
    else if (isNeeded(second) && !isNeeded(first))
      comparison.breaks('changed', `${subject} is now required.`, advice);
    else compareUses(comparison, subject, [first, second], 'sent', advice);
  }
  const [gave, gives] = [before.$ReturnType, after.$ReturnType] as (Csdl | undefined)[];
  if (gave && gives) compareUses(comparison, `The result of the ${title}`, [gave, gives], 'received', advice);
  else if (gave) comparison.breaks('removed', `The ${title} no longer has a result.`, advice);
  else if (gives) comparison.keeps('added', `The ${title} now has a result.`);
  if (before.$IsComposable && !after.$IsComposable)
    comparison.breaks('changed', `The ${title} is no longer composable.`, advice);
}

function bindingOf(schema: Schema, { $IsBound, $Parameter }: Csdl): string | undefined {
  const [first] = $IsBound ? ($Parameter as Csdl[]) : [];
  return first && schema.typeOf(first);
}

function parametersOf({ $IsBound, $Parameter = [] }: Csdl): Map<string, Csdl> {
  return new Map(($Parameter as Csdl[]).slice($IsBound ? 1 : 0).map((one) => [String(one.$Name), one]));
}

function titleOf(schema: Schema, name: string, overload: Csdl): string {
  const binding = bindingOf(schema, overload);
  const signature =
    overload.$Kind === 'Function' ? `${name}(${[...parametersOf(overload).keys()].join(', ')})` : name;
  return `${String(overload.$Kind).toLowerCase()} \`${signature}\`${binding ? ` on \`${binding}\`` : ''}`;
}
