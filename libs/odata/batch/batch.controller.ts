import { Controller, Req, Res } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { batchFormatsOf, preferredContinuation } from '../../formats/index.js';
import { type HttpRequest, responseOf, VersionedRouter } from '../../versioning/index.js';
import { readBytes } from '../bodies/index.js';
import { markAsOwnController } from '../explorer/stock-swagger.js';
import { asHttpError } from '../http/http-errors.js';
import { ODataResult } from '../http/odata-result.js';
import { parametersOf, parseOptions, refuseOptions, requireShortUrl } from '../http/query-text.js';
import { formatHeadersOf } from '../http/request-url.js';
import { Catalog } from '../service/catalog.js';
import { type Destination, destinationOf } from '../service/odata-candidate.js';
import type { ODataService } from '../service/odata-service.js';
import { enclosingBatchOf } from '../transactions/enclosing-batch.js';
import { BatchRun } from './batch-run.js';
import type { Outer } from './outer.js';
import { isBatchUrl, nestedBatch } from './part-url.js';

/** `$batch`, for every service and version. The app's global guards apply to it, and again to each part. */
@Controller()
export class BatchController {
  constructor(
    private readonly catalog: Catalog,
    private readonly router: VersionedRouter,
    private readonly adapterHost: HttpAdapterHost,
  ) {}

  batch(@Req() request: HttpRequest, @Res({ passthrough: true }) response: unknown): Promise<ODataResult> {
    const { view, location, endpoint } = destinationOf(request) as Destination;
    const service = this.catalog.services.find(({ own }) => own.batch === endpoint) as ODataService;
    const server = this.adapterHost.httpAdapter.getHttpServer() as Outer['server'];
    const outer = {
      request: request as Outer['request'],
      response: responseOf(response),
      view,
      location,
      service,
      server,
      router: this.router,
    };
    return serveBatch(outer).catch((error: unknown) => {
      throw asHttpError(error);
    });
  }
}
markAsOwnController(BatchController);

/** The way of a batch. All of it is read and checked before its first part runs. */
async function serveBatch(outer: Outer): Promise<ODataResult> {
  const { request, view } = outer;
  if (enclosingBatchOf(request)) throw nestedBatch();
  const options = parseOptions(parametersOf(request), view.limits);
  refuseOptions(options, 'does not apply to a batch');
  const contentType = request.headers['content-type'] ?? '';
  const { protocol } = view.model;
  const { sent, wanted } = batchFormatsOf(
    contentType,
    protocol,
    formatHeadersOf(request),
    options.format?.value,
  );

  const items = sent.read(await readBytes(request, view.limits.maxBodySize), contentType, view.limits);
  for (const { url } of items.flatMap(({ requests }) => requests)) {
    requireShortUrl(url.length, view.limits);
    if (isBatchUrl(outer, url)) throw nestedBatch();
  }

  const preference = preferredContinuation(request.headers);
  const outcomes = await new BatchRun(outer).run(items, preference?.value ?? sent.continuesOnError);

  return new ODataResult(() => {
    const written = wanted.write(outcomes);
    const headers = {
      'Content-Type': written.contentType,
      'X-Content-Type-Options': 'nosniff',
      ...(preference && { 'Preference-Applied': preference.applied }),
    };
    return { status: protocol === 'v4' ? 200 : 202, headers, body: written.body };
  });
}
