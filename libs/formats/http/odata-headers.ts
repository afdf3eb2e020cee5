/** Undefined for a value that the header cannot have. */
type Read = (value: string) => string | undefined;

const matching =
  (pattern: RegExp): Read =>
  (value) =>
    pattern.exec(value)?.[1];
const isolation: Read = (value) => (value.toLowerCase() === 'snapshot' ? 'snapshot' : undefined);

/** The headers that OData defines, `Prefer` aside (ABNF, section 8). .NET clients add `;NetFx` to a version. */
const HEADERS = {
  asyncresult: matching(/^(\d{3})$/),
  'content-id': matching(/^([\w.~-]+)$/),
  isolation,
  'odata-isolation': isolation,
  'odata-entityid': matching(/^([!-~\x80-\xff]+)$/),
  'odata-error': matching(/^(\{"code":[ -~]*)$/),
  'odata-maxversion': matching(/^(\d+\.\d+)\s*(?:;.*)?$/),
  'odata-version': matching(/^(4\.0[1-9]?)\s*(?:;.*)?$/),
} satisfies Record<string, Read>;

/** In lower case. */
export type ODataHeader = keyof typeof HEADERS;

/** What the header says, or undefined if it is malformed. */
export function parseHeader(name: ODataHeader, value: string): string | undefined {
  return HEADERS[name](value.trim());
}
