import { type Contract, CONTRACT_FORMAT } from './contract.js';

const WIDTH = 110;

/** JSON with a line for each property and request, so that a review shows just what has changed. */
export function writeContract(contract: Contract): string {
  return `${write(JSON.parse(JSON.stringify(contract)), '')}\n`;
}

function write(value: unknown, indent: string): string {
  const flat = JSON.stringify(value);
  if (typeof value !== 'object' || value === null || indent.length + flat.length <= WIDTH) return flat;
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([name, member]) => inner + (isList ? '' : `${JSON.stringify(name)}: `) + write(member, inner),
  );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isTexts = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

const MEMBERS: Record<Exclude<keyof Contract, 'format'>, (value: unknown) => boolean> = {
  service: (value) => typeof value === 'string',
  routePrefix: (value) => typeof value === 'string',
  protocol: (value) => value === undefined || value === 'v3' || value === 'v2',
  apiVersion: (value) => value === null || typeof value === 'string',
  released: (value) => typeof value === 'boolean',
  assumed: (value) => value === undefined || value === true,
  routing: (value) => value === undefined || isTexts(value),
  csdl: (value) => isObject(value) && '$Version' in value,
  classes: (value) => isObject(value) && Object.values(value).every(isObject),
  requests: (value) =>
    Array.isArray(value) &&
    value.every(
      (one) => isObject(one) && isTexts(one.options) && isTexts(one.requests) && isObject(one.limits),
    ),
};

/** `source` names the file in messages. */
export function readContract(text: string, source: string): Contract {
  const damaged = (why: string): Error =>
    new Error(`${source} is no contract snapshot: ${why}. Restore it, or move it out of this folder.`);
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw damaged((error as Error).message);
  }
  if (!isObject(json) || typeof json.format !== 'number') throw damaged("it has no 'format'");
  if (json.format !== CONTRACT_FORMAT)
    throw new Error(`${source} has the format ${json.format}, which needs a later release of this package.`);
  const [wrong] = Object.entries(MEMBERS).find(([name, fits]) => !fits(json[name])) ?? [];
  if (wrong) throw damaged(`its '${wrong}' is missing or malformed`);
  return json as unknown as Contract;
}
