import type { ContractChange } from './contract.js';

const SECTIONS: readonly (readonly [title: string, holds: (change: ContractChange) => boolean])[] = [
  ['Breaking changes', ({ breaking }) => breaking],
  ['Additions', ({ breaking, kind }) => !breaking && kind === 'added'],
  ['Other changes', ({ breaking, kind }) => !breaking && kind !== 'added'],
];

/** Markdown. Services that have the same changes share a section. */
export function writeChangelog(
  from: string,
  to: string,
  byService: ReadonlyMap<string, readonly ContractChange[]>,
): string {
  const sections = new Map<string, string[]>();
  for (const [service, changes] of byService) {
    const lists = SECTIONS.flatMap(([title, holds]) => {
      const items = changes.filter(holds).map(({ message }) => `- ${message}`);
      return items.length > 0 ? `### ${title}\n\n${items.join('\n')}` : [];
    });
    const text = lists.join('\n\n') || 'No changes.';
    sections.set(text, [...(sections.get(text) ?? []), `\`${service || '/'}\``]);
  }
  const parts = [...sections].map(([text, services]) => `## ${services.join(', ')}\n\n${text}`);
  return `${[`# Changes from ${from} to ${to}`, ...parts].join('\n\n')}\n`;
}
