import {
  collectionSettings,
  type CsdlOptions,
  type EntitySet,
  type SetRestrictions,
} from '../../edm/index.js';
import { modelGatePermits } from '../../query/index.js';
import { tracksChanges } from '../change-tracking/tracked-routes.js';
import { isRead, type ServiceView } from '../service/view.js';
import { writesOf } from './set-writes.js';

const OPTIONS = ['filter', 'orderby', 'select', 'expand', 'count', 'top', 'skip', 'search'] as const;

export function csdlOptionsOf(view: ServiceView, odataVersion: CsdlOptions['odataVersion']): CsdlOptions {
  return {
    odataVersion,
    restrictions: (set) => restrictionsOf(view, set),
    service: { keyAsSegment: view.routing.keyAsSegment ?? true },
  };
}

/** What validation and routing would refuse on a set, for its Capabilities annotations. */
function restrictionsOf(view: ServiceView, set: EntitySet): SetRestrictions {
  const route = view.routes.get(set.name)?.find(isRead);
  const { allowedQueryOptions, maxExpansionDepth } = route?.gate.settings ?? {};
  const takesNone = route !== undefined && !route.enablesQuery && !route.takesOptions;
  const disallowed = OPTIONS.filter(
    (name) => takesNone || allowedQueryOptions?.includes(`$${name}`) === false,
  );
  const countable = collectionSettings(set.type, undefined).countable ?? view.service.count;
  const gate = { service: view.service, doorOf: () => route?.gate };
  return {
    disallowedOptions: new Set([...disallowed, ...(countable === false ? (['count'] as const) : [])]),
    permits: (purpose, property, owner, via) =>
      modelGatePermits(gate, { purpose, property, owner, via, set }),
    maxExpansionDepth,
    writes: writesOf(view, set),
    tracksChanges: tracksChanges(view, set),
  };
}
