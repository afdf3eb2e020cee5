import { MARKS } from '../../json/json-rows.js';

// To check and respell a timestamp in SQL would cost more than the rest of its row. So it comes marked, as it is.

/** `0` stands for any digit. */
const PATTERN = Buffer.from('"0000-00-00 00:00:00.000"');
export const TIMESTAMP_LENGTH = PATTERN.length - 2;

const [ZERO, POINT, SPACE, T, Z, QUOTE] = Buffer.from('0. TZ"') as unknown as [
  number,
  number,
  number,
  number,
  number,
  number,
];
const DAYS = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Respells each in place, since none gets longer. Gives `undefined` if one is no timestamp of that pattern. */
export function finishTimestamps(text: Buffer): Buffer | undefined {
  let [read, written] = [0, 0];
  for (let mark = text.indexOf(MARKS.unfinished); mark >= 0; mark = text.indexOf(MARKS.unfinished, read)) {
    if (!isTimestamp(text, mark + 1)) return undefined;
    text.copyWithin(written, read, mark);
    written += mark - read;

    read = mark + 1 + PATTERN.length;
    let end = read - 1;
    while (text[end - 1] === ZERO) end--;
    if (text[end - 1] === POINT) end--;
    for (let at = mark + 1; at < end; at++) text[written++] = text[at] === SPACE ? T : (text[at] as number);
    text[written++] = Z;
    text[written++] = QUOTE;
  }
  text.copyWithin(written, read);
  return text.subarray(0, written + text.length - read);
}

function isTimestamp(text: Buffer, start: number): boolean {
  for (let i = 0; i < PATTERN.length; i++) {
    const byte = text[start + i] ?? 0;
    const wanted = PATTERN[i];
    const fits =
      wanted === ZERO
        ? byte >= ZERO && byte <= ZERO + 9
        : byte === wanted || (wanted === SPACE && byte === T);
    if (!fits) return false;
  }
  const year = 100 * twoDigits(text, start + 1) + twoDigits(text, start + 3);
  const month = twoDigits(text, start + 6);
  const day = twoDigits(text, start + 9);
  const isLeapDay = month === 2 && day === 29 && year % (year % 100 === 0 ? 400 : 4) === 0;
  const isDay = year > 0 && day > 0 && (day <= (DAYS[month] ?? 0) || isLeapDay);
  return (
    isDay &&
    twoDigits(text, start + 12) < 24 &&
    twoDigits(text, start + 15) < 60 &&
    twoDigits(text, start + 18) < 60
  );
}

function twoDigits(text: Buffer, at: number): number {
  return 10 * ((text[at] as number) - ZERO) + (text[at + 1] as number) - ZERO;
}
