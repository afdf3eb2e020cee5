import {
  type Contract,
  CONTRACT_FORMAT,
  type ContractClass,
  type Csdl,
  type RequestGroup,
} from '../../contract/index.js';
import { type EdmType, isScalarType, type StructuredType, writeCsdlJson } from '../../edm/index.js';
import { functionsIn, type Segment } from '../../query/index.js';
import { csdlOptionsOf } from '../controllers/capabilities.js';
import { Catalog } from '../service/catalog.js';
import { ODataService } from '../service/odata-service.js';
import type { ServiceView } from '../service/view.js';
import { type DescribedRoute, describedRoutes } from './described-routes.js';
import { spellingOf, templateOf } from './path-template.js';
import { probeOf } from './probe.js';
import { abilitiesOf } from './query-abilities.js';
import { requiredIn } from './required-properties.js';

/** Provides a function that gives the app's contracts. It is text, since the command may be of the package's other build. */
export const CONTRACTS = 'odata:contracts';

export function contractsOf({ services }: Catalog): Contract[] {
  return services.flatMap((service) => [...service.views.values()].map((view) => contractOf(service, view)));
}

export function contractOf({ name, prefix }: ODataService, view: ServiceView): Contract {
  const routes = describedRoutes(view);
  const written = writtenTypes(routes);
  const types = [...view.model.types.values()].filter((type) => type.kind !== 'enum');
  return {
    format: CONTRACT_FORMAT,
    service: name,
    routePrefix: prefix.text,
    apiVersion: view.version?.toString() ?? null,
    released: view.version?.status === undefined,
    csdl: JSON.parse(
      writeCsdlJson(view.model, { ...csdlOptionsOf(view, '4.01'), ieee754Compatible: true }),
    ) as Csdl,
    classes: Object.fromEntries(
      types.map((type) => [type.qualifiedName, classOf(view, type, written.has(type))]),
    ),
    requests: requestGroups(view, routes),
  };
}

function classOf(view: ServiceView, type: StructuredType, isWritten: boolean): ContractClass {
  const renamed = [...type.properties.values()].filter(({ name, field }) => name !== field);
  return {
    name: type.class.name,
    fields:
      renamed.length > 0 ? Object.fromEntries(renamed.map(({ name, field }) => [name, field])) : undefined,
    required: isWritten ? requiredIn(view, type, 'create').map(({ name }) => name) : undefined,
  };
}

/** The types of which a client can send a whole value. */
function writtenTypes(routes: readonly DescribedRoute[]): Set<EdmType> {
  const types = new Set<EdmType>();
  for (const { method, path } of routes) {
    const last = path.at(-1) as Segment;
    if (last.kind === 'operation') for (const { type } of last.operation.parameters) types.add(type);
    else if ((method === 'POST' || method === 'PUT') && last.kind !== '$ref') types.add(last.target.type);
  }
  for (const type of types) {
    if (isScalarType(type)) continue;
    for (const derived of type.derivedTypes) types.add(derived);
    for (const property of type.properties.values())
      if (property.kind === 'structural' || property.containsTarget) types.add(property.type);
  }
  return types;
}

/** Most requests have the same rules, which are then written once. */
function requestGroups(view: ServiceView, routes: readonly DescribedRoute[]): RequestGroup[] {
  const groups = new Map<string, RequestGroup & { requests: string[] }>();
  for (const described of routes) {
    const { options, properties, limits } = abilitiesOf(probeOf(view, described, described.routes[0]));
    const barred = Object.entries(properties).flatMap(([option, { barred: list }]) =>
      list.map(({ name }) => `${option} ${name}`),
    );
    const { allowedFunctions, ...others } = limits;
    const rules = {
      options: [...options],
      barred: barred.length > 0 ? barred : undefined,
      limits: { ...others, allowedFunctions: allowedFunctions && functionsIn(allowedFunctions) },
    };
    const key = JSON.stringify(rules);
    const group = groups.get(key) ?? { ...(JSON.parse(key) as RequestGroup), requests: [] as string[] };
    // Without the names of placeholders, which follow class fields that no client sees.
    const { text } = templateOf(described, { ...spellingOf(view), qualifiesOperations: false });
    group.requests.push(`${described.method} ${text.replace(/\w*'\{[^}]*\}'|\{[^}]*\}|@[^,)]+/g, '…')}`);
    groups.set(key, group);
  }
  return [...groups.values()];
}
