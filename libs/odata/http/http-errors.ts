import { ODataError } from '../../edm/index.js';
import { ApiException } from '../../versioning/index.js';

/** The libs that know no Nest throw `ODataError`. The app's exception filters get it as an `HttpException`. */
export function asHttpError(error: unknown): Error {
  if (!(error instanceof ODataError)) return error as Error;
  const { status, code, message, place, details } = error;
  const target = place && /^[$@]/.test(place.source) ? place.source : details?.[0]?.target;
  return new ApiException({ status, code, message, target, details }, { cause: error });
}
