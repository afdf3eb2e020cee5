import type { Overview, ServiceEntry, VersionEntry } from '../protocol.js';

export const overview = JSON.parse(document.getElementById('overview')?.textContent ?? '') as Overview;

export const TABS = ['Query', 'Routes', 'Changes'] as const;

/** What the address holds, so that a view can be reloaded and shared. */
export interface Place {
  tab: string;
  service: string;
  version: string;
  query: string;
}

/** These may be secret, so they stay out of the address and out of storage. */
export const session = { headers: '', parameters: new Map<string, string>() };

export function currentPlace(): Place & { entry: ServiceEntry | undefined; view: VersionEntry | undefined } {
  const given = new URLSearchParams(location.hash.slice(1));
  const entry = overview.services.find(({ name }) => name === given.get('service')) ?? overview.services[0];
  const view =
    entry?.versions.find(({ version }) => version === given.get('version')) ?? entry?.versions.at(-1);
  const first = view?.sets[0];
  return {
    tab: TABS.find((tab) => tab === given.get('tab')) ?? (entry ? 'Query' : 'Routes'),
    service: entry?.name ?? '',
    version: view?.version ?? '',
    query: given.get('query') ?? first?.name ?? '',
    entry,
    view,
  };
}

/** Goes to another view, or shows this one anew. */
export function go(changes: Partial<Place>): void {
  const { tab, service, version, query } = { ...currentPlace(), ...changes };
  const hash = `#${new URLSearchParams({ tab, service, version, query })}`;
  if (hash !== location.hash) history.pushState(null, '', hash);
  dispatchEvent(new PopStateEvent('popstate'));
}

/** The headers that the developer has typed. Throws for a line that is none. */
export function typedHeaders(): Headers {
  const headers = new Headers();
  for (const line of session.headers.split('\n').filter((one) => one.trim() !== '')) {
    const colon = line.indexOf(':');
    if (colon < 1) throw new Error(`'${line}' is no header. Write it as Name: value.`);
    headers.set(line.slice(0, colon).trim(), line.slice(colon + 1).trim());
  }
  return headers;
}
