import type { SqlTrace } from '../protocol.js';
import { button, type Child, counted, h } from './dom.js';
import { partsOf, positionOf } from './query-text.js';
import { Digits, isObject, type Members, rowsTable } from './rows.js';
import type { Answer } from './send.js';
import { go } from './state.js';

export function answerView(answer: Answer, query: string): Child {
  const body = isObject(answer.json) ? answer.json : {};
  const isFailure = answer.status >= 400;
  const items = Array.isArray(body.value) ? (body.value as unknown[]) : undefined;
  const [count, next] = [body['@odata.count'], body['@odata.nextLink']];
  const facts = [
    items &&
      counted(items.length, 'row') +
        (count instanceof Digits ? ` of ${Number(count.text).toLocaleString('en')}` : ''),
    `${Math.round(answer.milliseconds)} ms`,
    `${(new Blob([answer.text]).size / 1000).toFixed(1)} kB`,
  ];
  const status = h(
    'div',
    { className: 'status', role: 'status' },
    h('span', { className: `badge ${isFailure ? 'bad' : 'good'}` }, `${answer.status} ${answer.statusText}`),
    h('span', { className: 'grow' }, facts.filter(Boolean).join('  ·  ')),
    typeof next === 'string' && button('Next page', () => go({ query: nextQuery(query, next) })),
    h('a', { href: answer.url, target: '_blank', rel: 'noreferrer' }, 'Open raw'),
  );
  return [
    status,
    isFailure ? errorView(messageIn(body) ?? answer.text, query) : resultView(answer, items),
    answer.trace && sqlView(answer.trace),
  ];
}

function resultView({ json, text }: Answer, items: readonly unknown[] | undefined): HTMLElement {
  if (text === '' || items?.length === 0)
    return h('p', { className: 'card empty' }, items ? 'No rows match.' : 'No content.');
  return isObject(json)
    ? h('div', { className: 'card rows', tabIndex: 0 }, rowsTable(items ?? [json]))
    : h('pre', { className: 'card raw' }, text.slice(0, 100_000));
}

/** Only the link's query is taken, so no answer can send the developer's headers elsewhere. */
function nextQuery(query: string, link: string): string {
  return `${partsOf(query).path}?${link.slice(link.indexOf('?') + 1).replace(/%20/g, ' ')}`;
}

/** An OData error, Problem Details, or the body of one of Nest's own. */
function messageIn(body: Members): string | undefined {
  const error = isObject(body.error) ? body.error : {};
  const inner = isObject(error.innerError) ? error.innerError : {};
  return [inner.message, error.message, body.detail, body.message].find((one) => typeof one === 'string');
}

export function errorView(message: string, query = ''): HTMLElement {
  const at = positionOf(message, query);
  const [word = ''] = /^(?:[\p{L}\d_.$]+|'[^']*'?|.)/su.exec(query.slice(at)) ?? [];
  return h(
    'div',
    { className: 'card error', role: 'alert' },
    h('p', {}, message),
    at !== undefined &&
      h('pre', {}, query.slice(0, at), h('mark', {}, word || ' '), query.slice(at + word.length)),
  );
}

const CLAUSES =
  /\s+(?=(?:FROM|WHERE|(?:LEFT |CROSS )?(?<!LEFT |CROSS )JOIN|LEFT JOIN|CROSS JOIN|GROUP BY|ORDER BY|LIMIT|UNION ALL)\b)/g;
const TOKENS = /("(?:[^"]|"")*"|`[^`]*`|'(?:[^']|'')*'|\b[A-Z_]{2,}\b)/;

function sqlView({ statements, omitted }: SqlTrace): HTMLElement {
  const highlighted = (sql: string): Child =>
    sql
      .replace(CLAUSES, '\n')
      .replace(/(LEFT|CROSS)\n/g, '$1 ')
      .split(TOKENS)
      .map((piece) => (/^[A-Z_]{2,}$/.test(piece) ? h('span', { className: 'keyword' }, piece) : piece));
  return h(
    'section',
    { className: 'card sql', ariaLabel: 'SQL' },
    h('h3', {}, `SQL · ${counted(statements.length + omitted, 'statement')}`),
    statements.map(({ sql, parameters, milliseconds }) => [
      h('pre', {}, highlighted(sql)),
      h(
        'p',
        {},
        `${milliseconds.toFixed(1)} ms`,
        parameters.map((value) => h('code', {}, value)),
      ),
    ]),
    omitted > 0 && h('p', {}, `${omitted} more did not fit into the answer's header.`),
  );
}
