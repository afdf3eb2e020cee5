import { type Class, type Property, quote } from '../../edm/index.js';
import { type BodyFaults, placeOf, type StructuredPayload, toInstance } from '../../formats/index.js';
import type { ValidationOptions } from './validation-options.js';

interface Storage {
  getTargetValidationMetadatas(target: Class, schema: string, always: boolean, strict: boolean): unknown[];
}

export interface RuleRun {
  readonly options: ValidationOptions;
  readonly groups: readonly string[];
  /** Whether only what was sent is checked. */
  readonly isPartial: boolean;
  /** The properties whose rules count. The others are not the client's to give. */
  readonly properties: readonly Property[];
  /** The body is one more item of a collection, so rules about the whole of it cannot be judged. */
  readonly isAddition?: boolean;
}

const HAS_RULES = new WeakMap<Class, boolean>();

function hasRules(target: Class): boolean {
  const { classValidatorMetadataStorage: storage } = globalThis as {
    classValidatorMetadataStorage?: Storage;
  };
  const has =
    HAS_RULES.get(target) ?? Boolean(storage?.getTargetValidationMetadatas(target, '', false, false).length);
  HAS_RULES.set(target, has);
  return has;
}

/** Runs the class-validator rules of one object. Nested ones have their own turn, with `@ValidateNested()` or without. */
export async function checkRules(
  payload: StructuredPayload,
  run: RuleRun,
  faults: BodyFaults,
): Promise<void> {
  const { rules = true, always, strictGroups, stopAtFirstError } = run.options;
  if (!rules || !hasRules(payload.type.class)) return;
  // An optional peer, which an app that has rules has too.
  const { validate } = await import('class-validator');
  const errors = await validate(toInstance(payload), {
    groups: [...run.groups],
    always,
    strictGroups,
    stopAtFirstError,
    skipUndefinedProperties: run.isPartial,
    forbidUnknownValues: false,
  });
  for (const { property: field, constraints = {} } of errors) {
    const name = run.properties.find((property) => property.field === field)?.name;
    if (name === undefined) continue;
    const place = placeOf(payload.place ?? '', name);
    const messages = Object.entries(constraints)
      .filter(([rule]) => rule !== 'nestedValidation' && !(run.isAddition && rule.startsWith('array')))
      .map(([, message]) => publicly(message, field, name) || `${quote(place)} is not valid.`);
    if (messages.length > 0) faults.add('RuleFailed', place, messages.join('; ').slice(0, 1000));
  }
}

/** class-validator's messages start with the class field, which the client does not know. */
function publicly(message: string, field: string, name: string): string {
  const start = ['', 'each value in ', 'All '].find(
    (words) => message.startsWith(words + field) && /^[ ']/.test(message.slice((words + field).length)),
  );
  return start === undefined ? message : start + name + message.slice((start + field).length);
}
