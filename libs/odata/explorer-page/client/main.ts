import type { VersionEntry } from '../protocol.js';
import { changesTab } from './changes-tab.js';
import { choice, fill, h, select } from './dom.js';
import { queryTab } from './query-tab.js';
import { routesTab } from './routes-tab.js';
import { currentPlace, go, overview, TABS } from './state.js';

const app = document.body.appendChild(h('div', { className: 'app' }));

function versionChoice({ version, deprecated, sunset }: VersionEntry, chosen: string): HTMLElement | null {
  const title = [deprecated && 'Deprecated.', sunset && `Ends on ${sunset.slice(0, 10)}.`]
    .filter(Boolean)
    .join(' ');
  return version === null
    ? null
    : choice(deprecated ? h('s', {}, version) : version, version === chosen, () => go({ version }), title);
}

function show(): void {
  const { tab, service, version, query, entry, view } = currentPlace();
  const wasTyping = document.activeElement?.id === 'query';
  const services = overview.services.map(({ name }) => name);
  const header = h(
    'header',
    {},
    h('h1', {}, h('span', { className: 'logo', ariaHidden: 'true' }, '$'), 'OData explorer'),
    entry &&
      h(
        'nav',
        { className: 'tabs grow', ariaLabel: 'Views' },
        TABS.map((one) => choice(one, one === tab, () => go({ tab: one }))),
      ),
    entry &&
      tab !== 'Routes' &&
      h(
        'label',
        {},
        'Service',
        select('Service', services, service, (name) => go({ service: name })),
      ),
    entry &&
      version &&
      tab === 'Query' &&
      h(
        'div',
        { className: 'versions', role: 'group', ariaLabel: 'Version' },
        entry.versions.map((one) => versionChoice(one, version)),
      ),
  );
  fill(
    app,
    header,
    tab === 'Query' && view
      ? queryTab(view, query)
      : tab === 'Changes' && entry
        ? changesTab(entry, version)
        : routesTab(),
  );
  if (wasTyping) document.getElementById('query')?.focus();
}

addEventListener('popstate', show);
show();
