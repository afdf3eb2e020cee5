// Sources of regular expressions, all meant for the `i` flag. Where a plus sign is due a space is taken too,
// because that is what an unescaped `+` in a query decodes to.

/** guid = 8HEXDIG "-" 4HEXDIG "-" 4HEXDIG "-" 4HEXDIG "-" 12HEXDIG */
export const GUID = String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`;

/** date = year "-" month "-" day */
export const DATE = String.raw`-?(?:0\d{3}|[1-9]\d{3,})-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;

const HOUR_AND_MINUTE = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`;

/** timeOfDayLiteral = hour COLON minute [ COLON second [ "." fractionalSeconds ] ] */
export const TIME = String.raw`${HOUR_AND_MINUTE}(?::(?:[0-5]\d|60)(?:\.\d{1,12})?)?`;

/** "Z" / SIGN hour COLON minute */
export const ZONE = `(?:Z|[-+ ]${HOUR_AND_MINUTE})`;

/** decimalLiteral = [ SIGN ] 1*DIGIT [ "." 1*DIGIT ] [ "e" [ SIGN ] 1*DIGIT ] */
export const NUMBER = String.raw`[-+]?\d+(?:\.\d+)?(?:e[-+ ]?\d+)?`;

/** durationValue = [ "-" ] "P" [ 1*DIGIT "D" ] [ "T" [ 1*DIGIT "H" ] [ 1*DIGIT "M" ] [ 1*DIGIT [ "." 1*DIGIT ] "S" ] ] */
export const DURATION = String.raw`-?P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(\.\d+)?S)?)?`;

export const normalizeTimestamp = (text: string): string => text.toUpperCase().replace(' ', '+');
