import { ODataError, quote, type ODataErrorCode } from '../../edm/index.js';
import { Depth } from './depth.js';

export interface ParserSettings {
  /** How many levels a syntax tree may have below its root. */
  readonly maxDepth: number;
  /** For OData 2 and 3, where they and OData 4 disagree. */
  readonly isOld?: boolean;
}

export interface Input {
  /** Percent-decoded. */
  readonly text: string;
  /** What messages call the text: `$filter`, `@p`, `the path`. */
  readonly source: string;
  /** Where the text starts in its source. */
  readonly offset?: number;
  /** The positions of the semicolons that were sent as `%3B`, which only `$search` tells from `;`. */
  readonly escapedSemicolons?: ReadonlySet<number>;
}

const NEXT_TOKEN = /[^\s(),;]{1,61}|[^]/uy;

const isBlank = (char: string): boolean => char === ' ' || char === '\t' || char === '\n' || char === '\r';

/**
 * A cursor over decoded text. There is no token stream, because what a token is depends on the rule: `10:20`
 * is a time, a search word or two numbers. A rule may step back over the tokens it looked ahead at, never over
 * a nested rule, which keeps parsing linear.
 */
export class Scanner {
  position: number;
  readonly depth: Depth;
  private readonly text: string;
  private readonly offset: number;

  constructor(
    readonly input: Input,
    readonly settings: ParserSettings,
  ) {
    this.text = input.text;
    this.position = this.offset = input.offset ?? 0;
    this.depth = new Depth(settings.maxDepth, () => ({ source: input.source, position: this.position }));
  }

  /** Runs a rule that must use up the text. `rest` names what else could have followed it. */
  whole<T>(rule: (scanner: Scanner) => T, rest?: string): T {
    try {
      const result = rule(this);
      if (this.peek() !== '') throw this.expected(rest ? `${rest} or the end` : 'the end');
      return result;
    } catch (error) {
      // The limit can be set higher than the call stack goes.
      throw error instanceof RangeError ? this.depth.exceeded('the server') : error;
    }
  }

  /** The next character, or '' at the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.position - this.offset + ahead);
  }

  /** Whether a sticky pattern matches here. */
  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.position - this.offset;
    return pattern.test(this.text);
  }

  /** Consumes a match of a sticky pattern. */
  match(pattern: RegExp): string | undefined {
    const start = this.position;
    if (!this.sees(pattern)) return undefined;
    this.position = pattern.lastIndex + this.offset;
    return this.since(start);
  }

  since(start: number): string {
    return this.text.slice(start - this.offset, this.position - this.offset);
  }

  eat(token: string): boolean {
    if (!this.text.startsWith(token, this.position - this.offset)) return false;
    this.position += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.eat(token)) throw this.expected(token === "'" ? 'a closing quote' : `'${token}'`);
  }

  /** Tells whether a blank stands before the next token, even if an earlier call has consumed it. */
  skipBlanks(): boolean {
    while (isBlank(this.peek())) this.position++;
    return isBlank(this.peek(-1));
  }

  /** Runs a rule and steps back. */
  lookAhead<T>(rule: (scanner: Scanner) => T): T {
    const { position } = this;
    const result = rule(this);
    this.position = position;
    return result;
  }

  expected(what: string, position = this.position, advice?: string): ODataError {
    this.position = position;
    const token = this.match(NEXT_TOKEN);
    const found = token === undefined ? 'the end' : isBlank(token) ? 'a blank' : quote(token);
    return this.error('InvalidSyntax', `Expected ${what} but found ${found}`, position, advice);
  }

  error(code: ODataErrorCode, cause: string, position: number, advice?: string): ODataError {
    return ODataError.at(code, { source: this.input.source, position }, cause, advice);
  }
}
