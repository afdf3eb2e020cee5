import type { EntitySet } from '../../edm/index.js';
import { encodePart, linkTo, type LinkBase } from '../../formats/index.js';
import type { OptionName, QueryParameter } from '../../uri/index.js';
import { writeDeltaToken, type DeltaToken } from './delta-token.js';

/** Protocol 11.3.1: what says which entities are tracked, and what is shown of them. */
const DEFINING: readonly OptionName[] = ['filter', 'search', 'select', 'compute', 'schemaversion'];

const isAlias = ({ name }: QueryParameter): boolean => name.startsWith('@');

export function definingPart(parameters: readonly QueryParameter[]): QueryParameter[] {
  return parameters.filter((one) => (one.option ? DEFINING.includes(one.option) : isAlias(one)));
}

/** What stays beside a token: the format, the API version and the app's own options. */
function besideToken(parameters: readonly QueryParameter[]): QueryParameter[] {
  return parameters.filter((one) => (one.option ? one.option === 'format' : !/^[$@]/.test(one.name)));
}

export function queryString(parameters: readonly QueryParameter[]): string {
  return parameters.map(({ raw }) => raw).join('&');
}

export function linkWithToken(links: LinkBase, set: EntitySet, token: DeltaToken): string {
  const kept = besideToken(links.parameters).map(({ raw }) => raw);
  return linkTo(links.root, encodePart(set.name), [`$deltatoken=${writeDeltaToken(token, set)}`, ...kept]);
}
