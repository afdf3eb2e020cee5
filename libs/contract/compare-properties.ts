import { compareUses } from './compare-uses.js';
import { Comparison } from './comparison.js';
import type { Csdl } from './contract.js';
import { coreTerm, membersOf, Schema } from './schema.js';

/** Compares the properties of one type. What its base type has in both contracts is told there. */
export function compareProperties(comparison: Comparison, type: string): void {
  const { old, now, next } = comparison;
  const [was, is] = [old.propertiesOf(type), now.propertiesOf(type)];
  const [base, newBase] = [old, now].map((schema) => schema.local(schema.types.get(type)?.$BaseType)) as [
    string,
    string,
  ];
  const inherited = (schema: Schema, name: string): boolean =>
    base === newBase && schema.propertiesOf(base).has(name);
  const added = new Set([...is.keys()].filter((name) => !was.has(name)));
  const gone = [...was.keys()].filter((name) => !is.has(name));
  const kept = new Map<string, string>();
  comparison.properties.set(type, kept);

  for (const [name, before] of was) {
    const field = old.fieldOf(type, name);
    const newName = is.has(name) ? name : [...added].find((one) => now.fieldOf(type, one) === field);
    const subject = `\`${type}.${name}\``;
    const owner = `\`${old.classOf(type).name}.${field}\``;
    if (newName !== undefined) {
      added.delete(newName);
      kept.set(name, newName);
    }
    if (inherited(old, name)) continue;

    const renaming = (to: string): string =>
      `Keep the name of ${owner}, and give it \`@RenamedIn('${next}', { to: '${to}' })\`.`;
    if (newName === undefined) {
      // A field that was renamed in its class looks like one gone and one new.
      const twins = [...added].filter((one) => now.typeOf(is.get(one) as Csdl) === old.typeOf(before));
      const guess =
        gone.length === 1 && twins.length === 1
          ? ` Is \`${twins.join()}\` its new name? ${renaming(twins.join())}`
          : '';
      comparison.breaks(
        'removed',
        `${subject} is removed.`,
        `Keep ${owner}, and give it \`@RemovedIn('${next}')\`.${guess}`,
      );
      continue;
    }
    if (newName !== name)
      comparison.breaks('renamed', `${subject} is renamed to \`${newName}\`.`, renaming(newName));
    compareKept(comparison, type, [name, before], [newName, is.get(newName) as Csdl]);
  }

  for (const name of added) {
    if (inherited(now, name)) continue;
    // A relation asks nothing new of clients that have been sending its foreign key.
    const foreignKeys = [...membersOf((is.get(name)?.$ReferentialConstraint ?? {}) as Csdl).keys()];
    const isKnown = foreignKeys.length > 0 && foreignKeys.every((one) => was.has(one));
    if (!isKnown && isNewlyRequired(comparison, type, name, name)) {
      const owner = `\`${now.classOf(type).name}.${now.fieldOf(type, name)}\``;
      const advice = `Give ${owner} \`@AddedIn('${next}')\`, or make it nullable, or give it a default.`;
      comparison.breaks('added', `\`${type}.${name}\` is new and required.`, advice);
    } else comparison.keeps('added', `\`${type}.${name}\` is new.`);
  }
}

function compareKept(
  comparison: Comparison,
  type: string,
  [name, before]: readonly [string, Csdl],
  [newName, after]: readonly [string, Csdl],
): void {
  const subject = `\`${type}.${name}\``;
  const advice = comparison.replaceIt('property');
  const isWritten = comparison.old.isSent(type) && !coreTerm(before, 'Computed');
  const found = comparison.changes.length;
  compareUses(comparison, subject, [before, after], isWritten ? 'both' : 'received', advice);
  const isTold = comparison.changes.slice(found).some(({ breaking }) => breaking);
  if (!isTold && isNewlyRequired(comparison, type, name, newName))
    comparison.breaks('changed', `${subject} is now required.`, `Give it a default again. Or: ${advice}`);
  for (const [term, effect] of [
    ['Computed', 'set'],
    ['Immutable', 'changed'],
  ] as const)
    if (isWritten && coreTerm(after, term) && !coreTerm(before, term))
      comparison.breaks('changed', `${subject} can no longer be ${effect}.`, advice);
  if (isWritten && before.$DefaultValue !== after.$DefaultValue)
    comparison.keeps('changed', `${subject} has another default.`);
  if (Boolean(before.$ContainsTarget) !== Boolean(after.$ContainsTarget))
    comparison.breaks(
      'changed',
      `${subject} ${after.$ContainsTarget ? 'now' : 'no longer'} contains its target.`,
      advice,
    );
}

/** Only a client that could send the type before can be broken by that. */
function isNewlyRequired({ old, now }: Comparison, type: string, name: string, newName: string): boolean {
  return (
    old.classOf(type).required?.includes(name) === false &&
    now.classOf(type).required?.includes(newName) === true
  );
}
