import { descriptionOf, sqlSourceOf } from '../../bridges/index.js';
import {
  chooseFormat,
  preferredReturn,
  representationOf,
  shownAsPreferred,
  urlsOf,
  writeAnswer,
} from '../../formats/index.js';
import { etagOfAnswer, type Answer, type OperationSegment } from '../../query/index.js';
import { offerBody, readBody } from '../bodies/index.js';
import { ODataResult } from '../http/odata-result.js';
import { parametersOf, parseOptions, refuseOptions } from '../http/query-text.js';
import { formatHeadersOf } from '../http/request-url.js';
import type { Exchange } from '../pipeline/exchange.js';
import { linkBaseOf } from '../pipeline/links.js';
import { Lookup } from '../pipeline/lookup.js';
import { admit, answerFrom } from '../pipeline/read.js';
import { isWritten } from '../pipeline/written.js';
import type { Destination } from '../service/odata-candidate.js';
import type { Route } from '../service/view.js';
import { withOwnStatus, writeReply } from '../writing/write-reply.js';
import { unlessRefused } from '../writing/write-view.js';
import { idOfObject } from './entity-keys.js';
import { besideParameters } from './parameter-options.js';
import { prepareCall } from './prepare-call.js';

/** The way of an action from when Nest's guards have passed. Whatever can refuse it comes before the handler. */
export async function invokeAction(
  exchange: Exchange,
  { path = [], location }: Destination,
  route: Route,
  callHandler: () => Promise<unknown>,
): Promise<ODataResult> {
  const { request, view } = exchange;
  const call = path.at(-1) as OperationSegment;
  const { returns, name } = call.operation;

  // Bind and validate the query, and authorize.
  const { protocol } = view.model;
  const parameters = besideParameters(parametersOf(request), path);
  const options = parseOptions(parameters, view.limits, view.model);
  if (!returns) refuseOptions(options, 'does not apply to an action that has no result');
  const representation = { ...representationOf(path), isBare: !returns };
  const format = chooseFormat(representation, protocol, formatHeadersOf(request), options.format?.value);
  const shownAs = shownAsPreferred(format, request.headers);
  const links = linkBaseOf(exchange, location.rootPath, location.resourcePath, parameters);
  const preference = preferredReturn(request.headers, protocol);
  const resource = { handled: path, result: route.result, rest: [] };
  // A next link could not run the action again, so its result comes whole.
  const admitted = await admit(exchange, { resource, options, paged: false });

  // Read the body.
  offerBody(exchange, await readBody(exchange, path), path);

  const reply = await exchange.transactional(async () => {
    await prepareCall({ exchange, lookup: new Lookup(exchange), route, resource, options });

    // Nest's pipes, and the handler.
    const { value, ownStatus } = await withOwnStatus(exchange, callHandler);
    if (!returns && (descriptionOf(value) ?? sqlSourceOf(value)))
      throw new TypeError(`The action ${name} returned a query that has not run.`);
    const given = isWritten(value) ? value.subject.entity : value;

    // The action has run, so a result that this caller cannot be shown is no failure.
    const isShown = returns && (given ?? null) !== null && preference?.value !== 'minimal';
    const answer = isShown
      ? ((await answerFrom(admitted, given).catch(unlessRefused)) as Answer | undefined)
      : undefined;
    const { set, isCollection } = call.target;
    const isCreated = isWritten(value) && value.outcome === 'created';
    const id =
      isCreated && set?.kind === 'set' && !isCollection && idOfObject(set, given, `The handler of ${name}`);
    return writeReply({
      protocol,
      isCreated,
      ownStatus,
      preference,
      payload: answer && writeAnswer(answer, path, shownAs.format, links),
      applied: shownAs.applied,
      etag: answer && etagOfAnswer(answer),
      urls: id ? urlsOf(id, links) : undefined,
    });
  });
  return new ODataResult(() => reply);
}
