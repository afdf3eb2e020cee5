import { type Check, checks } from '../../query/index.js';

/** How a service checks request bodies. The model's own checks always hold. */
export interface ValidationOptions {
  /** What becomes of a property that the API version lacks: `'reject'` by default. */
  readonly unknownProperties?: 'reject' | 'ignore';
  /** `false` switches class-validator's rules off. */
  readonly rules?: boolean;
  /** The groups for class-validator and `@Transform()`: always these, or some for new entities and some for changes. */
  readonly groups?:
    readonly string[] | { readonly create?: readonly string[]; readonly update?: readonly string[] };
  /** As in class-validator, like the next two. */
  readonly always?: boolean;
  readonly strictGroups?: boolean;
  readonly stopAtFirstError?: boolean;
}

const isNames = (value: unknown): boolean => checks.listOf()(value) === undefined;

export const VALIDATION_CHECKS: Record<keyof ValidationOptions, Check> = {
  unknownProperties: (value) =>
    value === 'reject' || value === 'ignore' ? undefined : "'reject' or 'ignore'",
  rules: checks.boolean,
  groups: (value) =>
    isNames(value) ||
    (!checks.object(value) &&
      Object.entries(value as object).every(
        ([when, names]) => ['create', 'update'].includes(when) && isNames(names),
      ))
      ? undefined
      : "a list of names, or such lists under 'create' and 'update'",
  always: checks.boolean,
  strictGroups: checks.boolean,
  stopAtFirstError: checks.boolean,
};

export function groupsFor({ groups = [] }: ValidationOptions, when: 'create' | 'update'): readonly string[] {
  return 'length' in groups ? groups : (groups[when] ?? []);
}
