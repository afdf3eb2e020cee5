import { ODataError } from '../../edm/index.js';
import type { Use } from '../binder/context/use.js';

/** A rule for each kind of use that it concerns. A rule throws to refuse. */
export type Rules<Settings> = {
  readonly [Kind in Use['kind']]?: (use: Use & { readonly kind: Kind }, settings: Settings) => void;
};

export function applyRules<Settings>(rules: Rules<Settings>, use: Use, settings: Settings): void {
  (rules[use.kind] as ((use: Use, settings: Settings) => void) | undefined)?.(use, settings);
}

export function refuse(use: Use, what: string): never {
  throw ODataError.at('NotAllowed', use.place, `${what} is not allowed`);
}

export function requireAtMost(
  use: Use,
  what: string,
  value: number,
  setting: string,
  limit: number | undefined,
): void {
  if (limit === undefined || value <= limit) return;
  throw ODataError.at(
    'LimitExceeded',
    use.place,
    `${what} is ${value}`,
    `The limit is ${limit} (${setting}).`,
  );
}

const PURPOSES = {
  filter: 'Filtering on',
  orderby: 'Sorting by',
  select: 'Selecting',
  expand: 'Expanding',
  navigate: 'Navigating to',
};

export function refuseProperty(use: Use & { kind: 'property' }): never {
  return refuse(use, `${PURPOSES[use.purpose]} '${use.property.name}' of ${use.owner.name}`);
}
