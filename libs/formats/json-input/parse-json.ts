import { ODataError, type ODataErrorCode, quote } from '../../edm/index.js';
import { type Json, JsonNumber } from './json-value.js';

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;
const ORDINARY_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const HALF_A_PAIR = /\p{Surrogate}/u;

/** A digit and a comma make an object too, though a small one. */
const VALUES_PER_OBJECT = 10;

/** RFC 8259, less what would lose data: a name given twice, and half a surrogate pair (RFC 7493). */
export function parseJson(
  text: string,
  maxDepth: number,
  { maxObjects = Infinity, source = 'the body' } = {},
): Json {
  return new JsonParser(text, maxDepth, maxObjects, source).document();
}

class JsonParser {
  private at = 0;
  private objects = 0;
  private values = 0;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
    private readonly maxObjects: number,
    private readonly source: string,
  ) {}

  document(): Json {
    const value = this.value(0);
    if (this.peek() !== undefined) throw this.expected('nothing more');
    return value;
  }

  private value(depth: number): Json {
    if (++this.values > VALUES_PER_OBJECT * this.maxObjects)
      throw this.fault(
        `JSON has more than ${this.values - 1} values (limits.maxBodyObjects)`,
        'PayloadTooLarge',
      );
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === '{' || first === '[') {
      if (++this.objects > this.maxObjects)
        throw this.fault(
          `JSON has more than ${this.maxObjects} objects and arrays (limits.maxBodyObjects)`,
          'PayloadTooLarge',
        );
      if (depth < this.maxDepth) return first === '{' ? this.object(depth + 1) : this.array(depth + 1);
      throw this.fault(`JSON nests deeper than ${this.maxDepth} (limits.maxSyntaxDepth)`, 'LimitExceeded');
    }
    const start = this.at;
    if (this.skip(NUMBER)) return new JsonNumber(this.text.slice(start, this.at));
    if (this.skip(WORD)) return first === 'n' ? null : first === 't';
    throw this.expected('a JSON value');
  }

  private object(depth: number): Json {
    const members = new Map<string, Json>();
    this.at++;
    if (this.take('}')) return members;
    do {
      if (this.peek() !== '"') throw this.expected('a name in double quotes');
      const start = this.at;
      const name = this.string();
      if (members.has(name)) throw this.fault(`${quote(name)} is given a second time`, undefined, start);
      if (!this.take(':')) throw this.expected("':'");
      members.set(name, this.value(depth));
    } while (this.take(','));
    if (!this.take('}')) throw this.expected("',' or '}'");
    return members;
  }

  private array(depth: number): Json {
    const items: Json[] = [];
    this.at++;
    if (this.take(']')) return items;
    do items.push(this.value(depth));
    while (this.take(','));
    if (!this.take(']')) throw this.expected("',' or ']'");
    return items;
  }

  private string(): string {
    const start = this.at++;
    let isEscaped = false;
    while (this.skip(ORDINARY_CHARACTERS) && this.skip(ESCAPE)) isEscaped = true;
    if (this.text[this.at] === '\\') throw this.fault('A backslash that starts no escape must be doubled');
    if (this.text[this.at] !== '"') throw this.expected(`a closing '"', or an escape such as \\n,`);
    this.at++;
    if (!isEscaped) return this.text.slice(start + 1, this.at - 1);
    const value = JSON.parse(this.text.slice(start, this.at)) as string;
    if (HALF_A_PAIR.test(value)) throw this.fault('A string holds half a surrogate pair', undefined, start);
    return value;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const matches = pattern.test(this.text);
    if (matches) this.at = pattern.lastIndex;
    return matches;
  }

  private peek(): string | undefined {
    if (this.text.charCodeAt(this.at) <= 0x20) this.skip(SPACE);
    return this.text[this.at];
  }

  private take(character: string): boolean {
    const isNext = this.peek() === character;
    if (isNext) this.at++;
    return isNext;
  }

  private expected(what: string): ODataError {
    const code = this.text.codePointAt(this.at);
    if (code === undefined) return this.fault(`Expected ${what} but the text ends`);
    const character = String.fromCodePoint(code);
    const isVisible = /[^\p{C}\p{Z}]/u.test(character);
    const found = isVisible ? quote(character) : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    return this.fault(`Expected ${what} but found ${found}`);
  }

  private fault(cause: string, code: ODataErrorCode = 'InvalidSyntax', at = this.at): ODataError {
    let [line, lineStart] = [1, 0];
    for (let i = 0; i < at; i++) if (this.text[i] === '\n') [line, lineStart] = [line + 1, i + 1];
    return new ODataError(code, `${cause} at line ${line}, column ${at - lineStart + 1} of ${this.source}.`);
  }
}
