import type { VersionEntry } from '../protocol.js';
import { answerView, errorView } from './answer.js';
import { button, type Child, choice, fill, h } from './dom.js';
import { send } from './send.js';
import { examplesFor, setPanel } from './set-panel.js';
import { go, session } from './state.js';

export function queryTab(view: VersionEntry, query: string): HTMLElement {
  const set = view.sets.find(({ name }) => name === /^[^/(?]*/.exec(query)?.[0]);
  const result = h('div', { className: 'result' }, h('p', { className: 'card empty' }, 'Loading…'));
  send(view, query).then(
    (answer) => fill(result, answerView(answer, query)),
    (error: unknown) => fill(result, errorView((error as Error).message)),
  );
  const sets = view.sets.map(({ name }) => choice(name, name === set?.name, () => go({ query: name })));
  const examples = (set ? examplesFor(set) : []).map(([label, text]) =>
    button(label, () => go({ query: text }), { title: text }),
  );
  return h(
    'div',
    { className: 'workbench' },
    h('nav', { className: 'sets', ariaLabel: 'Entity sets' }, h('h3', {}, 'Entity sets'), sets),
    h('main', {}, queryBar(view, query), h('div', { className: 'examples' }, examples, headersBox()), result),
    set && setPanel(set, view, query),
  );
}

function queryBar({ root }: VersionEntry, query: string): HTMLElement {
  const input = h('textarea', { id: 'query', value: query, rows: 1, spellcheck: false, ariaLabel: 'Query' });
  const run = (event: Event): void => {
    event.preventDefault();
    go({ query: input.value.trim().replace(/^\/+|\n/g, '') });
  };
  input.onkeydown = (event) => (event.key === 'Enter' && !event.isComposing ? run(event) : undefined);
  const start = `${root}/`
    .split(/\{(\w+)\}/)
    .map((piece, i): Child => (i % 2 === 0 ? piece : parameterInput(piece)));
  return h(
    'form',
    { className: 'card bar', onsubmit: run },
    h('span', { className: 'root' }, h('b', {}, 'GET '), start),
    input,
    h('button', { className: 'primary' }, 'Run'),
  );
}

function parameterInput(name: string): HTMLElement {
  const input = h('input', {
    value: session.parameters.get(name) ?? '',
    placeholder: name,
    ariaLabel: name,
    size: 10,
  });
  input.oninput = () => session.parameters.set(name, input.value);
  return input;
}

function headersBox(): HTMLElement {
  const input = h('textarea', {
    value: session.headers,
    rows: 2,
    spellcheck: false,
    ariaLabel: 'Headers',
    placeholder: 'Authorization: Bearer …',
  });
  input.oninput = () => (session.headers = input.value);
  return h(
    'details',
    { className: 'headers', open: session.headers !== '' },
    h('summary', {}, 'Headers'),
    input,
  );
}
