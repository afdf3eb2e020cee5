import type { ChangeList, ServiceEntry } from '../protocol.js';
import { errorView } from './answer.js';
import { type Child, counted, fill, h, select } from './dom.js';
import { typedHeaders } from './state.js';

export function changesTab({ name, versions: entries }: ServiceEntry, current: string): HTMLElement {
  const versions = entries.flatMap(({ version }) => version ?? []);
  if (versions.length < 2)
    return h(
      'main',
      { className: 'sheet' },
      h('p', { className: 'card empty' }, 'This service has one version, so there is nothing to compare.'),
    );
  const end = Math.max(versions.indexOf(current), 1);
  const asked = { service: name, from: versions[end - 1] ?? '', to: versions[end] ?? '' };
  const holder = h('div', {});
  const show = (changes: Partial<typeof asked>): void => {
    // An element of its own, so that a late answer to an earlier choice is never seen.
    const list = h('div', {});
    fill(holder, list);
    load(Object.assign(asked, changes)).then(
      (found) => fill(list, sections(found)),
      (error: unknown) => fill(list, errorView((error as Error).message)),
    );
  };
  show({});
  const pickers = h(
    'h2',
    { className: 'between' },
    'From',
    select('From', versions, asked.from, (from) => show({ from })),
    'to',
    select('To', versions, asked.to, (to) => show({ to })),
  );
  return h('main', { className: 'sheet' }, pickers, holder);
}

async function load(asked: Record<string, string>): Promise<ChangeList> {
  const response = await fetch(`${location.origin}${location.pathname}?${new URLSearchParams(asked)}`, {
    headers: typedHeaders(),
  });
  if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
  return (await response.json()) as ChangeList;
}

function sections({ changes }: ChangeList): Child {
  if (changes.length === 0) return h('p', { className: 'card empty' }, 'A client sees no difference.');
  return [true, false].map((isBreaking) => {
    const own = changes.filter(({ breaking }) => breaking === isBreaking);
    const items = own.map(({ kind, message }) =>
      h(
        'li',
        {},
        h('span', { className: `badge ${isBreaking ? 'bad' : 'good'}` }, kind),
        h(
          'span',
          {},
          message.split('`').map((piece, i) => (i % 2 === 0 ? piece : h('code', {}, piece))),
        ),
      ),
    );
    return (
      own.length > 0 && [
        h('h3', {}, counted(own.length, isBreaking ? 'breaking change' : 'compatible change')),
        h('ul', { className: 'card changes' }, items),
      ]
    );
  });
}
