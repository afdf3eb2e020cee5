import { requireShownKeys } from '../../query/index.js';
import { Doors } from '../access/doors.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Destination } from '../service/odata-candidate.js';
import { bindSentPath } from '../service/service-match.js';

/** The path was bound before the caller was known. Now it fails as it would if the hidden properties did not exist. */
export async function screenPath(
  exchange: Exchange,
  { view, location, path = [] }: Destination,
): Promise<void> {
  if (view.policies.size === 0) return;
  await new Doors(exchange).learnPath(path);
  const { hides } = exchange.rules;
  if (!hides) return;
  const { error } = bindSentPath(location.resourcePath, exchange.request, view, hides);
  if (error) throw error;
  requireShownKeys(path, hides);
}
