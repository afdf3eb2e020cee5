import { NUMBER_OPERATIONS } from './number-operations.js';
import type { Operation } from './operation.js';
import { STRING_OPERATIONS } from './string-operations.js';
import { TIME_OPERATIONS } from './time-operations.js';

/** Every built-in operation. A dialect has an entry for each, so the compiler shows what a new one needs. */
export const OPERATIONS = { ...NUMBER_OPERATIONS, ...STRING_OPERATIONS, ...TIME_OPERATIONS };

export type OperationId = keyof typeof OPERATIONS;

const OVERLOADS = new Map<string, [OperationId, Operation][]>();
for (const [id, operation] of Object.entries(OPERATIONS) as [OperationId, Operation][]) {
  OVERLOADS.set(operation.name, [...overloadsOf(operation.name), [id, operation]]);
}

export function overloadsOf(name: string): readonly [OperationId, Operation][] {
  return OVERLOADS.get(name) ?? [];
}
