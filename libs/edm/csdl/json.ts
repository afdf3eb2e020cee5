/** A number that must keep all its digits, or other JSON that is already text. */
export class RawJson {
  /** `isLong` makes it a string under `IEEE754Compatible=true`. */
  constructor(
    readonly text: string,
    readonly isLong = false,
  ) {}
}

export type Member = readonly [string, Json | undefined];

/** Objects are maps, since their keys are the app's names. A member that is `undefined` is left out. */
export type Json = string | number | boolean | null | RawJson | Json[] | Map<string, Json | undefined>;

export function writeJson(value: Json, ieee754Compatible: boolean): string {
  const write = (inner: Json): string => writeJson(inner, ieee754Compatible);
  if (value instanceof RawJson) return value.isLong && ieee754Compatible ? `"${value.text}"` : value.text;
  if (Array.isArray(value)) return `[${value.map(write).join()}]`;
  if (!(value instanceof Map)) return JSON.stringify(value);
  const members = [...value].flatMap(([key, inner]) =>
    inner === undefined ? [] : `${JSON.stringify(key)}:${write(inner)}`,
  );
  return `{${members.join()}}`;
}
