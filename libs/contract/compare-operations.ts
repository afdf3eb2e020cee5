import { compareUses } from './compare-uses.js';
import { Comparison } from './comparison.js';
import type { Csdl } from './contract.js';
import { coreTerm, parametersOf, Schema } from './schema.js';

export function compareOperations(comparison: Comparison): void {
  const { old, now, next } = comparison;
  for (const name of new Set([...old.operations.keys(), ...now.operations.keys()])) {
    const [was, is] = [old.operations.get(name) ?? [], now.operations.get(name) ?? []];
    for (const before of was) {
      const alike = is.filter(
        (one) => one.$Kind === before.$Kind && now.bindingOf(one) === old.bindingOf(before),
      );
      const hasAll = (one: Csdl): boolean =>
        [...parametersOf(before).keys()].every((parameter) => parametersOf(one).has(parameter));
      // An overload that was there already is no successor of one that has gone.
      const isOther = (one: Csdl): boolean =>
        was.some((other) => other !== before && signatureOf(old, other) === signatureOf(now, one));
      const [nearest] = alike
        .filter((one) => hasAll(one) && !isOther(one))
        .sort((a, b) => parametersOf(a).size - parametersOf(b).size);
      const after = nearest ?? (was.length === 1 && alike.length === 1 ? alike[0] : undefined);
      const title = titleOf(old, name, before);
      if (after) compareOverloads(comparison, title, before, after);
      else
        comparison.breaks(
          'removed',
          `The ${title} is removed.`,
          `Keep its handler, and give that \`@RemovedIn('${next}')\`.`,
        );
      if (after) comparison.overloads.push([before, after]);
    }
    for (const after of is)
      if (!comparison.overloads.some(([, kept]) => kept === after))
        comparison.keeps('added', `The ${titleOf(now, name, after)} is new.`);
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

function signatureOf(schema: Schema, overload: Csdl): string {
  return [overload.$Kind, schema.bindingOf(overload), ...[...parametersOf(overload).keys()].sort()].join();
}

function titleOf(schema: Schema, name: string, overload: Csdl): string {
  const binding = schema.bindingOf(overload);
  const signature =
    overload.$Kind === 'Function' ? `${name}(${[...parametersOf(overload).keys()].join(', ')})` : name;
  return `${String(overload.$Kind).toLowerCase()} \`${signature}\`${binding ? ` on \`${binding}\`` : ''}`;
}
