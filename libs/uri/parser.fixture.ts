import { ODataError, type ODataErrorCode } from '../edm/index.js';
import {
  parseExpression,
  parseQueryOptions,
  parseResourcePath,
  splitQuery,
  type ExpressionSyntax,
  type ParserSettings,
  type QueryOptionsSyntax,
  type SearchSyntax,
  type SegmentSyntax,
  type StepSyntax,
} from './index.js';

export const SETTINGS: ParserSettings = { maxDepth: 100 };

export const expression = (text: string, settings = SETTINGS): ExpressionSyntax =>
  parseExpression(text, '$filter', settings);

export const options = (query: string, settings = SETTINGS): QueryOptionsSyntax =>
  parseQueryOptions(splitQuery(query), settings);

export function stepsOf({ steps }: SegmentSyntax): readonly StepSyntax[] {
  if (steps instanceof ODataError) throw steps;
  return steps;
}

/** The steps of a path in which no segment is a key. */
export const pathSteps = (path: string, settings = SETTINGS): StepSyntax[] =>
  parseResourcePath(path, settings).flatMap(stepsOf);

/** The `ODataError` that parsing ends in, if any. Any other error fails the test. */
export function errorOf(parse: () => unknown): ODataError | undefined {
  try {
    parse();
    return undefined;
  } catch (error) {
    if (error instanceof ODataError) return error;
    throw error;
  }
}

export function expectError(parse: () => unknown, code: ODataErrorCode, message: string): void {
  expect(errorOf(parse)).toMatchObject({ code, message: expect.stringContaining(message) });
}

/** An expression with brackets around each operator, and the form after each literal but an integer. */
export function show(node: ExpressionSyntax): string {
  switch (node.kind) {
    case 'literal':
      return node.form === 'integer' ? node.text : `<${node.form} ${node.text}>`;
    case 'list':
      return `[${node.items.map(show)}]`;
    case 'object':
      return `{${node.members.map(({ name, value }) => `${name}:${show(value)}`)}}`;
    case 'path':
      return showSteps(node.steps);
    case 'binary':
      return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
    case 'logical':
      return `(${node.operands.map(show).join(` ${node.operator} `)})`;
    case 'unary':
      return `(${node.operator} ${show(node.operand)})`;
    case 'call':
      return `${node.name}!(${node.arguments.map(show)})`;
    case 'case':
      return `case!(${node.branches.map(({ when, then }) => `${show(when)} => ${show(then)}`)})`;
    case 'cast':
    case 'isof':
      return `${node.kind}!(${node.operand ? `${show(node.operand)},` : ''}${node.typeName})`;
    case 'placeholder':
      return `{${node.name}}`;
  }
}

export const showSteps = (steps: readonly StepSyntax[]): string => steps.map(showStep).join('/');

function showStep(step: StepSyntax): string {
  switch (step.kind) {
    case 'name':
      return step.name;
    case 'arguments':
      return `(${step.items.map(({ name, value }) => (name ? `${name}=` : '') + show(value))})`;
    case 'filter':
      return `filter!(${show(step.predicate)})`;
    case 'count':
      return step.options?.filter ? `count!(${show(step.options.filter.value)})` : 'count!';
    case 'lambda':
      return `${step.operator}!(${step.body ? `${step.body.variable}:${show(step.body.predicate)}` : ''})`;
    case 'aggregate':
      return `aggregate!(${show(step.aggregate.expression)},${step.aggregate.method ?? ''})`;
  }
}

export function showSearch(node: SearchSyntax): string {
  if (node.kind === 'term') return `<${node.text}>`;
  if (node.kind === 'not') return `(not ${showSearch(node.operand)})`;
  return `(${node.operands.map(showSearch).join(` ${node.kind} `)})`;
}
