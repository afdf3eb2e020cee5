import { didYouMean, ODataError, quote, type ODataErrorCode, type Place } from '../../edm/index.js';
import { parseCommonExpression } from '../expressions/expression.js';
import type { Rule } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { ExpressionSyntax } from '../syntax/expression.js';
import type { OptionName, OptionSyntax, QueryOptionsSyntax } from '../syntax/query-options.js';
import { isInlineCount, optionNamed, type OptionScope } from './option-scopes.js';
import { VALUE_RULES } from './option-values.js';
import { parseInlineCount } from './scalar-values.js';

const END_OF_NESTED_VALUE = /[;)]/y;

/** Gathers the options of one scope, and refuses those that are unknown, misplaced, repeated or empty. */
export class OptionsBuilder {
  private readonly options: Partial<Record<OptionName, OptionSyntax<unknown>>> = {};
  private readonly aliases = new Map<string, OptionSyntax<ExpressionSyntax>>();

  constructor(private readonly scope: OptionScope) {}

  /** Parses the value at the scanner. `place` is where a nested option's name stands. */
  add(name: string, scanner: Scanner, place?: Place): void {
    if (name.startsWith('@')) {
      this.checkUse(name, this.scope.allowsAliases, this.aliases.has(name), place);
      this.aliases.set(name, parseValue(name, scanner, parseCommonExpression, place));
      return;
    }
    const option = optionNamed(name);
    if (!option) throw this.unknown(name, place);
    const label = `$${option}`;
    this.checkUse(label, this.scope.options.includes(option), option in this.options, place);
    if (isInlineCount(name)) {
      const count = parseValue(label, scanner, parseInlineCount, place);
      this.options.count = { ...count, text: String(count.value) };
    } else {
      const rule = VALUE_RULES[option];
      this.options[option] = parseValue(label, scanner, () => rule(scanner, place !== undefined), place);
    }
  }

  addParsed(option: OptionName, syntax: OptionSyntax<unknown>): void {
    this.checkUse(`$${option}`, this.scope.options.includes(option), option in this.options);
    this.options[option] = syntax;
  }

  /** One that has been added. */
  get(option: OptionName): OptionSyntax<unknown> {
    return this.options[option] as OptionSyntax<unknown>;
  }

  build(): QueryOptionsSyntax {
    // VALUE_RULES is typed so that each option's rule gives that option's type of value.
    return Object.assign(this.options, { aliases: this.aliases }) as QueryOptionsSyntax;
  }

  private checkUse(label: string, isAllowed: boolean, isRepeated: boolean, place?: Place): void {
    if (!isAllowed) {
      const cause = `${quote(label)} is not allowed ${this.scope.where}`;
      throw fault('InvalidQueryOption', place, cause, this.listAllowed());
    }
    if (isRepeated) {
      throw fault(
        'InvalidQueryOption',
        place,
        `${quote(label)} is given more than once`,
        'Keep one of them.',
      );
    }
  }

  private unknown(name: string, place?: Place): ODataError {
    const advice = didYouMean(name.startsWith('$') ? name : `$${name}`, this.allowed()) ?? this.listAllowed();
    return fault('UnknownQueryOption', place, `Unknown query option ${quote(name)}`, advice);
  }

  private allowed(): string[] {
    return this.scope.options.map((option) => `$${option}`);
  }

  private listAllowed(): string {
    return `Allowed here: ${this.allowed().join(', ')}.`;
  }
}

function parseValue<T>(label: string, scanner: Scanner, rule: Rule<T>, place?: Place): OptionSyntax<T> {
  const start = scanner.position;
  scanner.skipBlanks();
  if (scanner.peek() === '' || (place && scanner.sees(END_OF_NESTED_VALUE))) {
    throw fault('InvalidQueryOption', place, `${quote(label)} has no value`, 'Give it one, or leave it out.');
  }
  const value = rule(scanner);
  scanner.skipBlanks();
  return { value, text: scanner.since(start), position: place?.position ?? start };
}

function fault(code: ODataErrorCode, place: Place | undefined, cause: string, advice: string): ODataError {
  return place ? ODataError.at(code, place, cause, advice) : new ODataError(code, `${cause}. ${advice}`);
}
