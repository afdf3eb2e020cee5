import {
  Edm,
  type EdmType,
  isOfType,
  type Scalar,
  type ScalarType,
  type StructuredType,
  type Value,
} from '../../edm/index.js';
import type { ComparisonOperator } from '../../uri/index.js';
import { convertValue } from '../operations/conversion.js';
import { OPERATIONS } from '../operations/operations.js';
import type {
  Call,
  Comparison,
  Expression,
  In,
  Logical,
  Navigation,
  Origin,
  Range,
  Variable,
} from '../tree/expression.js';
import type { Budget } from './budget.js';
import { readDynamic } from './dynamic-values.js';
import {
  actualType,
  identityOf,
  itemsIn,
  type MemorySources,
  readItem,
  readProperty,
  requireLoaded,
} from './objects.js';
import { compileSequence, compileSequenceCall } from './sequences.js';

/** A scalar in its canonical form, one of the app's objects, or null. */
export type Item = Value | object;

/** The values of the variables in scope, by their slots. */
export type Frame = Item[];

export type Evaluate<T = Item> = (frame: Frame) => T;

/** A call costs about as much as this many other nodes. */
const CALL_STEPS = 10;
const BYTES_PER_CLOSURE = 200;

/** Turns expressions into closures once, so that each row costs no look at the tree. */
export class Evaluator {
  private readonly slots = new Map<Variable, number>();

  /** How many nodes have been compiled. */
  private size = 0;
  private isCompilingRule = false;

  constructor(
    readonly sources: MemorySources,
    readonly budget: Budget,
  ) {}

  slotOf(variable: Variable): number {
    const slot = this.slots.get(variable) ?? this.slots.size;
    this.slots.set(variable, slot);
    return slot;
  }

  /** For an expression that stands by itself: each value is charged to the budget. */
  value(expression: Expression): Evaluate {
    const before = this.size;
    const evaluate = this.compile(expression);
    const steps = this.size - before;
    return (frame) => {
      this.budget.work(steps);
      return evaluate(frame);
    };
  }

  /** For a value that is kept: a column, or a key to sort or group by. */
  scalar(expression: Expression): Evaluate<Value> {
    const evaluate = this.value(expression) as Evaluate<Value>;
    if (expression.kind === 'property' || expression.type !== Edm.String) return evaluate;
    return (frame) => {
      const text = evaluate(frame) as string | null;
      this.budget.hold(text?.length ?? 0);
      return text;
    };
  }

  /** Sets the range's variable to each item and calls `visit`, until that gives true. Says whether it did. */
  each(range: Range): (frame: Frame, visit: (item: Item) => boolean) => boolean {
    const slot = this.slotOf(range.variable);
    const items = this.items(range);
    const read = readItem(range);
    const admits = this.admission(range.variable.type, range.origin);
    const filter = range.filter && this.value(range.filter);
    return (frame, visit) => {
      for (const stored of items(frame)) {
        this.budget.work(1);
        const item = (frame[slot] = read(stored));
        if (admits && !admits(item)) continue;
        if ((!filter || filter(frame) === true) && visit(item)) return true;
      }
      return false;
    };
  }

  /** What `take` gives for each item of the range, with the range's variable set to it. */
  map<T>(range: Range, take: (frame: Frame, item: Item) => T): Evaluate<T[]> {
    const each = this.each(range);
    return (frame) => {
      const taken: T[] = [];
      each(frame, (item) => {
        taken.push(take(frame, item));
        return false;
      });
      return taken;
    };
  }

  /** Whether the row rule lets an entity in. Undefined where there is none. */
  private admission(type: EdmType, from: Origin | Navigation): ((item: Item) => boolean) | undefined {
    const { ruleOf, isVouchedFor } = this.sources;
    const isResult = from.kind === 'result';
    if (type.kind !== 'entity' || !(isResult || from.set)) return undefined;
    const rule = ruleOf?.(type, isResult ? undefined : from.set);
    if (!rule) return undefined;
    this.isCompilingRule = true;
    const [test, slot] = [this.value(rule.predicate), this.slotOf(rule.variable)];
    this.isCompilingRule = false;
    return (item) => {
      if (item === null || (isResult && isVouchedFor?.(item as object))) return true;
      const frame: Frame = [];
      frame[slot] = item;
      return test(frame) === true;
    };
  }

  private items({ origin }: Range): Evaluate<Iterable<unknown>> {
    if (origin.kind === 'sequence') return compileSequence(origin, this);
    if (origin.kind !== 'property') {
      const rows = origin.kind === 'result' ? this.sources.result : this.sources.of(origin.set);
      return () => rows;
    }
    const [owner, isInRule] = [this.compile(origin.owner), this.isCompilingRule];
    return (frame) => {
      const object = owner(frame) as object | null;
      if (isInRule && object) requireLoaded(object, origin.property);
      return itemsIn(object, origin.property);
    };
  }

