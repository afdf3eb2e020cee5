import type { OpenAPIObject, OperationObject, ParameterObject } from '@nestjs/swagger';
import { ApiVersionId } from '../api-version/index.js';
import { type Draft, placeholdersIn, shapeOf } from './operations/draft.js';
import type { Scan } from './scan.js';
import { closureOf, namesIn, type Schema } from './schemas/references.js';
import { SchemaRegistry } from './schemas/schema-registry.js';

/** The operations that one version gives to a document. */
export interface Part {
  readonly version: ApiVersionId | undefined;
  readonly drafts: readonly Draft[];
  readonly scan: Scan;
}

/** Puts operations into a document, with the schemas that they need and no others. */
export function assembleDocument(
  name: string,
  parts: readonly Part[],
  registry: SchemaRegistry,
): { document: OpenAPIObject; placed: Placed[] } {
  const drafts = distinct(
    name,
    parts.flatMap((part) => part.drafts),
  );
  const base = (parts.at(-1) as Part).scan.document;
  const operations = drafts.map(({ operation, parameters }) => ({ ...operation, parameters }));
  const ofApp = Object.assign({}, ...parts.map((part) => appSchemasFor(part, operations))) as Record<
    string,
    Schema
  >;
  const { json, schemas } = registry.resolve(operations, Object.keys(ofApp));

  const paths: Record<string, Record<string, OperationObject>> = {};
  const spellings = new Map<string, string>();
  const ids = new Set<string>();
  const placed = drafts.map((draft, i): Placed => {
    const operation = json[i] as OperationObject;
    const path = spellings.get(shapeOf(draft.path)) ?? draft.path;
    spellings.set(shapeOf(path), path);
    renamePathParameters(operation, draft.path, path);
    operation.operationId &&= unique(operation.operationId, ids);
    (paths[path] ??= {})[draft.method] = operation;
    return { draft, path, operation };
  });
  const components = { ...base.components, schemas: { ...ofApp, ...schemas } };
  return { document: { ...base, paths, components }, placed };
}

export interface Placed {
  readonly draft: Draft;
  readonly path: string;
  readonly operation: OperationObject;
}

/** Versions share a document only under one `@ApiGroup()`. */
function distinct(name: string, drafts: readonly Draft[]): Draft[] {
  const byPlace = new Map<string, Draft>();
  for (const draft of drafts) {
    const place = `${draft.method.toUpperCase()} ${shapeOf(draft.path)}`;
    const other = byPlace.get(place);
    const isVersioned = draft.endpoint !== undefined && draft.endpoint.mapping !== 'neutral';
    if (other && isVersioned && other.apiVersion !== draft.apiVersion) {
      throw new Error(
        `The document '${name}' would have ${draft.method.toUpperCase()} ${draft.path} in both ${String(other.apiVersion)} and ${String(draft.apiVersion)}. ` +
          "Give 'formatGroupName', so that a group has a document for each version.",
      );
    }
    byPlace.set(place, draft);
  }
  return [...byPlace.values()];
}

/** The app's own schemas, less those that only operations outside this document need, or that the model has replaced. */
function appSchemasFor({ scan }: Part, operations: readonly object[]): Record<string, Schema> {
  const all = scan.document.components?.schemas ?? {};
  const reach = (names: string[]): Set<string> => closureOf(names, (name) => namesIn(all[name]));
  const ofOperations = reach(namesIn([...scan.found.values()]));
  const extra = Object.keys(all).filter((name) => !ofOperations.has(name));
  const rest = { ...scan.document, components: { ...scan.document.components, schemas: undefined } };
  const needed = reach([...namesIn([operations, rest]), ...extra]);
  return Object.fromEntries(Object.entries(all).filter(([name]) => needed.has(name)));
}

/** OpenAPI takes two paths that differ only in the names of their parameters for one. */
function renamePathParameters({ parameters = [] }: OperationObject, own: string, shared: string): void {
  const [from, to] = [placeholdersIn(own), placeholdersIn(shared)];
  for (const parameter of parameters as ParameterObject[])
    if (parameter.in === 'path') parameter.name = to[from.indexOf(parameter.name)] ?? parameter.name;
}

function unique(wanted: string, used: Set<string>): string {
  let id = wanted;
  for (let n = 2; used.has(id); n++) id = `${wanted}_${n}`;
  used.add(id);
  return id;
}
