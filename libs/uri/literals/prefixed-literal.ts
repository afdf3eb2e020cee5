import type { LiteralValue } from './bare-literal.js';
import { DATE, DURATION, GUID, normalizeTimestamp, TIME, ZONE } from './patterns.js';

interface PrefixedForm {
  /** What messages call the content. */
  readonly description: string;
  /** Gives nothing for malformed content. */
  readonly read: (content: string) => LiteralValue | undefined;
}

const only = (source: string): RegExp => new RegExp(`^(?:${source})$`, 'i');

const GUID_VALUE = only(GUID);
const TIME_VALUE = only(TIME);
const DURATION_VALUE = only(DURATION);
const TIMESTAMP_VALUE = only(`(${DATE})(?:T(${TIME}))?(${ZONE})?`);

const TIMESTAMP: PrefixedForm = {
  description: 'a timestamp such as 2024-01-31T09:30:00Z',
  read: readTimestamp,
};

/** By the prefix in lower case. All but `duration` and `binary` are spellings of OData 2 and 3. */
export const PREFIXED_FORMS: ReadonlyMap<string, PrefixedForm> = new Map([
  ['duration', { description: 'a duration such as P1DT2H30M', read: readDuration }],
  ['binary', { description: 'base64url text', read: readBase64 }],
  ['x', { description: 'pairs of hexadecimal digits', read: readHex }],
  ['guid', { description: 'a GUID', read: readGuid }],
  ['datetime', TIMESTAMP],
  ['datetimeoffset', TIMESTAMP],
  ['time', { description: 'a time such as PT9H30M', read: readTime }],
]);

/** durationLiteral = [ "duration" ] SQUOTE durationValue SQUOTE */
function readDuration(content: string): LiteralValue | undefined {
  return DURATION_VALUE.test(content) ? { form: 'duration', text: content.toUpperCase() } : undefined;
}

/** binaryValue = *(4base64char) [ base64b16 / base64b8 ] */
function readBase64(text: string): LiteralValue | undefined {
  // Decoding skips what it cannot read, so only well-formed text comes back the same.
  const bare = Buffer.from(text, 'base64url').toString('base64url');
  const padded = bare.padEnd(Math.ceil(bare.length / 4) * 4, '=');
  return text === bare || text === padded ? { form: 'binary', text } : undefined;
}

function readHex(content: string): LiteralValue | undefined {
  if (content.length % 2 !== 0 || /[^\da-f]/i.test(content)) return undefined;
  return { form: 'binary', text: Buffer.from(content, 'hex').toString('base64url') };
}

function readGuid(text: string): LiteralValue | undefined {
  return GUID_VALUE.test(text) ? { form: 'guid', text } : undefined;
}

function readTimestamp(content: string): LiteralValue | undefined {
  const [, date, time = '00:00:00', zone = 'Z'] = TIMESTAMP_VALUE.exec(content) ?? [];
  if (date === undefined) return undefined;
  return { form: 'dateTimeOffset', text: normalizeTimestamp(`${date}T${time}${zone}`) };
}

/** Edm.Time is a time of day written as the duration since midnight. What no clock shows stays a duration. */
function readTime(content: string): LiteralValue | undefined {
  if (TIME_VALUE.test(content)) return { form: 'timeOfDay', text: content };
  const parts = DURATION_VALUE.exec(content);
  if (!parts) return undefined;
  const [, days = '0', hours = '0', minutes = '0', seconds = '0', fraction = ''] = parts;
  const text = [hours, minutes, seconds].map((part) => part.padStart(2, '0')).join(':') + fraction;
  const isOnClock = !content.startsWith('-') && Number(days) === 0 && TIME_VALUE.test(text);
  return isOnClock ? { form: 'timeOfDay', text, typeName: 'Edm.Time' } : readDuration(content);
}
