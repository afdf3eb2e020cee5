import type { RouteEntry } from '../protocol.js';
import { type Child, counted, fill, h, table } from './dom.js';
import { overview } from './state.js';

export function routesTab(): HTMLElement {
  const list = h('div', {}, sections(overview.routes));
  const filter = h('input', {
    type: 'search',
    className: 'card',
    placeholder: 'Filter by path, method, version, controller or handler',
    ariaLabel: 'Filter routes',
  });
  filter.oninput = () => {
    const words = filter.value.toLowerCase().split(/\s+/);
    const fits = ({ method, template, versions, controller, handler }: RouteEntry): boolean =>
      words.every((word) =>
        [method, template, ...versions, controller, handler].join(' ').toLowerCase().includes(word),
      );
    fill(list, sections(overview.routes.filter(fits)));
  };
  return h('main', { className: 'sheet' }, filter, list);
}

function sections(routes: readonly RouteEntry[]): Child {
  if (routes.length === 0) return h('p', { className: 'card empty' }, 'No route matches.');
  return [...new Set(routes.map(({ service }) => service))].map((service) => {
    const own = routes.filter((route) => route.service === service);
    return [
      h(
        'h2',
        {},
        service === null ? 'Other routes' : `Service ${service || '/'}`,
        h('small', {}, counted(own.length, 'route')),
      ),
      h(
        'div',
        { className: 'card rows routes' },
        table(['Method', 'Template', 'Versions', 'Controller', 'Handler', 'From'], own.map(row)),
      ),
    ];
  });
}

function row({ method, template, versions, controller, handler, convention }: RouteEntry): HTMLElement {
  const cells: Child[] = [
    h('span', { className: `badge ${method.toLowerCase()}` }, method),
    h('code', {}, template),
    versions.join(', ') || 'any',
    controller,
    h('code', {}, handler),
    convention ? 'convention' : 'template',
  ];
  return h(
    'tr',
    {},
    cells.map((cell) => h('td', {}, cell)),
  );
}