  private compile(node: Expression): Evaluate {
    // A tree can hold one expression in many places.
    this.budget.hold(BYTES_PER_CLOSURE);
    this.size += node.kind === 'call' ? CALL_STEPS : 1;
    switch (node.kind) {
      case 'literal':
        return () => node.value;
      case 'variable': {
        const slot = this.slotOf(node);
        return (frame) => frame[slot] ?? null;
      }
      case 'property': {
        const read = readProperty(node.property);
        if (!this.isCompilingRule) return this.unlessNull(node.owner, read);
        return this.unlessNull(node.owner, (owner: object) => {
          requireLoaded(owner, node.property);
          return read(owner);
        });
      }
      case 'navigation': {
        const related = this.unlessNull(node.owner, readProperty(node.property));
        const admits = this.admission(node.type, node);
        if (!admits) return related;
        return (frame) => {
          const item = related(frame);
          return admits(item) ? item : null;
        };
      }
      case 'dynamic':
        return this.unlessNull(node.dictionary, (text: string) => {
          this.budget.handle(text);
          return readDynamic(text, node);
        });
      case 'member': {
        const [each, slot] = [this.each(node.range), this.slotOf(node.range.variable)];
        return (frame) => (each(frame, () => true) ? (frame[slot] ?? null) : null);
      }
      case 'downcast': {
        const typeOf = actualType(node.operand.type as StructuredType);
        return this.unlessNull(node.operand, (item: object) =>
          isOfType(typeOf(item), node.type) ? item : null,
        );
      }
      case 'typeName': {
        const typeOf = actualType(node.operand.type as StructuredType);
        return this.unlessNull(node.operand, (item: object) => typeOf(item).qualifiedName);
      }
      case 'comparison':
        return this.comparison(node);
      case 'isNull': {
        const operand = this.compile(node.operand);
        return (frame) => operand(frame) === null;
      }
      case 'in':
        return this.membership(node);
      case 'logical':
        return this.logical(node);
      case 'not':
        return this.unlessNull(node.operand, (value: boolean) => !value);
      case 'call':
        return this.call(node);
      case 'convert': {
        const from = node.operand.type as ScalarType;
        return this.unlessNull(node.operand, (value: Scalar) => convertValue(value, from, node.type));
      }
      case 'case': {
        const branches = node.branches.map(
          ({ when, then }) => [this.compile(when), this.compile(then)] as const,
        );
        return (frame) => branches.find(([when]) => when(frame) === true)?.[1](frame) ?? null;
      }
      case 'exists': {
        const each = this.each(node.range);
        return (frame) => each(frame, () => true);
      }
      case 'count': {
        const items = this.map(node.range, () => null);
        return (frame) => items(frame).length;
      }
      case 'sequenceCall':
        return compileSequenceCall(node, this);
    }
  }

  private operand(expression: Expression): Evaluate<Value> {
    const evaluate = this.compile(expression) as Evaluate<Value>;
    if (expression.type !== Edm.String) return evaluate;
    return (frame) => {
      const text = evaluate(frame) as string | null;
      if (text !== null) this.budget.handle(text);
      return text;
    };
  }

  private unlessNull(expression: Expression, map: (value: never) => Item): Evaluate {
    const operand = this.compile(expression);
    return (frame) => {
      const value = operand(frame);
      return value === null ? null : map(value as never);
    };
  }

  private comparison({ operator, left, right }: Comparison): Evaluate<boolean> {
    const [first, second] = [this.operand(left), this.operand(right)];
    const type = left.type as ScalarType;
    const holds = HOLDS[operator];
    return (frame) => {
      const a = first(frame);
      const b = second(frame);
      if (a === null || b === null) return holds(a === b ? 0 : NaN);
      if (typeof a === 'number' && typeof b === 'number') return holds(a === b ? 0 : a - b);
      return holds(type.compare(a, b));
    };
  }

  private membership({ operand, values }: In): Evaluate<boolean> {
    const value = this.operand(operand);
    this.budget.hold(8 * values.length);
    const listed = new Set(values.map(identityOf));
    return (frame) => listed.has(identityOf(value(frame)));
  }

  private logical({ operator, operands }: Logical): Evaluate<boolean | null> {
    const tests = operands.map((operand) => this.compile(operand));
    const decisive = operator === 'or';
    return (frame) => {
      let result: boolean | null = !decisive;
      for (const test of tests) {
        const value = test(frame);
        if (value === decisive) return decisive;
        if (value === null) result = null;
      }
      return result;
    };
  }

  private call(node: Call): Evaluate {
    const { evaluate } = OPERATIONS[node.operation];
    const args = node.arguments.map((argument) => this.operand(argument));
    return (frame) => {
      const values = args.map((argument) => argument(frame));
      return values.includes(null) ? null : evaluate(...(values as Scalar[]));
    };
  }
}

/** By the sign of the difference, which is NaN for values that have no order. */
const HOLDS: Readonly<Record<ComparisonOperator, (difference: number) => boolean>> = {
  eq: (difference) => difference === 0,
  ne: (difference) => difference !== 0,
  gt: (difference) => difference > 0,
  ge: (difference) => difference >= 0,
  lt: (difference) => difference < 0,
  le: (difference) => difference <= 0,
};
