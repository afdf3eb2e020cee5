import { ODataError } from '../../edm/index.js';

/** A step is about one node for one row. Bytes are estimates. */
export interface Allowance {
  readonly steps: number;
  readonly bytes: number;
}

/** The share for each row lets one pass over the handler's result through, however long that is. */
export function allowanceFor(sourceRows: number): Allowance {
  return { steps: 50_000_000 + 20_000 * sourceRows, bytes: 256_000_000 + 2000 * sourceRows };
}

/** Far below the longest string that JavaScript has, so that the next `concat` cannot fail. */
const MAX_TEXT_LENGTH = 100_000_000;

/** Bounds one run. Joins, lambdas and expansions multiply rows, which no limit on the query's text can see. */
export class Budget {
  private steps: number;
  private bytes: number;

  constructor({ steps, bytes }: Allowance) {
    [this.steps, this.bytes] = [steps, bytes];
  }

  work(steps: number): void {
    if ((this.steps -= steps) < 0) throw tooMuch('work');
  }

  hold(bytes: number): void {
    if ((this.bytes -= bytes) < 0) throw tooMuch('memory');
  }

  holdRow(values: number): void {
    this.hold(100 + 8 * values);
  }

  /** For a string that an operation reads or makes. */
  handle(text: string): void {
    if (text.length > MAX_TEXT_LENGTH) throw tooMuch('memory');
    this.work(text.length >> 3);
  }
}

function tooMuch(what: string): ODataError {
  const advice = 'Ask for less at once: fewer joins, nested lambdas, expansions or computed values.';
  return new ODataError('LimitExceeded', `The query needs too much ${what}. ${advice}`);
}
