import { quote } from '../../edm/index.js';
import type { Scanner } from '../scanner/scanner.js';

const WORD = /[^\s;)]*/y;
const REST = /[^]*/y;
const INT64_MAX = 2n ** 63n - 1n;

/** skip, top = 1*DIGIT */
export function parseRowCount(scanner: Scanner, label: string): number {
  return parseScalar(scanner, `a whole number from 0 to ${String(INT64_MAX)} for ${label}`, readNatural);
}

/** index = [ "-" ] 1*DIGIT */
export function parseIndex(scanner: Scanner): number {
  return parseScalar(scanner, 'a whole number for $index', (text) => {
    if (!text.startsWith('-')) return readNatural(text);
    const distance = readNatural(text.slice(1));
    return distance ? -distance : distance;
  });
}

/** levels = oneToNine *DIGIT / "max" */
export function parseLevels(scanner: Scanner): number | 'max' {
  return parseScalar(scanner, "a whole number from 1 or 'max' for $levels", (text) => {
    if (text.toLowerCase() === 'max') return 'max';
    return text.startsWith('0') ? undefined : readNatural(text);
  });
}

/** inlinecount = boolean */
export function parseBoolean(scanner: Scanner): boolean {
  return parseSwitch(scanner, '$count', 'true', 'false');
}

/** `$inlinecount` of OData 2 and 3. */
export function parseInlineCount(scanner: Scanner): boolean {
  return parseSwitch(scanner, '$inlinecount', 'allpages', 'none');
}

/** schemaversion = STAR / 1*unreserved */
export function parseSchemaVersion(scanner: Scanner): string {
  return parseScalar(scanner, "a version or '*' for $schemaversion", (text) =>
    /^(?:\*|[\w.~-]+)$/.test(text) ? text : undefined,
  );
}

/** format = "atom" / "json" / "xml" / 1*pchar "/" 1*pchar. Which formats exist is for content negotiation to say. */
export function parseFormat(scanner: Scanner): string {
  // The space in `application/atom xml` was sent as an unescaped plus.
  return parseOpaque(scanner)
    .trimEnd()
    .replace(/^([\w.-]+\/[\w.-]+) (?=\w)/, '$1+');
}

/** skiptoken, deltatoken, id = 1*qchar-no-AMP */
export function parseOpaque(scanner: Scanner): string {
  return scanner.match(REST) ?? '';
}

function parseSwitch(scanner: Scanner, label: string, on: string, off: string): boolean {
  return parseScalar(scanner, `'${on}' or '${off}' for ${label}`, (text) => {
    const word = text.toLowerCase();
    return word === on || word === off ? word === on : undefined;
  });
}

function parseScalar<T>(scanner: Scanner, what: string, read: (text: string) => T | undefined): T {
  const { position } = scanner;
  const text = scanner.match(WORD) ?? '';
  const value = read(text);
  if (value !== undefined) return value;
  const found = quote(text || scanner.peek());
  throw scanner.error('InvalidQueryOption', `Expected ${what} but found ${found}`, position);
}

/** Clients send the largest Int64 to mean "all", and no collection comes near the largest exact number. */
function readNatural(text: string): number | undefined {
  if (!/^\d+$/.test(text)) return undefined;
  const value = Number(text);
  if (Number.isSafeInteger(value)) return value;
  return value < 1e19 && BigInt(text) <= INT64_MAX ? Number.MAX_SAFE_INTEGER : undefined;
}
