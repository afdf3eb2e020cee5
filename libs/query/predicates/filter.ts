import { types } from 'node:util';
import { Edm, ODataError } from '../../edm/index.js';
import {
  type ExpressionSyntax,
  type LiteralForm,
  type LiteralSyntax,
  parseExpression,
} from '../../uri/index.js';

/** Shared by the ESM and CommonJS builds. */
const PARSED: unique symbol = Symbol.for('nestjs-versioned-odata.filter');

/** A condition on the objects of a class, made with the template tag `filter`. */
export interface FilterPredicate {
  readonly [PARSED]: unknown;
}

type FilterLiteral = string | number | bigint | boolean | Date | null;
type FilterValue = FilterLiteral | readonly FilterLiteral[] | FilterPredicate;

/** The template with an alias in place of each value. */
export interface ParsedPredicate {
  readonly text: string;
  readonly syntax: ExpressionSyntax;
  readonly values: ReadonlyMap<string, ExpressionSyntax | ParsedPredicate>;
}

export interface WrittenLiteral extends LiteralSyntax {
  /** A value of the app's, which keeps some types as text: an Int64, a decimal, a string enum. */
  readonly isStored?: true;
}

const MAX_DEPTH = 100;
const QUOTED = /'[^']*'|"(?:[^"\\]|\\.)*"/g;

/** A template's text is the same at every call, so it is parsed once. */
const TEMPLATES = new WeakMap<object, Omit<ParsedPredicate, 'values'>>();

/**
 * Makes a predicate in the language of `$filter`. Names are class fields, in every API version. A value is a
 * literal and never text: a string, number, bigint, boolean, `Date` or `null`, an array of those for `in`, or
 * another predicate. Throws for `undefined`.
 *
 * @example filter`contains(name, ${term}) or status in ${['open', 'held']}`
 */
export function filter(template: TemplateStringsArray, ...values: readonly FilterValue[]): FilterPredicate {
  const parsed = TEMPLATES.get(template) ?? parseTemplate(template);
  TEMPLATES.set(template, parsed);
  const entries = values.map((value, i) => {
    const where = `value ${i + 1} of ${labelOf(parsed)}`;
    return [aliasOf(i), parsedOf(value) ?? syntaxOf(value, where)] as const;
  });
  return { [PARSED]: { ...parsed, values: new Map(entries) } };
}

/** Undefined for what `filter` has not made. */
export function parsedOf(value: unknown): ParsedPredicate | undefined {
  return (value as Partial<FilterPredicate> | null | undefined)?.[PARSED] as ParsedPredicate | undefined;
}

/** For messages. It holds no values. */
export function labelOf({ text }: Pick<ParsedPredicate, 'text'>): string {
  return `filter\`${text}\``;
}

/** The closing mark keeps a digit after a value from naming another one. */
const aliasOf = (index: number): string => `@value${index + 1}_`;

function parseTemplate(template: unknown): Omit<ParsedPredicate, 'values'> {
  if (!Array.isArray(template) || !('raw' in template)) {
    throw new TypeError('filter is a template tag. Write filter`id eq ${id}`, without brackets.');
  }
  const text = (template as string[]).map((part, i) => (i === 0 ? part : aliasOf(i - 1) + part)).join('');
  const label = labelOf({ text });
  if (text.match(QUOTED)?.some((quoted) => /@value\d+_/.test(quoted))) {
    throw new SyntaxError(`A value stands inside quotes in ${label}. Leave the quotes out.`);
  }
  try {
    return { text, syntax: parseExpression(text, label, { maxDepth: MAX_DEPTH }) };
  } catch (error) {
    // An ODataError would blame the caller.
    throw error instanceof ODataError ? new SyntaxError(error.message) : error;
  }
}

function syntaxOf(value: unknown, where: string): ExpressionSyntax {
  if (!Array.isArray(value)) return literalOf(value, where);
  return {
    kind: 'list',
    items: Array.from(value, (item) => literalOf(item, `an item of ${where}`)),
    position: 0,
  };
}

function literalOf(value: unknown, where: string): WrittenLiteral {
  const written = (form: LiteralForm, text: string): WrittenLiteral => ({
    kind: 'literal',
    form,
    text,
    position: 0,
    isStored: true,
  });
  if (value === null) return written('null', 'null');
  if (typeof value === 'string') return written('string', value);
  if (typeof value === 'boolean') return written('boolean', String(value));
  if (typeof value === 'bigint' || Number.isSafeInteger(value))
    return written('integer', (value as number | bigint).toString());
  if (typeof value === 'number') return written('double', Edm.Double.format(value));
  if (types.isDate(value) && !Number.isNaN(value.getTime()))
    return written('dateTimeOffset', value.toISOString());
  const what = value === undefined ? 'undefined' : 'no string, number, bigint, boolean, valid Date or null';
  throw new TypeError(`Cannot make a predicate: ${where} is ${what}.`);
}
