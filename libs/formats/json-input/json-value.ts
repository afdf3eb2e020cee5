/** A number as it was written, since a JavaScript number would round an Int64 or a long decimal. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

/** A map, so that no name means anything to JavaScript. */
export type JsonObject = ReadonlyMap<string, Json>;

export type Json = null | boolean | string | JsonNumber | readonly Json[] | JsonObject;

export function isJsonObject(json: Json | undefined): json is JsonObject {
  return json instanceof Map;
}

export function isJsonArray(json: Json | undefined): json is readonly Json[] {
  return Array.isArray(json);
}

export function stringifyJson(json: Json): string {
  if (json instanceof JsonNumber) return json.text;
  if (isJsonArray(json)) return `[${json.map(stringifyJson).join()}]`;
  if (!isJsonObject(json)) return JSON.stringify(json);
  return `{${[...json].map(([name, value]) => `${JSON.stringify(name)}:${stringifyJson(value)}`).join()}}`;
}
