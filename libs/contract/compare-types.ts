import { compareProperties } from './compare-properties.js';
import { compareUses } from './compare-uses.js';
import { Comparison } from './comparison.js';
import type { Csdl } from './contract.js';
import { coreTerm, membersOf, Schema } from './schema.js';

export function compareTypes(comparison: Comparison): void {
  const { old, now, next } = comparison;
  for (const [name, before] of old.types) {
    const after = now.types.get(name);
    if (!after) {
      const owner = old.classOf(name).name;
      const newName = [...now.types.keys()].find(
        (one) => !old.types.has(one) && now.classOf(one).name === owner,
      );
      const advice = `Keep it, and give the class or what leads to it \`@RemovedIn('${next}')\`.`;
      if (newName === undefined) comparison.breaks('removed', `The type \`${name}\` is removed.`, advice);
      else
        comparison.breaks(
          'renamed',
          `The type \`${name}\` is renamed to \`${newName}\`.`,
          comparison.byBuilder,
        );
    } else if (after.$Kind !== before.$Kind) {
      const message = `\`${name}\` changed from ${String(before.$Kind)} to ${String(after.$Kind)}.`;
      comparison.breaks('changed', message, comparison.byBuilder);
    } else if (before.$Kind === 'EnumType') compareEnums(comparison, name, before, after);
    else if (before.$Kind === 'TypeDefinition') {
      const uses = [before, after].map((one) => ({ ...one, $Type: one.$UnderlyingType })) as [never, never];
      compareUses(comparison, `The type \`${name}\``, uses, 'both', comparison.byBuilder);
    } else {
      compareTraits(comparison, name);
      compareProperties(comparison, name);
    }
  }
  for (const name of now.types.keys()) {
    if (old.types.has(name)) continue;
    comparison.keeps('added', `The type \`${name}\` is new.`);
  }
}

function compareEnums(comparison: Comparison, name: string, before: Csdl, after: Csdl): void {
  const [was, is] = [membersOf(before), membersOf(after)];
  const advice = `Keep the enum as it was. ${comparison.replaceIt('property')}`;
  for (const [member, value] of was) {
    if (!is.has(member)) comparison.breaks('removed', `The member \`${name}.${member}\` is removed.`, advice);
    else if (is.get(member) !== value)
      comparison.breaks('changed', `The member \`${name}.${member}\` has another number.`, advice);
  }
  for (const member of is.keys())
    if (!was.has(member)) comparison.keeps('added', `The member \`${name}.${member}\` is new.`);
  if (Boolean(before.$IsFlags) !== Boolean(after.$IsFlags))
    comparison.breaks(
      'changed',
      `\`${name}\` is ${after.$IsFlags ? 'now' : 'no longer'} a set of flags.`,
      advice,
    );
}

/** What a type is, as phrases that follow its name. To lose one breaks clients, and to gain one does not. */
function traitsOf(schema: Schema, name: string): string[] {
  const lineage = schema.lineage(name);
  // By class field, since a rename is told apart.
  const named = (parts: readonly string[]): string =>
    parts.map((one) => schema.fieldOf(name, one)).join(', ');
  return [
    ...(lineage.at(-1)?.$Abstract ? [] : ['can be created']),
    ...lineage.flatMap((type) => [
      ...(type.$BaseType === undefined ? [] : [`derives from \`${schema.local(type.$BaseType)}\``]),
      ...(type.$Key ? [`has the key \`${named(type.$Key as string[])}\``] : []),
      ...(type.$OpenType ? ['takes dynamic properties'] : []),
      ...(type.$HasStream ? ['has a media stream'] : []),
      ...((coreTerm(type, 'AlternateKeys') ?? []) as { Key: { Name: string }[] }[]).map(
        ({ Key }) =>
          `has the alternate key \`${Key.map(({ Name }) => Name)
            .sort()
            .join(', ')}\``,
      ),
    ]),
  ];
}

function compareTraits(comparison: Comparison, name: string): void {
  const [was, is] = [traitsOf(comparison.old, name), traitsOf(comparison.now, name)];
  // A field that keeps its public name is the same key to a client.
  const isSame = (trait: string): boolean =>
    trait.startsWith('has the key') &&
    comparison.old.keyOf(name).join() === comparison.now.keyOf(name).join();
  for (const trait of new Set(was))
    if (!is.includes(trait) && !isSame(trait))
      comparison.breaks('changed', `\`${name}\` no longer ${trait}.`, comparison.byBuilder);
  for (const trait of new Set(is))
    if (!was.includes(trait) && !isSame(trait)) comparison.keeps('added', `\`${name}\` now ${trait}.`);
}
