import { ANNOTATION_CHECKS, type AnnotationOptions } from './annotation-options.js';
import { type DescribedValue, describeValue } from './describe-operation.js';
import type { TypeOptions } from './operation-options.js';
import { type Definitions, TYPE_CHECKS } from './typing.js';

const TARGETS = [
  'Schema',
  'EntityContainer',
  'EntitySet',
  'Singleton',
  'EntityType',
  'ComplexType',
  'EnumType',
  'TypeDefinition',
  'Property',
  'NavigationProperty',
  'Function',
  'Action',
  'Parameter',
  'Record',
  'Term',
] as const;

/** The options of `term()` in the builder. */
export interface TermOptions extends TypeOptions, AnnotationOptions {
  /** Tells clients which kinds of element the term is meant for. */
  appliesTo?: readonly (typeof TARGETS)[number][];
}

export type DescribedTerm = DescribedValue & Pick<TermOptions, 'appliesTo'>;

const OPTIONS = {
  ...TYPE_CHECKS,
  ...ANNOTATION_CHECKS,
  appliesTo: {
    expected: `a list of one or more of ${TARGETS.join(', ')}`,
    accepts: (value: unknown) =>
      Array.isArray(value) &&
      value.length > 0 &&
      value.every((item) => TARGETS.some((target) => target === item)),
  },
};

export function describeTerm(name: string, options: TermOptions, definitions: Definitions): DescribedTerm {
  const value = describeValue(`the term '${name}'`, options, OPTIONS, definitions);
  return { ...value, name, defaultEnumName: `${name}Type`, appliesTo: options.appliesTo };
}
