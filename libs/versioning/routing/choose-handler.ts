import Negotiator from 'negotiator';
import { ApiException } from '../errors/api-exception.js';
import { covers, parseMediaRanges } from '../reading/media-types.js';
import type { RequestTypes } from '../reading/request-types.js';
import { isSound, type Offer } from './resource.js';
import { nameOf } from './route-checks.js';
import type { Candidate, HttpRequest } from './route-source.js';
import { methodFit, type RouteTable } from './route-table.js';

export type HandlerChoice =
  | { readonly offer: Offer; readonly mediaType: string | undefined; readonly error?: undefined }
  | { readonly error: ApiException };

/** Chooses among the handlers of one path and version: by method, path, body, `Accept` and mapping. */
export function chooseHandler(
  offers: readonly Offer[],
  request: HttpRequest,
  types: RequestTypes,
  table: RouteTable,
): HandlerChoice {
  const fit = ({ candidate }: Offer): number => methodFit(methodOf(candidate), request.method);
  const forMethod = offers.filter((offer) => fit(offer) > 0 || !isSound(offer));
  if (forMethod.length === 0) {
    const message = `${request.method} is not allowed here. Use one of: ${allowedMethods(offers)}.`;
    return { error: new ApiException({ status: 405, code: 'MethodNotAllowed', message }) };
  }

  const [only, other] = forMethod;
  const { consumes, produces } = only?.candidate.endpoint ?? {};
  if (only && !other && !consumes && !produces) return { offer: only, mediaType: undefined };

  const closest = closestPaths(forMethod, table);
  const readable = closest.filter((offer) => bodyFit(offer, types) > 0);
  if (readable.length === 0) {
    const message = `The body's media type is not supported. Send one of: ${listOf(closest, 'consumes')}.`;
    return { error: new ApiException({ status: 415, code: 'UnsupportedMediaType', message }) };
  }

  const accept = negotiate(readable, types);
  const [offer] = best(readable.filter(accept.allows), [
    (one) => Number(isSound(one)),
    (one) => Number(one.candidate.endpoint.mapping !== 'implicit'),
    fit,
    (one) => Number(one.plain?.route.hosts !== undefined),
    (one) => bodyFit(one, types),
    accept.score,
  ]).sort((a, b) => nameOf(a.candidate.endpoint).localeCompare(nameOf(b.candidate.endpoint), 'en'));
  if (offer) return { offer, mediaType: accept.mediaType(offer) };
  const message = `No media type in Accept is available. Accept one of: ${listOf(readable, 'produces')}.`;
  return { error: new ApiException({ status: 406, code: 'NotAcceptable', message }) };
}

function methodOf({ tunnelledBy, endpoint }: Candidate): string {
  return tunnelledBy ?? endpoint.httpMethod;
}

export function allowedMethods(offers: readonly Offer[]): string {
  const methods = offers.flatMap(({ candidate }) => [
    methodOf(candidate),
    ...(candidate.describes ? ['OPTIONS'] : []),
  ]);
  return [...new Set(methods)].sort().join(', ');
}

function closestPaths(offers: readonly Offer[], table: RouteTable): readonly Offer[] {
  const pattern = offers.find((offer) => offer.plain)?.plain?.pattern;
  const sourced = best(
    offers.filter((offer) => offer.source),
    [({ candidate }) => candidate.specificity],
  );
  if (!pattern) return sourced;
  const plain = offers.filter((offer) => offer.plain?.pattern.compare(pattern) === 0);
  const sound = sourced.filter(isSound);
  const onSameRoute = ({ candidate }: Offer): boolean =>
    table
      .mountsOf(candidate.endpoint)
      .some(({ patterns }) => patterns.some((one) => one.shape === pattern.shape));
  if (sound.some(onSameRoute)) return [...plain, ...sound];
  return pattern.isLiteral || sound.length === 0 ? plain : sound;
}

/** 0 if the handler does not take the request's body, and the higher the more exactly it names its type. */
function bodyFit(offer: Offer, { body, plainBody }: RequestTypes): number {
  const { consumes } = offer.candidate.endpoint;
  if (!consumes || !isSound(offer)) return 2;
  if (body === undefined) return 1;
  const names = (type: string | undefined): boolean => consumes.some((one) => one.toLowerCase() === type);
  if (names(body)) return 5;
  if (plainBody !== '*/*' && names(plainBody)) return 4;
  return consumes.some((range) => covers(range, body)) ? 3 : 0;
}

interface Negotiation {
  readonly mediaType: (offer: Offer) => string | undefined;
  readonly allows: (offer: Offer) => boolean;
  readonly score: (offer: Offer) => number;
}

const NOTHING_TO_NEGOTIATE: Negotiation = { mediaType: () => undefined, allows: () => true, score: () => 0 };

function negotiate(offers: readonly Offer[], { accept, plainAccept }: RequestTypes): Negotiation {
  const producedBy = (offer: Offer): readonly string[] | undefined =>
    isSound(offer) ? offer.candidate.endpoint.produces : undefined;
  const produced = offers.flatMap((offer) => producedBy(offer) ?? []);
  if (produced.length === 0) return NOTHING_TO_NEGOTIATE;
  const accepted = plainAccept === accept ? accept : [accept, plainAccept].join();
  // Parameters, such as the version, would keep an entry from matching.
  const ranges = parseMediaRanges(accepted).map(({ type, weight }) => `${type};q=${weight}`);
  const negotiator = new Negotiator({ headers: { accept: ranges.join() || '*/*' } });
  const preferred = negotiator.mediaTypes(produced);
  const favourite = negotiator.mediaType() ?? '*/*';
  const mediaType = (offer: Offer): string | undefined =>
    preferred.find((type) => producedBy(offer)?.includes(type));
  return {
    mediaType,
    allows: (offer) => !producedBy(offer) || mediaType(offer) !== undefined,
    // A handler that names no media types comes second to one that has just what the client wants most.
    score(offer) {
      const type = mediaType(offer);
      if (type === undefined) return 0;
      return favourite !== '*/*' && covers(favourite, type) ? 1 : -1 - preferred.indexOf(type);
    },
  };
}

/** Keeps the offers with the highest first score, of those the ones with the highest second, and so on. */
function best(offers: Offer[], scores: readonly ((offer: Offer) => number)[]): Offer[] {
  return scores.reduce((left, score) => {
    if (left.length < 2) return left;
    const top = Math.max(...left.map(score));
    return left.filter((offer) => score(offer) === top);
  }, offers);
}

function listOf(offers: readonly Offer[], list: 'consumes' | 'produces'): string {
  return [...new Set(offers.flatMap(({ candidate }) => candidate.endpoint[list] ?? []))].join(', ');
}
