import { ApiException } from '../errors/api-exception.js';
import type { HttpRequest } from '../routing/route-source.js';

const HEADERS = ['x-http-method', 'x-http-method-override'];

/** MERGE is what PATCH was called before HTTP had it. */
const METHODS = new Map([
  ['MERGE', 'PATCH'],
  ['PATCH', 'PATCH'],
  ['PUT', 'PUT'],
  ['DELETE', 'DELETE'],
  ['POST', 'POST'],
]);

/** The method that a request stands for, if that is not the one it was sent with. */
export function overriddenMethod({ method, headers }: HttpRequest): string | ApiException | undefined {
  if (method === 'MERGE') return 'PATCH';
  if (method !== 'POST') return undefined;
  if (HEADERS.every((name) => headers[name] === undefined)) return undefined;
  const named = HEADERS.flatMap((name) => headers[name] ?? []);
  const [real, ...others] = new Set(named.map((name) => METHODS.get(name.trim().toUpperCase())));
  if (real && others.length === 0) return real === method ? undefined : real;
  const message = 'X-HTTP-Method must name one of PUT, PATCH, MERGE and DELETE.';
  return new ApiException({ status: 400, code: 'InvalidHeader', message });
}
