import {
  type ClassConvention,
  type FieldDescription,
  lineageOf,
  overlay,
} from '../description/class-description.js';
import { enumOrPlainType } from '../description/enum-members.js';
import type { Class } from '../model/model.js';
import { Edm } from '../primitives/primitive-types.js';

interface Rule {
  readonly target: Class;
  readonly propertyName: string;
  readonly type: string;
  readonly name?: string;
  readonly constraints?: readonly unknown[];
  readonly groups?: readonly string[];
  readonly validateIf?: unknown;
}

interface Storage {
  getTargetValidationMetadatas(target: Class, schema: string, always: boolean, strictGroups: boolean): Rule[];
}

const text = (maxLength?: unknown): FieldDescription => ({
  jsType: String,
  nullable: false,
  maxLength: typeof maxLength === 'number' ? maxLength : undefined,
});

/** What a value must be to pass each rule. */
const RULES = new Map<string | undefined, (...constraints: unknown[]) => FieldDescription>([
  ['isString', () => text()],
  ['isEmail', () => text()],
  ['isUrl', () => text()],
  ['matches', () => text()],
  ['minLength', () => text()],
  ['maxLength', (max) => text(max)],
  ['isLength', (_, max) => text(max)],
  ['isUuid', () => ({ type: Edm.Guid, nullable: false })],
  ['isInt', () => ({ type: Edm.Int32, nullable: false })],
  ['isNumber', () => ({ jsType: Number, nullable: false })],
  ['isBoolean', () => ({ jsType: Boolean, nullable: false })],
  ['isDate', () => ({ jsType: Date, nullable: false })],
  ['isEnum', (source) => ({ type: enumOrPlainType(source as object), nullable: false })],
  ['isArray', () => ({ isCollection: true })],
  ['isDefined', () => ({ nullable: false })],
  ['isNotEmpty', () => ({ nullable: false })],
]);

export const classValidatorConvention: ClassConvention = {
  describe(target) {
    const { classValidatorMetadataStorage: storage } = globalThis as {
      classValidatorMetadataStorage?: Storage;
    };
    const lineage = lineageOf(target);
    const rules = (storage?.getTargetValidationMetadatas(target, '', false, false) ?? []).toSorted(
      (a, b) => lineage.indexOf(a.target) - lineage.indexOf(b.target),
    );
    const fields = [...new Set(rules.map(({ propertyName }) => propertyName))].map(
      (field) => [field, describeRules(rules.filter(({ propertyName }) => propertyName === field))] as const,
    );
    return { fields: new Map(fields) };
  },
};

function describeRules(rules: readonly Rule[]): FieldDescription {
  const described = rules.map(({ name, constraints = [], groups, validateIf }) => {
    const description = RULES.get(name)?.(...constraints);
    // A rule that holds only at times still shows the type, but promises nothing more.
    return groups?.length || validateIf
      ? { ...description, nullable: undefined, maxLength: undefined }
      : description;
  });
  const isOptional = rules.some(({ type }) => type === 'conditionalValidation');
  return overlay([...described, isOptional ? { nullable: true } : undefined]);
}
