import type { ContentObject, OpenAPIObject, OperationObject, ReferenceObject } from '@nestjs/swagger';
import { describedRoutes, ODataService } from '../../odata/index.js';
import { functionOf, type Scan } from '../scan.js';
import { type Draft, type Drafting, fitPathParameters, shapeOf } from './draft.js';
import { metadataDrafts } from './metadata-operations.js';
import { odataDrafts, type Served } from './odata-operations.js';
import { plainDrafts } from './plain-operations.js';
import { addVersion } from './version-parameters.js';

/** The operations of one version: those of the handlers that would be chosen in it. */
export function draftsOf(
  drafting: Drafting,
  config: Omit<OpenAPIObject, 'paths'>,
  roots: ReadonlyMap<ODataService, string>,
): { drafts: Draft[]; scan: Scan } {
  const { routes, version, options } = drafting;
  const plain = routes.plainIn(version);
  const served = [...roots].flatMap(([service, root]): Served[] => {
    const view = service.views.get(version);
    return view ? [{ service, view, root }] : [];
  });
  const endpoints = served.flatMap(({ view }) =>
    describedRoutes(view).flatMap((one) => one.routes.map(({ endpoint }) => endpoint)),
  );
  const handlers = new Map([...plain, ...endpoints].map((handler) => [functionOf(handler), handler]));
  const scan = routes.scanner.scan([...handlers.values()], config, options);

  const drafts = chosenAmong([
    ...plain.flatMap((handler) => plainDrafts(handler, scan.found.get(functionOf(handler)) ?? [], drafting)),
    ...served.flatMap((one) => [...metadataDrafts(one, drafting), ...odataDrafts(one, scan.found, drafting)]),
  ]);
  for (const draft of drafts) {
    addVersion(draft, drafting);
    fitPathParameters(draft);
  }
  return { drafts, scan };
}

/** A mapped handler beats one that inherits the version. Those that differ in media types become one operation. */
function chosenAmong(drafts: readonly Draft[]): Draft[] {
  const rivals = new Map<string, Draft[]>();
  for (const draft of drafts) {
    const place = `${draft.method} ${shapeOf(draft.path).toLowerCase()}`;
    rivals.set(place, [...(rivals.get(place) ?? []), draft]);
  }
  const rank = ({ endpoint }: Draft): number =>
    (endpoint?.mapping === 'implicit' ? 2 : 0) + Number(endpoint?.httpMethod === 'ALL');
  const mediaTypes = ({ endpoint }: Draft): string =>
    JSON.stringify([endpoint?.consumes, endpoint?.produces]);
  return [...rivals.values()].map((all) => {
    const sorted = all.sort((a, b) => rank(a) - rank(b));
    const [best, ...others] = sorted.filter(
      (one, i) => sorted.findIndex((other) => mediaTypes(other) === mediaTypes(one)) === i,
    ) as [Draft, ...Draft[]];
    for (const other of others) addMediaTypesOf(other.operation, best.operation);
    return best;
  });
}

function addMediaTypesOf(from: OperationObject, to: OperationObject): void {
  const merged = <T extends { content?: ContentObject } | ReferenceObject>(
    own: T | undefined,
    other: T | undefined,
  ): T | undefined => {
    if (!own || !other || '$ref' in own || '$ref' in other || !other.content) return own ?? other;
    return { ...own, content: { ...other.content, ...own.content } };
  };
  to.requestBody = merged(to.requestBody, from.requestBody);
  for (const [status, response] of Object.entries(from.responses))
    to.responses[status] = merged(to.responses[status], response);
}
