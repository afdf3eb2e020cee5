/** One entry of `Accept`, or a `Content-Type` (RFC 9110, sections 8.3.1 and 12.5.1). */
export interface MediaRange {
  /** `type/subtype`, as it was written. */
  readonly type: string;
  /** By lower-case name. */
  readonly parameters: ReadonlyMap<string, string>;
  readonly weight: number;
}

// The closing quote is optional, so that a missing one causes no backtracking.
const ENTRY = /(?:[^,"]|"(?:\\.|[^"\\])*"?)+/g;
const PART = /(?:[^;"]|"(?:\\.|[^"\\])*"?)+/g;
const MEDIA_TYPE = /^(?:\*\/\*|[\w!#$&^.+-]+\/(?:\*|[\w!#$&^.+-]+))$/;

export function isMediaType(text: string): boolean {
  return MEDIA_TYPE.test(text);
}

export function parseMediaRanges(header: string | undefined): MediaRange[] {
  return (header?.match(ENTRY) ?? []).map((entry) => {
    const [type = '', ...parts] = entry.match(PART) ?? [];
    const parameters = new Map(parts.map(parseParameter));
    const weight = Number.parseFloat(parameters.get('q') ?? '');
    return { type: type.trim(), parameters, weight: Number.isNaN(weight) ? 1 : weight };
  });
}

/** Whether `range`, which may end in `*`, covers `type`. */
export function covers(range: string, type: string): boolean {
  const [wanted, given] = [range.toLowerCase(), type.toLowerCase()];
  return (
    wanted === '*/*' || (wanted.endsWith('/*') ? given.startsWith(wanted.slice(0, -1)) : wanted === given)
  );
}

/** A type that holds the version's text stands for its suffix's type (RFC 6838, section 4.2.8), or else for any. */
export function withoutVersionedTypes(accept: string, versionText: string): string {
  return accept.replace(ENTRY, (entry) =>
    entry.replace(/^[^;]+/, (type) => {
      if (!type.includes(versionText)) return type;
      const suffix = /\+(\w+)\s*$/.exec(type)?.[1];
      return suffix ? `application/${suffix}` : '*/*';
    }),
  );
}

function parseParameter(part: string): [string, string] {
  const [name = '', ...rest] = part.split('=');
  const value = rest.join('=').trim();
  const quoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
  return [name.trim().toLowerCase(), quoted ? value.slice(1, -1).replace(/\\(.)/g, '$1') : value];
}
