/** A number of a document that a double would round. */
export class LongNumber {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }

  toJSON(): number {
    return Number(this.text);
  }
}

const LONG = /\d[\d.]{15}/;
const TOKEN = /\\.|"|-?\d[\d.eE+-]*/g;
const WRAPPER = '\0number';

/** As `JSON.parse`, but no digit is lost. */
export function parseDocument(text: string): unknown {
  if (!LONG.test(text)) return JSON.parse(text);
  let inString = false;
  const marked = text.replace(TOKEN, (token) => {
    if (token === '"') inString = !inString;
    const isRounded = !inString && LONG.test(token) && String(Number(token)) !== token;
    return isRounded ? JSON.stringify({ [WRAPPER]: token }) : token;
  });
  if (marked.length === text.length) return JSON.parse(text);
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'object' && value !== null && WRAPPER in value
      ? new LongNumber(String(value[WRAPPER]))
      : value,
  );
}
