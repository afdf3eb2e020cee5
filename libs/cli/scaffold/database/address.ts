import { statSync } from 'node:fs';
import type { Dialect } from './catalog.js';

export interface Address {
  readonly dialect: Dialect;
  /** The URL, or the path of a SQLite file. */
  readonly location: string;
  /** A SQLite file that was named as `sqlite:…` or `file:…`. */
  readonly hasPrefix?: boolean;
  /** A server's URL with a query. */
  readonly hasOptions?: boolean;
  /** Each spelling of the password. */
  readonly secrets: readonly string[];
}

export const SQLITE_PREFIX = /^(sqlite|file):(\/\/)?/;

const SCHEMES = new Map<string, Dialect>([
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['mariadb', 'mariadb'],
  ['mysql', 'mariadb'],
]);

const FORMS =
  'Give postgres://user:password@host/database, mariadb://user:password@host/database or the path of a SQLite file.';

/** No message repeats the text, unless it is plainly a path: a URL that is wrong still holds its password. */
export function addressOf(text: string): Address {
  const [, scheme] = /^([a-z][a-z\d+]*):\/\//i.exec(text) ?? [];
  if (scheme === undefined || SQLITE_PREFIX.test(text)) return fileAddress(text);
  const dialect = SCHEMES.get(scheme);
  if (!dialect) throw new Error(`A URL that starts with ${scheme}:// is not supported. ${FORMS}`);

  const url = URL.canParse(text) ? new URL(text) : undefined;
  const password = url && decoded(url.password);
  // An @ after the host means that a / or ? in the password has ended the host early.
  if (!url || password === undefined || text.includes('#') || (url.pathname + url.search).includes('@')) {
    throw new Error(`The URL is not valid. ${FORMS} Percent-encode any / ? # % or @ in the password.`);
  }
  if (url.pathname.length <= 1) throw new Error(`The URL names no database. ${FORMS}`);
  const secrets = [url.password, password, ...url.searchParams.getAll('password')].filter(Boolean);
  return { dialect, location: text, hasOptions: url.search !== '', secrets };
}

function fileAddress(text: string): Address {
  const location = text.replace(SQLITE_PREFIX, '');
  if (isFile(location)) return { dialect: 'sqlite', location, hasPrefix: location !== text, secrets: [] };
  const isPath = /^([a-z]:\\)?[^:@=]+$/i.test(location);
  throw new Error(
    `${isPath ? `There is no file '${location}'` : 'That is neither a URL nor a file'}. ${FORMS}`,
  );
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

export function withoutSecrets(text: string, { secrets }: Address): string {
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
}
