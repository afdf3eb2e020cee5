import { type Child, counted, h, table } from './dom.js';

/** A number with all the digits that it was sent with. */
export class Digits {
  constructor(readonly text: string) {}
}

export type Members = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Digits);
}

/** Control information is for clients, but a nested count is an answer. */
const isShown = (name: string): boolean => !/@|^odata\.|^__/.test(name) || /.@odata\.count$/.test(name);

export function rowsTable(items: readonly unknown[]): HTMLElement {
  const rows = items.map((item): Members => (isObject(item) ? item : { value: item }));
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))].filter(isShown);
  const columns = names.length > 0 ? names : ['@odata.id'];
  const element = table(
    columns,
    rows.map((row) =>
      h(
        'tr',
        {},
        columns.map((name) => cell(Object.hasOwn(row, name) ? row[name] : undefined)),
      ),
    ),
  );
  element.querySelectorAll(':scope > thead th').forEach((title, i) =>
    title.classList.toggle(
      'number',
      rows.some((row) => row[columns[i] ?? ''] instanceof Digits),
    ),
  );
  return element;
}

function cell(value: unknown): HTMLElement {
  if (value === undefined) return h('td', {});
  if (value instanceof Digits) return h('td', { className: 'number' }, value.text);
  if (typeof value === 'string')
    return h('td', { className: 'text', title: value.length > 40 ? value : '' }, value);
  if (typeof value !== 'object' || value === null)
    return h('td', { className: value === null ? 'null' : 'keyword' }, JSON.stringify(value));
  if (Array.isArray(value))
    return h(
      'td',
      {},
      value.length > 0
        ? folded(counted(value.length, 'item'), value)
        : h('span', { className: 'null' }, 'none'),
    );
  const label = Object.entries(value).find(
    ([name, member]) => isShown(name) && typeof member === 'string',
  )?.[1] as string | undefined;
  return h('td', {}, folded(label ?? 'object', [value]));
}

/** A nested table is made when it is opened, since a page may have thousands. */
function folded(label: Child, items: readonly unknown[]): HTMLElement {
  const details = h('details', {}, h('summary', {}, label));
  details.addEventListener('toggle', () => details.append(rowsTable(items)), { once: true });
  return details;
}
