import { type INestApplication, Logger } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { ApiVersionId } from '../api-version/index.js';
import type { Endpoint, Standing } from '../versioning/index.js';
import { groupOf } from './api-group.decorator.js';
import { AppRoutes } from './app-routes.js';
import { assembleDocument, type Part } from './assemble-document.js';
import type { Draft } from './operations/draft.js';
import { draftsOf } from './operations/version-drafts.js';
import { extensionsOf, noticeOf } from './operations/version-parameters.js';
import { checkDocumentOptions, refuseOptionsIn, type VersionedDocumentOptions } from './options.js';
import { ConventionTable } from './query-options/conventions.js';
import { SchemaRegistry } from './schemas/schema-registry.js';

/** What `DocumentBuilder` builds, or a function that builds it for each version. */
export type DocumentConfig =
  Omit<OpenAPIObject, 'paths'> | ((apiVersion: ApiVersionId | undefined) => Omit<OpenAPIObject, 'paths'>);

/** The OpenAPI document of one API version, or of one group in it. */
export interface VersionedDocument extends Standing {
  /** The group name. */
  readonly name: string;
  /** Absent in an app that has no versions. */
  readonly apiVersion: ApiVersionId | undefined;
  readonly document: OpenAPIObject;
}

const UNVERSIONED = 'default';

/** One OpenAPI document for each API version, ascending, and after those one for each `@ApiGroup()`. */
export function createVersionedDocuments(
  app: INestApplication,
  config: DocumentConfig,
  options: VersionedDocumentOptions = {},
): VersionedDocument[] {
  checkDocumentOptions(options);
  const routes = new AppRoutes(app);
  const { versions, controllers, describer } = routes.router;
  const conventions = new ConventionTable(controllers.map(({ type }) => type));
  options.queryOptions?.(conventions);
  const roots = routes.serviceRoots(options);
  const warnings = new Set<string>();
  const named = versionNames(versions, options);
  const groups = new Map<string, Part[]>([...named.values()].map((name) => [name, []]));

  let schemas: SchemaRegistry | undefined;
  for (const [version, versionName] of named) {
    const own = typeof config === 'function' ? config(version) : config;
    refuseOptionsIn(own);
    schemas ??= new SchemaRegistry(own.openapi);
    const drafting = {
      routes,
      version,
      options,
      conventions,
      schemas,
      warn: (text: string) => void warnings.add(text),
    };
    const { drafts, scan } = draftsOf(drafting, own, roots);
    const nameOf = ({ controller }: Draft): string => {
      const group = groupOf(controller);
      return group === undefined ? versionName : (options.formatGroupName?.(group, versionName) ?? group);
    };
    for (const name of new Set([versionName, ...drafts.map(nameOf)]))
      groups.set(name, [
        ...(groups.get(name) ?? []),
        { version, scan, drafts: drafts.filter((one) => nameOf(one) === name) },
      ]);
  }
  for (const warning of warnings) new Logger('OpenAPI').warn(warning);

  const standingOf = (version: ApiVersionId | undefined, endpoint?: Endpoint): Standing =>
    version ? describer.standing(version, endpoint) : { deprecated: false };
  return [...groups].map(([name, parts]) => {
    const { version } = parts.at(-1) as Part;
    const { document, placed } = assembleDocument(name, parts, schemas as SchemaRegistry);
    for (const { draft, path, operation } of placed) {
      const { apiVersion, method, controller, methodName, endpoint } = draft;
      const standing = standingOf(
        endpoint && endpoint.mapping !== 'neutral' ? apiVersion : undefined,
        endpoint,
      );
      for (const convention of options.conventions ?? [])
        convention({
          ...standing,
          groupName: name,
          apiVersion,
          method,
          path,
          controller,
          methodName,
          operation,
        });
    }
    const standing = standingOf(version);
    return {
      ...standing,
      name,
      apiVersion: version,
      document: { ...document, info: infoOf(document, version, standing) },
    };
  });
}

function versionNames(
  versions: readonly ApiVersionId[],
  { groupNameFormat }: VersionedDocumentOptions,
): Map<ApiVersionId | undefined, string> {
  const names = new Map<ApiVersionId | undefined, string>();
  for (const version of versions) {
    const name = version.format(groupNameFormat || undefined);
    if (name === '' || [...names.values()].includes(name))
      throw new Error(
        `The groupNameFormat '${groupNameFormat ?? ''}' gives ${version.toString()} the name '${name}', which does not tell it from the others. Use one like 'v'VVV.`,
      );
    names.set(version, name);
  }
  return versions.length > 0 ? names : names.set(undefined, UNVERSIONED);
}

function infoOf(
  { info }: OpenAPIObject,
  version: ApiVersionId | undefined,
  standing: Standing,
): OpenAPIObject['info'] {
  const description = [info.description, noticeOf(standing)].filter(Boolean).join('\n\n');
  return JSON.parse(
    JSON.stringify({
      ...info,
      version: version?.toString() ?? info.version,
      description,
      ...extensionsOf(standing),
    }),
  ) as OpenAPIObject['info'];
}
