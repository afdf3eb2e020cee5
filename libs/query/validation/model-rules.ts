import {
  collectionSettings,
  type EntitySet,
  isOfType,
  isScalarType,
  maxExpandDepth,
  modelPermits,
  type StructuredType,
} from '../../edm/index.js';
import type { PropertyUse } from '../binder/context/use.js';
import type { SearchSettings } from '../predicates/search-settings.js';
import { type HandlerGate, listPermits } from './handler-rules.js';
import type { ServiceQuerySettings } from './query-settings.js';
import { refuse, refuseProperty, requireAtMost, type Rules } from './rule.js';

/** What holds for the data whichever handler serves it. */
export interface ModelGate {
  readonly service: ServiceQuerySettings;
  /** The settings of a set's own collection handler, whose lists hold where the set is reached from elsewhere. */
  doorOf(set: EntitySet): HandlerGate | undefined;
}

export function modelGatePermits(gate: ModelGate, use: PropertyUse): boolean {
  const { purpose, property, owner, via, set } = use;
  const bySwitch = purpose === 'navigate' || gate.service[purpose] !== false;
  if (!(modelPermits(purpose, property, owner, via) ?? bySwitch)) return false;
  const door = set && gate.doorOf(set);
  return !door || listPermits(door, use);
}

/** What the request's handler says of its own type, else what the set's own handler says, else the service. */
export function searchSettingsOf(
  gate: ModelGate,
  handler: HandlerGate,
  type: StructuredType,
  set: EntitySet | undefined,
): SearchSettings {
  const speaks = (each: HandlerGate | undefined): boolean => {
    if (!each || isScalarType(each.type) || !isOfType(type, each.type)) return false;
    return each.settings.searchProperties !== undefined || each.settings.search !== gate.service.search;
  };
  return [handler, set && gate.doorOf(set)].find(speaks)?.settings ?? gate.service;
}

export const MODEL_RULES: Rules<ModelGate> = {
  option(use, { service }) {
    if (use.name === 'skiptoken' && service.skiptoken === false) refuse(use, 'The query option $skiptoken');
  },
  property(use, gate) {
    if (!modelGatePermits(gate, use)) refuseProperty(use);
  },
  count(use, { service }) {
    const countable = collectionSettings(use.type, use.via).countable ?? service.count;
    if (countable === false)
      refuse(use, `Counting ${use.via ? `'${use.via.name}'` : use.type.qualifiedName}`);
  },
  top: (use, { service }) =>
    requireAtMost(
      use,
      '$top',
      use.value,
      'maxTop',
      collectionSettings(use.type, use.via).maxTop ?? service.maxTop,
    ),
  expansion(use) {
    const limit = maxExpandDepth(use.property, use.owner, use.via);
    requireAtMost(
      use,
      `The depth of expansion from '${use.property.name}'`,
      use.height,
      'maxDepth',
      limit || undefined,
    );
  },
};
