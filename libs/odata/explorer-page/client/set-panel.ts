import type { SetEntry, VersionEntry } from '../protocol.js';
import { button, type Child, choice, h } from './dom.js';
import { itemsOf, partsOf, toggled } from './query-text.js';
import { go } from './state.js';

/** A set's properties and relations. Each adds itself to the query. */
export function setPanel(set: SetEntry, view: VersionEntry, query: string): HTMLElement {
  const own = /^[^/]*$/.test(partsOf(query).path) ? query : set.name;
  const item = (option: string, name: string, ...label: Child[]): HTMLElement =>
    choice(
      label,
      itemsOf(own, option).includes(name),
      () => go({ query: toggled(own, option, name) }),
      `Add to ${option}, or take out`,
    );
  const short = (type: string): string => type.replace(/[\p{L}\d_.]+\./gu, '');
  return h(
    'aside',
    { className: 'model', ariaLabel: 'Properties and relations' },
    h('h2', {}, set.name, h('small', {}, set.type)),
    h('h3', {}, 'Properties'),
    set.properties.map(({ name, type, nullable, isKey }) =>
      item(
        '$select',
        name,
        h('span', {}, name, isKey && h('span', { className: 'badge key' }, 'key')),
        h('code', {}, short(type) + (nullable ? '?' : '')),
      ),
    ),
    set.relations.length > 0 && h('h3', {}, 'Relations'),
    set.relations.map(({ name, type, isCollection, target }) =>
      h(
        'div',
        { className: 'relation' },
        item('$expand', name, h('span', {}, name), h('code', {}, isCollection ? `${type}[]` : type)),
        view.sets.some((one) => one.name === target) &&
          button('→', () => go({ query: target ?? '' }), {
            ariaLabel: `Go to ${target ?? ''}`,
            title: `Go to ${target ?? ''}`,
          }),
      ),
    ),
  );
}

/** Queries to start from, in the set's own names. */
export function examplesFor({
  name,
  isSingleton,
  properties,
  relations,
}: SetEntry): [label: string, query: string][] {
  const ofType = (pattern: RegExp): string | undefined =>
    properties.find(({ type, isKey }) => !isKey && pattern.test(type))?.name;
  const [text, number] = [ofType(/^Edm\.String$/), ofType(/^Edm\.(Decimal|Double)$/) ?? ofType(/^Edm\.Int/)];
  const relation = relations[0]?.name;
  const all: [string, string | undefined][] = [
    ['First ten', '$top=10&$count=true'],
    ['Filter', text && `$filter=contains(${text},'a')&$top=10`],
    ['Sort', (number ?? text) && `$orderby=${number ?? text ?? ''} desc&$top=10`],
    ['Expand', relation && `$expand=${relation}&$top=10`],
    ['Group', text && `$apply=groupby((${text}),aggregate($count as Count))`],
  ];
  return isSingleton
    ? []
    : all.flatMap(([label, options]): [string, string][] => (options ? [[label, `${name}?${options}`]] : []));
}
