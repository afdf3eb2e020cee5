import { ODataError } from '../../edm/index.js';
import { isOld, shownAsPreferred, writeAnswer, type Format, type LinkBase } from '../../formats/index.js';
import { etagOfAnswer, type Answer, type ItemShape, type Segment } from '../../query/index.js';
import type { Reply } from '../../versioning/index.js';
import { Preconditions } from '../http/preconditions.js';
import type { Exchange } from './exchange.js';
import { pagingHeaders } from './links.js';

/** Checks a read's conditions now, so that a failure passes the app's interceptors, and writes the reply later. */
export function replyToRead(
  exchange: Exchange,
  answer: Answer,
  path: readonly Segment[],
  negotiated: Format,
  links: LinkBase,
  honoured: readonly string[] = [],
): () => Reply {
  const { headers: sent, method } = exchange.request;
  const etag = etagOfAnswer(answer);
  const { shape, rows } = answer;
  // `If-Match` on a part of an entity is about that entity, whose ETag is not read here. `POST …/$query` has no 304.
  const isEntity =
    shape.extent === 'single' &&
    shape.type.kind === 'entity' &&
    shape.item.kind === 'object' &&
    rows.rows.length > 0;
  if (
    isEntity &&
    // The condition of a function is about what that is bound to.
    !path.some(({ kind }) => kind === 'operation') &&
    new Preconditions(sent).isNotModified(etag, showsOnlyItself(shape.item)) &&
    method !== 'POST'
  )
    return (): Reply => ({ status: 304, headers: etag === undefined ? {} : { ETag: etag } });

  return () => {
    const { format, applied } = shownAsPreferred(negotiated, sent);
    const payload = writeAnswer(withETag(answer, etag), path, format, links);
    if (!payload && isOld(format) && path.at(-1)?.kind === '$value')
      throw new ODataError('ResourceNotFound', 'The value is null, so it has no raw form.');
    if (!payload) return { status: 204, headers: {} };
    const headers = contentHeaders(payload.contentType);
    if (etag !== undefined) headers.ETag = etag;
    const preferences = [...Object.values(pagingHeaders(exchange, answer)), ...applied, ...honoured];
    if (preferences.length > 0) headers['Preference-Applied'] = preferences.join(', ');
    if (format.omits) headers.Vary = 'Prefer';
    return { headers, body: payload.body };
  };
}

/** So that it is not worked out again for the body. */
function withETag(answer: Answer, etag: string | undefined): Answer {
  const [row] = answer.rows.rows;
  return row && etag !== undefined ? { ...answer, rows: { rows: [{ ...row, etag }] } } : answer;
}

/** What one client has uploaded must not run in another's browser with the service's origin. */
const MAY_RUN_SCRIPTS = /html|xml|xsl|^multipart/i;

export function contentHeaders(contentType: string): Record<string, string> {
  return {
    'Content-Type': contentType,
    'X-Content-Type-Options': 'nosniff',
    ...(MAY_RUN_SCRIPTS.test(contentType) && { 'Content-Security-Policy': 'sandbox' }),
  };
}

/** An ETag says nothing of related entities, of computed values or of the bytes of a stream. */
function showsOnlyItself(item: ItemShape): boolean {
  if (item.kind !== 'object') return true;
  return (
    !item.streams?.some(({ bytes }) => bytes !== undefined) &&
    item.members.every(
      ({ property, content }) =>
        property?.kind === 'structural' &&
        (content.kind === 'nested' ? showsOnlyItself(content.nested.item) : showsOnlyItself(content)),
    )
  );
}
