import type { Protocol } from '../../edm/index.js';
import type { Payload, Preference } from '../../formats/index.js';
import { type Reply, responseOf } from '../../versioning/index.js';
import { httpCodeOf } from '../explorer/nest-metadata.js';
import type { Exchange } from '../pipeline/exchange.js';
import { contentHeaders } from '../pipeline/read-reply.js';

/** All that the answer to a write is made from. */
export interface WriteOutcome {
  readonly protocol: Protocol;
  readonly isCreated: boolean;
  /** The status that the handler chose. */
  readonly ownStatus: number | undefined;
  readonly preference: Preference<'minimal' | 'representation'> | undefined;
  readonly payload: Payload | undefined;
  /** The other preferences that the payload honours. */
  readonly applied: readonly string[];
  readonly etag: string | undefined;
  /** The absolute id of the entity that was written, and its URL in this API version. */
  readonly urls: { readonly id: string; readonly location: string } | undefined;
}

export function writeReply({
  protocol,
  isCreated,
  ownStatus,
  preference,
  payload,
  applied,
  etag,
  urls,
}: WriteOutcome): Reply {
  const isMinimal = preference?.value === 'minimal';
  const usual = payload ? (isCreated ? 201 : 200) : 204;
  // 200 and 201 promise the content that the client has asked to go without.
  const status = isMinimal && (ownStatus === 200 || ownStatus === 201) ? usual : (ownStatus ?? usual);
  const content = status === 204 ? undefined : payload;
  const honoured = [
    ...(preference && isMinimal === !content ? [preference.applied] : []),
    ...(content ? applied : []),
  ];
  const headers = {
    ...(content && contentHeaders(content.contentType)),
    ...(urls && protocol === 'v3' && status === 204 && { DataServiceId: urls.id }),
    ...(urls &&
      isCreated && {
        Location: urls.location,
        [protocol === 'v4' ? 'OData-EntityId' : 'DataServiceId']: urls.id,
      }),
    ...(etag !== undefined && { ETag: etag }),
    ...(honoured.length > 0 && { 'Preference-Applied': honoured.join(', ') }),
  };
  return { status, headers, body: content?.body };
}

/** Calls the handler, and tells the status that it has chosen with `@HttpCode()` or through the response. */
export async function withOwnStatus(
  { args, handler }: Exchange,
  callHandler: () => Promise<unknown>,
): Promise<{ value: unknown; ownStatus: number | undefined }> {
  const response = responseOf(args[1]);
  const declared = httpCodeOf(handler.controller.type, handler.methodName);
  // Nest has set 200 or 201, and a handler that chose the same could not be told from one that chose nothing.
  const before = (response.statusCode = declared ?? 204);
  const value = await callHandler();
  return { value, ownStatus: response.statusCode === before ? declared : response.statusCode };
}
