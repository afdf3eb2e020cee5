import {
  type Contract,
  CONTRACT_FORMAT,
  type ContractClass,
  type Csdl,
  type RequestGroup,
} from '../../contract/index.js';
import { type EdmType, isScalarType, type StructuredType, writeCsdlJson } from '../../edm/index.js';
import {
  ARITHMETIC_OPERATORS,
  DEFAULT_FUNCTIONS,
  functionsIn,
  LOGICAL_OPERATORS,
  PATTERN_FUNCTION,
  type Segment,
} from '../../query/index.js';
import { VersionedRouter } from '../../versioning/index.js';
import { csdlOptionsOf } from '../controllers/capabilities.js';
import { Catalog } from '../service/catalog.js';
import { ODataService } from '../service/odata-service.js';
import type { ServiceView } from '../service/view.js';
import { type DescribedRoute, describedRoutes } from './described-routes.js';
import { spellingOf, templateOf } from './path-template.js';
import { probeOf } from './probe.js';
import { abilitiesOf } from './query-abilities.js';
import { requiredIn, requiredRelationsIn } from './required-properties.js';

/** Provides a function that gives the app's contracts. It is text, since the command may be of the package's other build. */
export const CONTRACTS = 'odata:contracts';

/** The switches that add a form of URL, with their defaults. `count` shows in the requests. */
const URL_FORMS = {
  keyInParentheses: true,
  keyAsSegment: true,
  value: true,
  qualifiedOperations: true,
  unqualifiedOperations: true,
  omitFunctionParentheses: false,
};

export function contractsOf({ services }: Catalog, { describer }: VersionedRouter): Contract[] {
  return services.flatMap((service) => {
    const views = [...service.views.values()];
    const versions = views.flatMap(({ version }) => version ?? []);
    return views.map((view) => {
      const isAssumed = view.version && describer.assumes(view.version, versions);
      return { ...contractOf(service, view), ...(isAssumed && { assumed: true as const }) };
    });
  });
}

export function contractOf({ name, prefix, protocol }: ODataService, view: ServiceView): Contract {
  const routes = describedRoutes(view);
  const [written, patched] = [sentTypes(routes, ['POST', 'PUT']), sentTypes(routes, ['PATCH'])];
  const types = [...view.model.types.values()].filter((type) => type.kind !== 'enum');
  return {
    format: CONTRACT_FORMAT,
    service: name,
    routePrefix: prefix.text,
    protocol: protocol === 'v4' ? undefined : protocol,
    apiVersion: view.version?.toString() ?? null,
    released: view.version?.status === undefined,
    routing: (Object.keys(URL_FORMS) as (keyof typeof URL_FORMS)[]).filter(
      (one) => view.routing[one] ?? URL_FORMS[one],
    ),
    csdl: JSON.parse(
      writeCsdlJson(view.model, { ...csdlOptionsOf(view, '4.01'), ieee754Compatible: true }),
    ) as Csdl,
    classes: Object.fromEntries(
      types.map((type) => [type.qualifiedName, classOf(view, type, written.has(type), patched.has(type))]),
    ),
    requests: requestGroups(view, routes),
  };
}

function classOf(
  view: ServiceView,
  type: StructuredType,
  isWritten: boolean,
  isPatched: boolean,
): ContractClass {
  const renamed = [...type.properties.values()].filter(({ name, field }) => name !== field);
  return {
    name: type.class.name,
    fields:
      renamed.length > 0 ? Object.fromEntries(renamed.map(({ name, field }) => [name, field])) : undefined,
    required: isWritten
      ? [...requiredIn(view, type, 'create'), ...requiredRelationsIn(type)].map(({ name }) => name)
      : undefined,
    patched: (isPatched && !isWritten) || undefined,
  };
}

/** The types of which a client can send a value by these methods, or as a parameter. */
function sentTypes(routes: readonly DescribedRoute[], methods: readonly string[]): Set<EdmType> {
  const types = new Set<EdmType>();
  for (const { method, path } of routes) {
    const last = path.at(-1) as Segment;
    if (last.kind === 'operation') for (const { type } of last.operation.parameters) types.add(type);
    else if (methods.includes(method) && last.kind !== '$ref') types.add(last.target.type);
  }
  for (const type of types) {
    if (isScalarType(type)) continue;
    for (const derived of type.derivedTypes) types.add(derived);
    for (const property of type.properties.values())
      if (property.kind === 'structural' || property.containsTarget) types.add(property.type);
  }
  return types;
}

function unlessAll(list: readonly string[] | undefined, all: readonly string[]): string[] | undefined {
  return all.every((one) => list?.includes(one) ?? true)
    ? undefined
    : list?.filter((one) => all.includes(one));
}

/** Most requests have the same rules, which are then written once. */
function requestGroups(view: ServiceView, routes: readonly DescribedRoute[]): RequestGroup[] {
  const groups = new Map<string, RequestGroup & { requests: string[] }>();
  for (const described of routes) {
    const { options, properties, limits } = abilitiesOf(probeOf(view, described, described.routes[0]));
    const barred = Object.entries(properties).flatMap(([option, { barred: list }]) =>
      list.map(({ name }) => `${option} ${name}`),
    );
    const functions = limits.allowedFunctions && functionsIn(limits.allowedFunctions);
    const rules = {
      // No list means all but this one, so it is kept apart.
      options: [...options, ...(functions?.filter((one) => one === PATTERN_FUNCTION) ?? [])],
      barred: barred.length > 0 ? barred : undefined,
      limits: {
        ...limits,
        allowedLogicalOperators: unlessAll(limits.allowedLogicalOperators, LOGICAL_OPERATORS),
        allowedArithmeticOperators: unlessAll(limits.allowedArithmeticOperators, ARITHMETIC_OPERATORS),
        allowedFunctions: unlessAll(functions, DEFAULT_FUNCTIONS),
      },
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
