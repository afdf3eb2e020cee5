import { join } from 'node:path';
import { MODULE_FILE } from './code/files.js';
import { pathOf } from './database/catalog.js';
import type { Design, Entity, Omission } from './design/design.js';
import { printable } from './printable.js';

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [[title, ...lines.map((line) => `  ${printable(line)}`)].join('\n')] : [];
}

export function leftOut(omissions: readonly Omission[]): string[] {
  return section(
    'Left out:',
    omissions.map(({ subject, reason }) => `${subject}: ${reason}.`),
  );
}

function exposed(entities: readonly Entity[]): string[] {
  const sets = entities.map(({ table, setName, fields, isKeyAssumed }) => {
    const key = fields.find(({ isKey }) => isKey)?.column.name ?? '';
    return `${pathOf(table)} as /odata/${setName}${isKeyAssumed ? `, assuming that ${key} is its key` : ''}`;
  });
  const links = entities.flatMap(({ className, relations }) =>
    relations.flatMap(({ junction, name, target, partner }) =>
      junction ? `${pathOf(junction.table)} as ${className}.${name} and ${target.className}.${partner}` : [],
    ),
  );
  return section('Exposed, read-only, to everyone who can reach the app:', [...sets, ...links]);
}

export function reportOf(
  { entities, omissions }: Design,
  folder: string,
  files: number,
  missing: readonly string[],
): string {
  return `${[
    `Wrote ${files} files to ${folder}.`,
    ...exposed(entities),
    ...leftOut(omissions),
    ...section('Next:', [
      ...(missing.length > 0 ? [`Run: npm install ${missing.join(' ')}`] : []),
      `Import ApiModule, from ${join(folder, MODULE_FILE)}, in your root module.`,
      'Add a guard, unless all of the above is public.',
      `Start the app with DATABASE_URL set, and open /odata/${entities[0]?.setName ?? ''}.`,
    ]),
  ].join('\n\n')}\n`;
}
