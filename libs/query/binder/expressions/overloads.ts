import { Edm, fromInstant, type ScalarType } from '../../../edm/index.js';
import type { Located } from '../../../uri/index.js';
import { overloadsOf } from '../../operations/operations.js';
import type { Expression } from '../../tree/expression.js';
import { call, convert, literal } from '../../tree/nodes.js';
import { type Context, fault, notBuilt } from '../context/context.js';
import type { Operand } from '../context/scope.js';
import { coerce, describe, folded } from './coercion.js';

const CONSTANTS: Readonly<Record<string, (context: Context) => string | undefined>> = {
  now: ({ findings }) => fromInstant(findings.now),
  mindatetime: () => '0001-01-01T00:00:00',
  maxdatetime: () => '9999-12-31T23:59:59.999',
};

const COMPARE_TEXT = new Set(['contains', 'startswith', 'endswith', 'indexof']);
const DIVIDE = new Set(['div', 'divby', 'mod']);
const SCALE = new Set(['mul', 'div', 'divby']);
const READ_CLOCK = new Set(['year', 'month', 'day', 'hour', 'minute', 'date', 'time']);

/** A canonical function or an arithmetic operator, by the first overload that fits. */
export function bindOperation(
  name: string,
  operands: readonly Operand[],
  context: Context,
  at: Located,
): Expression {
  const constant = CONSTANTS[name];
  if (constant && operands.length === 0) return literal(Edm.DateTimeOffset, constant(context) ?? null);
  const scalesDuration =
    SCALE.has(name) && operands.some(({ expression }) => expression.type === Edm.Duration);
  const overloads = overloadsOf(scalesDuration && name === 'divby' ? 'div' : name);

  const zone = offsetOf(operands[0]);
  if (name === 'totaloffsetminutes' && zone) return literal(Edm.Int32, zone.minutes);
  const given =
    READ_CLOCK.has(name) && zone
      ? [zone.local, ...operands.slice(1)]
      : scalesDuration
        ? operands.map(exact)
        : operands;

  for (const [id, { parameters }] of overloads) {
    if (parameters.length !== given.length) continue;
    const args = given.flatMap((operand, i) => coerce(operand, parameters[i] as ScalarType) ?? []);
    if (args.length < given.length) continue;
    checkConstants(name, args, context, at);
    if (name === 'replace') limitGrowth(args, context, at);
    return call(id, ...(COMPARE_TEXT.has(name) ? args.map((argument) => folded(argument, context)) : args));
  }
  const signatures = overloads.map(
    ([, { parameters }]) => `(${parameters.map((p) => p.qualifiedName).join(', ')})`,
  );
  throw wrongArguments(
    name === 'negate' ? '-' : name,
    operands.map(describe),
    signatures.join(' or ') || '()',
    context,
    at,
  );
}

export function wrongArguments(
  name: string,
  given: readonly string[],
  takes: string,
  context: Context,
  at: Located,
): Error {
  const shown = given.length > 3 ? `${given.length} arguments` : `(${given.join(', ')})`;
  return fault(context, at, 'TypeMismatch', `'${name}' cannot take ${shown}`, `It takes ${takes}.`);
}

/** A duration is scaled by any number (URL Conventions 5.1.1.2.4), and keeps its digits. */
function exact(operand: Operand): Operand {
  const { type } = operand.expression;
  return type === Edm.Double || type === Edm.Single
    ? { expression: convert(operand.expression, Edm.Decimal) }
    : operand;
}

export function checkConstants(
  name: string,
  args: readonly Expression[],
  context: Context,
  at: Located,
): void {
  const last = args.at(-1);
  if (last?.kind !== 'literal' || last.value === null) return;
  if (DIVIDE.has(name) && last.value === 0) throw fault(context, at, 'InvalidOperation', 'Division by zero');
  if (name === 'substring' && args.length === 3 && Number(last.value) < 0) {
    throw fault(context, at, 'InvalidOperation', "The length given to 'substring' is negative");
  }
}

const MAX_GROWTH = 100;

/** Each `replace` can multiply the length of what another has made, so a request has one allowance for them all. */
function limitGrowth([, part, by]: readonly Expression[], context: Context, at: Located): void {
  if (by?.kind !== 'literal') throw notBuilt(context, at, "A 'replace' whose third argument is no literal");
  const lengthOf = (one?: Expression): number =>
    (one?.kind === 'literal' && typeof one.value === 'string' && one.value.length) || 1;
  context.findings.growth *= Math.max(1, lengthOf(by) / lengthOf(part));
  if (context.findings.growth > MAX_GROWTH)
    throw fault(
      context,
      at,
      'LimitExceeded',
      `The calls of 'replace' could make a text over ${MAX_GROWTH} times as long`,
    );
}

/** Values are kept in UTC, but the parts of a literal are those of its own offset (URL Conventions 5.1.1.8). */
function offsetOf(operand: Operand | undefined): { minutes: number; local: Operand } | undefined {
  if (operand?.literal?.form !== 'dateTimeOffset') return undefined;
  const [, clock, sign, hours, minutes] = /^(.+)([+-])(\d\d):(\d\d)$/.exec(operand.literal.text) ?? [];
  if (clock === undefined) return undefined;
  return {
    minutes: (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) + 0,
    local: { expression: literal(Edm.DateTimeOffset, Edm.DateTimeOffset.parse(`${clock}Z`) ?? null) },
  };
}
