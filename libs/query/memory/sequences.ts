import { SEQUENCE_OPERATIONS, stretchOf } from '../operations/sequence-operations.js';
import type { Sequence, SequenceCall } from '../tree/expression.js';
import type { Evaluate, Evaluator, Item } from './evaluator.js';

export function compileSequence({ parts, start, count }: Sequence, evaluator: Evaluator): Evaluate<Item[]> {
  const lists = parts.map(({ range, item }): Evaluate<Item[]> => {
    const value = evaluator.value(item);
    return range ? evaluator.map(range, value) : (frame) => [value(frame)];
  });
  const [from, most] = [start && evaluator.scalar(start), count && evaluator.scalar(count)];
  return (frame) => {
    const items = lists.flatMap((list) => list(frame));
    const [first, length] = [from ? from(frame) : 0, most ? most(frame) : Infinity];
    if (first === null || length === null) return [];
    return items.slice(...stretchOf(items.length, Number(first), Number(length)));
  };
}

export function compileSequenceCall(
  { operation, left, right, same }: SequenceCall,
  evaluator: Evaluator,
): Evaluate {
  const { evaluate } = SEQUENCE_OPERATIONS[operation];
  const [whole, part] = [evaluator.map(left, (_, item) => item), evaluator.map(right, (_, item) => item)];
  const [leftSlot, rightSlot] = [evaluator.slotOf(left.variable), evaluator.slotOf(right.variable)];
  const test = evaluator.value(same);
  return (frame) =>
    evaluate(whole(frame), part(frame), (a, b) => {
      frame[leftSlot] = a;
      frame[rightSlot] = b;
      return test(frame) === true;
    });
}
