import type { Read, Rows } from '../plan/read.js';
import { Evaluator, type Frame } from './evaluator.js';
import type { MemorySources } from './objects.js';
import { compileOrder } from './ordering.js';
import { compileSteps } from './steps.js';

/** Runs a plan over the app's objects, which it never changes. This is the answer that SQL must give too. */
export function runInMemory(read: Read, sources: MemorySources): Rows {
  return compileRead(read, new Evaluator(sources))([]);
}

function compileRead(read: Read, evaluator: Evaluator): (outer: Frame) => Rows {
  const each = evaluator.each(read.range);
  const runSteps = compileSteps(read.steps, evaluator);
  const order = compileOrder(read.sourceOrder ? [] : read.order, evaluator);
  const columns = read.columns.map((column) => evaluator.scalar(column));
  const children = read.children.map((child) => compileRead(child, evaluator));
  const { after, skip, limit = Infinity } = read;

  return (outer) => {
    const found: Frame[] = [];
    const frame = outer.slice();
    each(frame, () => found.push(frame.slice()) < 0);
    const all = runSteps(found, outer);
    const rest = after ? all.filter((row) => order.compare(order.keysOf(row), after) > 0) : all;
    const page = limit === 0 ? [] : order.sort(rest).slice(skip, skip + limit);
    const rows = page.map((row) => ({
      values: columns.map((column) => column(row)),
      children: children.map((child) => child(row)),
    }));
    return read.count ? { rows, count: all.length } : { rows };
  };
}
