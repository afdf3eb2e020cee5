import { Controller, Req } from '@nestjs/common';
import { inexpressibleIn, writeCsdlJson, writeCsdlXml, writeEdmx } from '../../edm/index.js';
import {
  ATOM_SERVICE_TYPE,
  chooseFormat,
  contentTypeOf,
  isOld,
  JSON_TYPE,
  negotiateCsdl,
  writeOldServiceDocument,
  writeServiceDocument,
  XML_TYPE,
  type Format,
} from '../../formats/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import { markAsOwnController } from '../explorer/stock-swagger.js';
import { asHttpError } from '../http/http-errors.js';
import { ODataResult } from '../http/odata-result.js';
import { parametersOf, parseOptions, refuseOptions } from '../http/query-text.js';
import { formatHeadersOf, rootUrlOf } from '../http/request-url.js';
import { destinationOf, type Destination } from '../service/odata-candidate.js';
import type { ServiceView, View } from '../service/view.js';
import { csdlOptionsOf } from './capabilities.js';

/** `$metadata` and the service document, for every service and version. The app's global guards apply. */
@Controller()
export class MetadataController {
  private readonly documents = new WeakMap<View, Map<string, Buffer>>();

  serviceDocument(@Req() request: HttpRequest): ODataResult {
    return describe(request, ({ view, location }, format) => {
      const { model } = view;
      const chosen = chooseFormat(
        { mediaTypes: [JSON_TYPE], xmlType: ATOM_SERVICE_TYPE },
        model.protocol,
        formatHeadersOf(request),
        format,
      );
      const write = isOld(chosen) ? writeOldServiceDocument : writeServiceDocument;
      return [chosen, write(model, rootUrlOf(request, view, location.rootPath), chosen)];
    });
  }

  metadata(@Req() request: HttpRequest): ODataResult {
    return describe(request, ({ view }, format) => {
      const [{ protocol }, headers] = [view.model, formatHeadersOf(request)];
      // Old clients send here the `Accept` that they have for data.
      const chosen =
        protocol === 'v4'
          ? negotiateCsdl(headers, format)
          : chooseFormat({ mediaTypes: [XML_TYPE], isBare: true }, protocol, headers, format);
      const known = this.documents.get(view) ?? new Map<string, Buffer>();
      const variant = [chosen.mediaType, chosen.version, chosen.ieee754Compatible].join();
      const document = known.get(variant) ?? Buffer.from(writeCsdl(view, chosen));
      this.documents.set(view, known.set(variant, document));
      return [chosen, document];
    });
  }
}
markAsOwnController(MetadataController);

function describe(
  request: HttpRequest,
  write: (destination: Destination, format?: string) => [Format, string | Buffer],
): ODataResult {
  try {
    const destination = destinationOf(request) as Destination;
    if (destination.error) throw destination.error;
    const options = parseOptions(parametersOf(request), destination.view.limits, destination.view.model);
    refuseOptions(options, 'does not apply to this document');
    const [format, body] = write(destination, options.format?.value);
    return new ODataResult(() => ({ headers: { 'Content-Type': contentTypeOf(format) }, body }));
  } catch (error) {
    throw asHttpError(error);
  }
}

function writeCsdl(view: ServiceView, { mediaType, version, ieee754Compatible }: Format): string {
  if (version === '2.0' || version === '3.0')
    return writeEdmx(view.model, inexpressibleIn(view.model, 'v2') ? '3.0' : version);
  const options = csdlOptionsOf(view, version);
  return mediaType === JSON_TYPE
    ? writeCsdlJson(view.model, { ...options, ieee754Compatible })
    : writeCsdlXml(view.model, options);
}
