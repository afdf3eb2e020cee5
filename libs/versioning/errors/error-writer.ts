import { Logger } from '@nestjs/common';
import type { ApiVersionId } from '../../api-version/index.js';
import type { Settings } from '../options/settings.js';
import { decisionOf } from '../routing/request-state.js';
import type { HttpRequest, Reply } from '../routing/route-source.js';
import { apiErrorIn, type ApiError } from './api-exception.js';
import { ERROR_FORMATS, errorInNestBody, type ErrorFormat } from './error-formats.js';

/** An error that is about to be written. */
export interface ErrorContext {
  readonly error: ApiError;
  readonly request: HttpRequest;
  readonly version: ApiVersionId | undefined;
}

type ChooseFormat = (context: ErrorContext) => ErrorFormat | undefined;

/** One format, the formats that hold from given versions on, or a function. `undefined` leaves the default. */
export type ErrorFormatOption = ErrorFormat | Readonly<Record<string, ErrorFormat>> | ChooseFormat;

/** Edits the body in place, or gives another. */
export type ErrorBodyHook = (body: Record<string, unknown>, context: ErrorContext) => unknown;

export class ErrorWriter {
  private readonly logger = new Logger('ApiVersioning');
  private readonly chooseFormat: ChooseFormat;
  private readonly dependsOnRequest: boolean;
  private readonly customize: ErrorBodyHook | undefined;

  constructor(settings: Settings) {
    this.chooseFormat = compileFormatOption(settings);
    this.dependsOnRequest = typeof settings.options.errorFormat === 'function';
    this.customize = settings.options.customizeErrorBody;
  }

  /** The formats that errors can have in a version. */
  formatsIn(version: ApiVersionId | undefined, usual: ErrorFormat): ErrorFormat[] {
    if (this.dependsOnRequest) return Object.keys(ERROR_FORMATS) as ErrorFormat[];
    return [this.chooseFormat({ version } as ErrorContext) ?? usual];
  }

  /** The answer in place of a body that Nest is about to send, unless that body is to be left alone. */
  replace(body: unknown, status: number, request: HttpRequest): Reply | undefined {
    const decision = decisionOf(request);
    const error = apiErrorIn(body) ?? (decision?.source && errorInNestBody(body, status));
    if (!error) return undefined;
    const context = { error: { ...error, status }, request, version: decision?.version };
    const usual = decision?.source ? 'errorObject' : 'problemDetails';
    try {
      return write(context, checkFormat(this.chooseFormat(context) ?? usual), this.customize);
    } catch (fault) {
      // The exception filters have already run, so nothing else would answer.
      this.logger.error(fault);
      return write(context, usual, undefined);
    }
  }
}

function write(context: ErrorContext, name: ErrorFormat, customize: ErrorBodyHook | undefined): Reply {
  const own =
    name === 'errorObject' ? decisionOf(context.request)?.source?.errorObject?.(context.request) : undefined;
  const format = own ?? ERROR_FORMATS[name];
  const body = format.body(context.error);
  const replacement = customize?.(body, context);
  if (replacement instanceof Promise) {
    replacement.catch(() => undefined);
    throw new Error("'customizeErrorBody' gave a promise. Make it synchronous.");
  }
  return {
    status: context.error.status,
    headers: { 'Content-Type': format.contentType, 'Content-Language': 'en' },
    body: format.write?.(replacement ?? body) ?? JSON.stringify(replacement ?? body),
  };
}

function compileFormatOption(settings: Settings): ChooseFormat {
  const option = settings.options.errorFormat ?? {};
  if (typeof option === 'function') return option;
  if (typeof option === 'string') {
    const format = checkFormat(option);
    return () => format;
  }
  const steps = Object.entries(option)
    .map(([text, format]) => ({ since: settings.parse(text, "'errorFormat'"), format: checkFormat(format) }))
    .sort((a, b) => a.since.compare(b.since));
  return ({ version }) => steps.findLast(({ since }) => version?.atLeast(since))?.format;
}

function checkFormat(format: ErrorFormat): ErrorFormat {
  if (Object.hasOwn(ERROR_FORMATS, format)) return format;
  throw new Error(`'${format}' in 'errorFormat' is not a format. Use 'problemDetails' or 'errorObject'.`);
}
