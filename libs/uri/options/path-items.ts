import { parseNameArguments } from '../expressions/arguments.js';
import { matchAssignedName, parseNameStep } from '../scanner/names.js';
import type { Rule } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { NameStep, StepSyntax } from '../syntax/expression.js';
import type { PathItemSyntax } from '../syntax/query-options.js';
import { parseNestedOptions } from './nested-options.js';
import { COUNT_OPTIONS, EXPAND_OPTIONS, REF_OPTIONS, SELECT_OPTIONS, STAR_OPTIONS } from './option-scopes.js';

const VALUE = /\$value/iy;
const NAME_OR_STAR = "a property or '*'";

/** expandItem = "$value" / path [ ref / count ] [ OPEN expandOption *( SEMI expandOption ) CLOSE ] */
export function parseExpandItem(scanner: Scanner): PathItemSyntax {
  const { position } = scanner;
  if (scanner.match(VALUE)) return { steps: [{ kind: 'name', name: '$value', position }], position };
  return scanner.depth.chain(() => {
    const steps: StepSyntax[] = parseNames(scanner, parseMember);
    const isStar = scanner.peek(-1) === '*';
    const suffixPosition = scanner.position + 1;
    if (scanner.eat('/$ref')) {
      steps.push({ kind: 'name', name: '$ref', position: suffixPosition });
      if (isStar || !seesBracket(scanner)) return { steps, position };
      return { steps, options: parseNestedOptions(scanner, REF_OPTIONS), position };
    }
    if (!isStar && scanner.eat('/$count')) {
      const brackets = seesBracket(scanner) ? { options: parseNestedOptions(scanner, COUNT_OPTIONS) } : {};
      steps.push({ kind: 'count', ...brackets, position: suffixPosition });
      return { steps, ...brackets, position };
    }
    if (!seesBracket(scanner)) return { steps, position };
    return { steps, options: parseNestedOptions(scanner, isStar ? STAR_OPTIONS : EXPAND_OPTIONS), position };
  });
}

/** selectItem = path [ OPEN ( selectOption *( SEMI selectOption ) / parameterNames ) CLOSE ] */
export function parseSelectItem(scanner: Scanner): PathItemSyntax {
  const { position } = scanner;
  return scanner.depth.chain(() => {
    const steps = parseNames(scanner, parseMemberOrOperations);
    if (scanner.peek(-1) === '*' || !seesBracket(scanner)) return { steps, position };
    return scanner.lookAhead(seesOption)
      ? { steps, options: parseNestedOptions(scanner, SELECT_OPTIONS), position }
      : { steps: [...steps, parseNameArguments(scanner)], position };
  });
}

/** step *( "/" step ), up to a star or a `/$keyword`. The caller's chain holds the options that follow, too. */
function parseNames(scanner: Scanner, parseStep: Rule<NameStep>): NameStep[] {
  const steps = [parseStep(scanner)];
  while (scanner.peek(-1) !== '*' && scanner.peek(1) !== '$' && scanner.eat('/')) {
    scanner.depth.link();
    steps.push(parseStep(scanner));
  }
  return steps;
}

/** STAR, or the name of a property, type, operation or annotation. */
function parseMember(scanner: Scanner): NameStep {
  const { position } = scanner;
  if (scanner.eat('*')) return { kind: 'name', name: '*', position };
  if (scanner.peek() === '$') throw scanner.expected(NAME_OR_STAR);
  return parseNameStep(scanner, NAME_OR_STAR);
}

/** The same, or allOperationsInSchema = namespace "." STAR */
function parseMemberOrOperations(scanner: Scanner): NameStep {
  const step = parseMember(scanner);
  return !/^[*@]/.test(step.name) && scanner.eat('.*') ? { ...step, name: `${step.name}.*` } : step;
}

function seesBracket(scanner: Scanner): boolean {
  scanner.skipBlanks();
  return scanner.peek() === '(';
}

function seesOption(scanner: Scanner): boolean {
  scanner.expect('(');
  scanner.skipBlanks();
  return scanner.eat('$') || scanner.eat('@') || matchAssignedName(scanner) !== undefined;
}
