import { Controller, Req } from '@nestjs/common';
import { ODataError, writeCsdlXml } from '../../edm/index.js';
import {
  contentTypeOf,
  type Format,
  JSON_TYPE,
  negotiate,
  writeServiceDocument,
  XML_TYPE,
} from '../../formats/index.js';
import { type HttpRequest, markAsSourceController } from '../../versioning/index.js';
import { asHttpError } from '../http/http-errors.js';
import { ODataResult } from '../http/odata-result.js';
import { parametersOf, parseOptions, refuseOptions } from '../http/query-text.js';
import { formatHeadersOf, originOf } from '../http/request-url.js';
import { type Destination, destinationOf } from '../service/odata-candidate.js';
import type { View } from '../service/view.js';
import { restrictionsOf } from './capabilities.js';

/** `$metadata` and the service document, for every service and version. The app's global guards apply. */
@Controller()
export class MetadataController {
  private readonly documents = new WeakMap<View, Partial<Record<Format['version'], string>>>();

  serviceDocument(@Req() request: HttpRequest): ODataResult {
    return describe(request, ({ view, location }, format) => {
      const chosen = negotiate([JSON_TYPE], formatHeadersOf(request), format);
      return [chosen, writeServiceDocument(view.model, originOf(request) + location.rootPath, chosen)];
    });
  }

  metadata(@Req() request: HttpRequest): ODataResult {
    return describe(request, ({ view }, format) => {
      const chosen = negotiateCsdl(request, format);
      const known = this.documents.get(view) ?? {};
      this.documents.set(view, known);
      const odataVersion = chosen.version;
      return [
        chosen,
        (known[odataVersion] ??= writeCsdlXml(view.model, {
          odataVersion,
          restrictions: (set) => restrictionsOf(view, set),
        })),
      ];
    });
  }
}
markAsSourceController(MetadataController, undefined);

function describe(
  request: HttpRequest,
  write: (destination: Destination, format?: string) => [Format, string],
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

/** XML whenever the client takes it at all, since Excel ranks JSON higher for every request and cannot read this in it. */
function negotiateCsdl(request: HttpRequest, format: string | undefined): Format {
  const headers = formatHeadersOf(request);
  try {
    return negotiate([XML_TYPE], headers, format);
  } catch (error) {
    if (!accepts(JSON_TYPE, headers, format)) throw error;
    throw new ODataError('NotImplemented', '$metadata is not available in JSON. Accept application/xml.');
  }
}

function accepts(mediaType: string, headers: HttpRequest['headers'], format: string | undefined): boolean {
  try {
    return negotiate([mediaType], headers, format).mediaType === mediaType;
  } catch {
    return false;
  }
}
