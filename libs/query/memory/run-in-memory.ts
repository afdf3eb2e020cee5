import type { EntityType } from '../../edm/index.js';
import type { Read, Rows } from '../plan/read.js';
import { variable } from '../tree/nodes.js';
import { allowanceFor, Budget } from './budget.js';
import { Evaluator, type Frame } from './evaluator.js';
import type { MemorySources } from './objects.js';
import { compileOrder } from './ordering.js';
import { compileSteps } from './steps.js';

/** Runs a plan over the app's objects, which it never changes. This is the answer that SQL must give too. */
export function runInMemory(
  read: Read,
  sources: MemorySources,
  allowance = allowanceFor(sources.result.length),
): Rows {
  return compileRead(read, new Evaluator(sources, new Budget(allowance)))([]);
}

export function passesRule(item: object, type: EntityType, sources: Omit<MemorySources, 'result'>): boolean {
  const evaluator = new Evaluator({ ...sources, result: [item] }, new Budget(allowanceFor(1)));
  return evaluator.each({ origin: { kind: 'result' }, variable: variable('$it', type) })([], () => true);
}

function compileRead(read: Read, evaluator: Evaluator): (outer: Frame) => Rows {
  const { budget } = evaluator;
  const each = evaluator.each(read.range);
  // The first filter is tested on the way, so that only the rows which pass it are copied.
  const [first, ...later] = read.steps;
  const passes = first?.kind === 'filter' ? evaluator.value(first.predicate) : undefined;
  const found = (frame: Frame): Frame[] => {
    const frames: Frame[] = [];
    each(frame, () => {
      budget.work(frame.length);
      if (!passes || passes(frame) === true) frames.push(frame.slice());
      return false;
    });
    return frames;
  };
  const runSteps = compileSteps(passes ? later : read.steps, evaluator);
  const order = compileOrder(read.sourceOrder ? [] : read.order, evaluator);
  const columns = read.columns.map((column) => evaluator.scalar(column));
  const children = read.children.map((child) => compileRead(child, evaluator));
  const { after, skip, limit = Infinity } = read;

  return (outer) => {
    const all = runSteps(found(outer.slice()), outer);
    const rest = after ? all.filter((row) => order.compare(order.keysOf(row), after) > 0) : all;
    const page = limit === 0 ? [] : order.sort(rest, skip + limit).slice(skip, skip + limit);
    evaluator.sources.rows?.spend(read, page.length);
    const rows = page.map((row) => {
      budget.holdRow(columns.length + 8 * children.length);
      return { values: columns.map((column) => column(row)), children: children.map((child) => child(row)) };
    });
    return read.count ? { rows, count: all.length } : { rows };
  };
}
