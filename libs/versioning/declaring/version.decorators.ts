import { addDeclaration, type ApiVersionEntry, type Declaration } from './declaration.js';

type Decorator = ClassDecorator & MethodDecorator;
type Some<T> = [T, ...T[]];

/** Versions, optionally followed by `{ deprecated: true }` for all of them. */
type VersionArguments = Some<string> | [...Some<string>, { deprecated?: boolean }];

/** The controller or handler serves exactly these versions. Stacked decorators add up. */
export function ApiVersion(...versions: VersionArguments): Decorator {
  return declaring({ versions: toEntries(versions) });
}

/** The handler serves only these of its API's versions, and beats a handler that merely inherits them. */
export function MapToApiVersion(...versions: Some<string>): MethodDecorator {
  return declaring({ mapTo: versions });
}

/** The controller or handler serves every version of the app, and requests that name none. */
export function ApiVersionNeutral(): Decorator {
  return declaring({ neutral: true });
}

/** Reports versions of this API that another deployment serves. */
export function AdvertiseApiVersions(...versions: VersionArguments): Decorator {
  return declaring({ advertises: toEntries(versions) });
}

/** Turns on the reporting headers for this controller or handler. */
export function ReportApiVersions(): Decorator {
  return declaring({ report: true });
}

/** Controllers of one name are one API, and report their versions together. */
export function ControllerName(name: string): ClassDecorator {
  return declaring({ name });
}

/** The request bodies that the handler takes, such as `application/json` or `image/*`. Others get 415. */
export function Consumes(...mediaTypes: Some<string>): Decorator {
  return declaring({ consumes: mediaTypes });
}

/** The media types in which the handler answers. A request that accepts none of them gets 406. */
export function Produces(...mediaTypes: Some<string>): Decorator {
  return declaring({ produces: mediaTypes });
}

function declaring(declaration: Declaration): Decorator {
  return (target: object, _member?: string | symbol, descriptor?: PropertyDescriptor) => {
    addDeclaration((descriptor?.value as object | undefined) ?? target, declaration);
  };
}

function toEntries(values: readonly (string | { deprecated?: boolean })[]): ApiVersionEntry[] {
  const options = values.find((value) => typeof value === 'object');
  return values.filter((value) => typeof value !== 'object').map((version) => ({ ...options, version }));
}
