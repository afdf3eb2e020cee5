import { type LinkBase, preferredTracking } from '../../formats/index.js';
import type { QueryOptionsSyntax, QueryParameter } from '../../uri/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import { definingPart, linkWithToken, queryString } from './delta-links.js';
import { readDeltaToken, writeDeltaToken } from './delta-token.js';
import type { TrackerLog } from './tracker-log.js';

/** In the next links of a defining query, the position at its first page: what changes between pages must not be lost. */
const CARRIED = '$tracked';

export interface Tracking {
  readonly links: LinkBase;
  /** For `Preference-Applied`. */
  readonly applied: readonly string[];
}

export function withoutCarried(parameters: readonly QueryParameter[]): readonly QueryParameter[] {
  return parameters.filter(({ name }) => name !== CARRIED);
}

/** The links of a read whose changes are tracked. It must be called before the rows are read. */
export async function startTracking(
  log: TrackerLog,
  { headers }: HttpRequest,
  parameters: readonly QueryParameter[],
  options: QueryOptionsSyntax,
  links: LinkBase,
): Promise<Tracking | undefined> {
  const { set } = log;
  const preference = preferredTracking(headers);
  const carried = parameters.find(({ name }) => name === CARRIED)?.raw.replace(/^[^=]*=?/, '');
  const isWanted = carried !== undefined || (preference !== undefined && !options.skiptoken);
  // The log tells nothing of related entities or of groups. A preference that cannot be honoured is left aside.
  if (!isWanted || options.expand || options.apply) return undefined;

  const since = carried === undefined ? await log.position() : readDeltaToken(carried, set).since;
  const carrier = { name: CARRIED, raw: `${CARRIED}=${writeDeltaToken({ since, query: '' }, set)}` };
  return {
    links: {
      ...links,
      // As an option, it stays out of the links of nested collections.
      parameters: [...withoutCarried(links.parameters), { ...carrier, option: 'deltatoken' }],
      deltaLink: linkWithToken(links, set, { since, query: queryString(definingPart(parameters)) }),
    },
    applied: preference ? [preference.applied] : [],
  };
}
