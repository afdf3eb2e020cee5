import { unescape } from 'node:querystring';
import { ODataError } from '../../edm/index.js';
import { resolveEntityId } from '../../query/index.js';
import { parseQueryOptions, splitQuery } from '../../uri/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import { queryOf, rootUrlOf } from '../http/request-url.js';
import type { Location } from './odata-candidate.js';
import type { View } from './view.js';

const ENTITY = /^(?:\$|%24)entity(?:\/([^/$%][^/]*))?\/?$/;

/** Whether the path is `$entity`, with or without a cast. */
export function namesEntityById({ resourcePath }: Location): boolean {
  return ENTITY.test(resourcePath);
}

/** The path that `$entity?$id=…` stands for (Protocol 11.2.9), or why there is none. */
export function pathById(
  { rootPath, resourcePath }: Location,
  request: HttpRequest,
  view: View,
): string | ODataError {
  const { model, limits } = view;
  try {
    const given = splitQuery(queryOf(request)).filter(({ option }) => option === 'id');
    const { id } = parseQueryOptions(given, { maxDepth: limits.maxSyntaxDepth });
    if (!id) throw new ODataError('InvalidQueryOption', '$entity needs $id. Write $entity?$id=Products(1).');
    const { text } = resolveEntityId(
      id.value,
      { model, root: rootUrlOf(request, view, rootPath), path: '$entity' },
      '$id',
    );
    const cast = ENTITY.exec(resourcePath)?.[1];
    if (cast === undefined) return text;
    if (!model.types.has(unescape(cast)))
      throw new ODataError('InvalidPath', 'Only the qualified name of an entity type can follow $entity.');
    return text.endsWith(`/${cast}`) ? text : `${text.replace(/\/$/, '')}/${cast}`;
  } catch (error) {
    if (!(error instanceof ODataError)) throw error;
    // As for the id's own URL.
    return error.cause instanceof ODataError && error.cause.status === 404 ? error.cause : error;
  }
}
