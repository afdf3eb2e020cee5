/** Every error code, with its HTTP status. `docs/errors.md` describes each. */
const STATUS_BY_CODE = {
  InvalidSyntax: 400,
  InvalidKey: 400,
  InvalidPath: 400,
  InvalidParameter: 400,
  InvalidEntityId: 400,
  UnknownQueryOption: 400,
  InvalidQueryOption: 400,
  UnknownProperty: 400,
  UnknownType: 400,
  UnknownFunction: 400,
  TypeMismatch: 400,
  InvalidOperation: 400,
  InvalidSkipToken: 400,
  InvalidDeltaToken: 400,
  InvalidHeader: 400,
  InvalidBatch: 400,
  InvalidBody: 400,
  InvalidReference: 400,
  ConstraintViolated: 400,
  NotAllowed: 400,
  LimitExceeded: 400,
  OutsideOfSet: 403,
  WriteDenied: 403,
  ResourceNotFound: 404,
  EntityNotFound: 404,
  MethodNotAllowed: 405,
  NotAcceptable: 406,
  DuplicateKey: 409,
  StillReferenced: 409,
  WriteConflict: 409,
  DeltaLinkExpired: 410,
  PreconditionFailed: 412,
  PreconditionRequired: 428,
  PayloadTooLarge: 413,
  UriTooLong: 414,
  UnsupportedMediaType: 415,
  FailedDependency: 424,
  NotImplemented: 501,
  ChangeSetNotAtomic: 501,
} as const;

export type ODataErrorCode = keyof typeof STATUS_BY_CODE;

/** A place in the request's URL. */
export interface Place {
  /** A query option such as `$filter`, an alias such as `@p`, or `the path`. */
  readonly source: string;
  /** Counted from 0, in the percent-decoded text of the source. */
  readonly position: number;
}

/** One of several faults of a body. */
export interface ErrorDetail {
  readonly code: string;
  readonly message: string;
  /** The way to the property, in public names: `Lines/0/Quantity`. */
  readonly target?: string;
}

/** A fault of the request. Its message is sent to the caller, so it holds nothing of the server's. */
export class ODataError extends Error {
  override readonly name = 'ODataError';
  readonly status: number;

  constructor(
    readonly code: ODataErrorCode,
    message: string,
    readonly place?: Place,
    readonly details?: readonly ErrorDetail[],
  ) {
    super(message);
    this.status = STATUS_BY_CODE[code];
  }

  /** Words the message as cause, place and way out. `cause` has no full stop, `advice` has one. */
  static at(code: ODataErrorCode, place: Place, cause: string, advice?: string): ODataError {
    const message = `${cause} at position ${place.position} of ${place.source}.`;
    return new ODataError(code, advice ? `${message} ${advice}` : message, place);
  }
}
