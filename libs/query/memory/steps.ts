import type { Scalar, ScalarType, Value } from '../../edm/index.js';
import { plus } from '../operations/number-operations.js';
import type { Expression } from '../tree/expression.js';
import type { Aggregate, GroupStep, JoinStep, ShareStep, Step, UnionStep } from '../tree/step.js';
import type { Evaluator, Frame } from './evaluator.js';
import { identityOf } from './objects.js';
import { compileOrder } from './ordering.js';

/** `outer` holds the variables of the reads around this one, which grouping must not lose. */
export type RunSteps = (frames: readonly Frame[], outer: Frame) => readonly Frame[];

export function compileSteps(steps: readonly Step[], evaluator: Evaluator): RunSteps {
  const runs = steps.map((step) => compileStep(step, evaluator));
  return (frames, outer) => runs.reduce((current, run) => run(current, outer), frames);
}

function compileStep(step: Step, evaluator: Evaluator): RunSteps {
  switch (step.kind) {
    case 'filter': {
      const predicate = evaluator.value(step.predicate);
      return (frames) => frames.filter((frame) => predicate(frame) === true);
    }
    case 'slice': {
      const [split, order] = [partitioner(step.partition, evaluator), compileOrder(step.order, evaluator)];
      const end = step.skip + (step.limit ?? Infinity);
      return (frames) => split(frames).flatMap((part) => order.sort(part).slice(step.skip, end));
    }
    case 'join':
      return join(step, evaluator);
    case 'group':
      return group(step, evaluator);
    case 'share':
      return share(step, evaluator);
    case 'union':
      return union(step, evaluator);
  }
}

function partitioner(
  keys: readonly Expression[],
  evaluator: Evaluator,
): (frames: readonly Frame[]) => Frame[][] {
  const values = keys.map((key) => evaluator.scalar(key));
  return (frames) => {
    const parts = new Map<string, Frame[]>();
    for (const frame of frames) {
      const name = JSON.stringify(values.map((value) => value(frame)?.toString()));
      const part = parts.get(name);
      if (part) part.push(frame);
      else parts.set(name, [frame]);
    }
    return [...parts.values()];
  };
}

function copyOf(frame: Frame, { budget }: Evaluator): Frame {
  budget.holdRow(frame.length);
  return frame.slice();
}

function join({ range, outer }: JoinStep, evaluator: Evaluator): RunSteps {
  const [repeated, slot] = [
    evaluator.map(range, (frame) => copyOf(frame, evaluator)),
    evaluator.slotOf(range.variable),
  ];
  return (frames) =>
    frames.flatMap((frame) => {
      const joined = repeated(frame);
      frame[slot] = null;
      return outer && joined.length === 0 ? [frame] : joined;
    });
}

function add(type: ScalarType): (a: Scalar, b: Scalar) => Scalar {
  return type.family === 'float'
    ? (a, b) => Number(a) + Number(b)
    : (plus as (a: Scalar, b: Scalar) => Scalar);
}

const AGGREGATES: Readonly<Record<Aggregate['method'], (values: Scalar[], type: ScalarType) => Value>> = {
  count: (values) => values.length,
  countdistinct: (values) => new Set(values.map(identityOf)).size,
  sum: (values, type) => (values.length === 0 ? null : values.reduce(add(type))),
  min: (values, type) =>
    values.length === 0 ? null : values.reduce((a, b) => (type.compare(b, a) < 0 ? b : a)),
  max: (values, type) =>
    values.length === 0 ? null : values.reduce((a, b) => (type.compare(b, a) > 0 ? b : a)),
};

function group({ keys, aggregates }: GroupStep, evaluator: Evaluator): RunSteps {
  const split = partitioner(
    keys.map(({ expression }) => expression),
    evaluator,
  );
  const outputs = [
    ...keys.map(({ variable, expression }) => {
      const value = evaluator.scalar(expression);
      return { slot: evaluator.slotOf(variable), of: (part: readonly Frame[]) => value(part[0] ?? []) };
    }),
    ...aggregates.map(({ variable, expression, method }) => {
      const value = evaluator.scalar(expression);
      const of = (part: readonly Frame[]): Value =>
        AGGREGATES[method](
          part.map(value).filter((each) => each !== null),
          expression.type as ScalarType,
        );
      return { slot: evaluator.slotOf(variable), of };
    }),
  ];
  return (frames, outer) =>
    (keys.length === 0 ? [frames] : split(frames)).map((part) => {
      evaluator.budget.holdRow(outputs.length);
      const frame = outer.slice();
      for (const { slot, of } of outputs) frame[slot] = of(part);
      return frame;
    });
}

function share(step: ShareStep, evaluator: Evaluator): RunSteps {
  const [split, order] = [partitioner(step.partition, evaluator), compileOrder(step.order, evaluator)];
  const [before, total] = [evaluator.slotOf(step.before), evaluator.slotOf(step.total)];
  const [measure, sumOf] = [evaluator.scalar(step.measure), add(step.measure.type as ScalarType)];
  return (frames) =>
    split(frames).flatMap((part) => {
      let sum: Scalar = 0;
      for (const frame of order.sort(part)) {
        frame[before] = sum;
        sum = sumOf(sum, measure(frame) ?? 0);
      }
      for (const frame of part) frame[total] = sum;
      return part;
    });
}

function union({ branches, branch }: UnionStep, evaluator: Evaluator): RunSteps {
  const slot = evaluator.slotOf(branch);
  const runs = branches.map((steps) => compileSteps(steps, evaluator));
  return (frames, outer) =>
    runs.flatMap((run, index) => {
      const copies = frames.map((frame) => copyOf(frame, evaluator));
      const results = run(copies, outer);
      for (const frame of results) frame[slot] = index;
      return results;
    });
}
