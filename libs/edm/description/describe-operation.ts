import type { Class } from '../model/model.js';
import { ANNOTATION_CHECKS } from './annotation-options.js';
import type { FieldDescription, TypedValue } from './class-description.js';
import type { OperationDeclaration, ParameterOptions, TypeOption } from './operation-options.js';
import { BOOLEAN, checkOptions, OBJECT, type OptionCheck, TEXT } from './option-checks.js';
import { checkDefined, classTyping, type Definitions, isThunk, TYPE_CHECKS, typingOf } from './typing.js';

/** A parameter, a result or a term. */
export interface DescribedValue extends TypedValue {
  readonly name: string;
  readonly optional?: boolean;
  /** What its enum type is called if nothing names it. */
  readonly defaultEnumName: string;
}

export interface DescribedOperation extends OperationDeclaration {
  /** `function 'Search'`, for messages. */
  readonly place: string;
  readonly binding: { readonly class: Class; readonly isCollection: boolean } | undefined;
  readonly parameters: readonly DescribedValue[];
  readonly returns: DescribedValue | undefined;
}

const ANY: OptionCheck = { expected: '', accepts: () => true };

const ACTION = {
  boundTo: ANY,
  parameters: OBJECT,
  returns: ANY,
  entitySet: TEXT,
  importName: TEXT,
  ...ANNOTATION_CHECKS,
};
const OPTIONS = { action: ACTION, function: { ...ACTION, composable: BOOLEAN } };
const PARAMETER = { ...TYPE_CHECKS, optional: BOOLEAN, default: ANY, ...ANNOTATION_CHECKS };

export function describeOperation(
  declaration: OperationDeclaration,
  definitions: Definitions,
): DescribedOperation {
  const { kind, name, options } = declaration;
  const place = `${kind} '${name}'`;
  checkOptions(`The ${place}`, options, OPTIONS[kind]);
  const { parameters = {}, returns } = options;
  if (kind === 'function' && returns === undefined) {
    throw new Error(`The ${place} must return something. Give it 'returns', or make it an action.`);
  }
  return {
    ...declaration,
    place,
    binding: bindingOf(declaration, place),
    parameters: Object.entries(parameters).map(([parameter, given]) => ({
      ...describeValue(`the parameter '${parameter}' of the ${place}`, given, PARAMETER, definitions),
      name: parameter,
      defaultEnumName: name + parameter.charAt(0).toUpperCase() + parameter.slice(1),
    })),
    returns:
      returns === undefined
        ? undefined
        : {
            ...describeValue(`the result of the ${place}`, returns, TYPE_CHECKS, definitions),
            name,
            defaultEnumName: `${name}Result`,
          },
  };
}

function bindingOf({ options }: OperationDeclaration, place: string): DescribedOperation['binding'] {
  const { boundTo } = options;
  if (boundTo === undefined) return undefined;
  const thunk = isThunk(boundTo) ? boundTo : () => boundTo;
  const { type, isCollection } = classTyping(`'boundTo' of the ${place}`, thunk);
  return { class: type.class, isCollection };
}

export function describeValue(
  place: string,
  given: TypeOption | ParameterOptions,
  checks: Readonly<Record<string, OptionCheck>>,
  definitions: Definitions,
): TypedValue {
  const options = (OBJECT.accepts(given) ? given : { type: given }) as ParameterOptions;
  checkOptions(place, options, checks);
  checkDefined(place, options.typeDefinition, definitions);
  const { type, isCollection = false } = typingOf(place, options, definitions);
  if (!type)
    throw new Error(`Nothing says what type ${place} has. Give it 'type', 'enum' or 'typeDefinition'.`);
  const declared: FieldDescription = { ...options, type };
  return { ...declared, type, isCollection, place, declared };
}

export function valuesOf({ parameters, returns }: DescribedOperation): DescribedValue[] {
  return [...parameters, ...(returns ? [returns] : [])];
}
