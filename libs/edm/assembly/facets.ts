import type { FieldDescription, TypedValue } from '../description/class-description.js';
import { type EdmType, isScalarType, type StructuralProperty } from '../model/model.js';
import type { PropertyRules } from '../model/query-settings.js';
import type { Family } from '../primitives/scalar-type.js';
import { MAX_TEMPORAL_PRECISION, TEMPORAL_FAMILIES } from '../primitives/temporal.js';
import type { TypedField } from './field-type.js';

type Fits = (type: EdmType, isCollection: boolean) => boolean;

const ofFamily =
  (...families: Family[]): Fits =>
  (type) =>
    isScalarType(type) && families.includes(type.family);

const isSingleEntity: Fits = (type, isCollection) => type.kind === 'entity' && !isCollection;

/** The options that suit only some properties. */
const FITS = {
  maxLength: ofFamily('string', 'binary'),
  precision: ofFamily('decimal', ...TEMPORAL_FAMILIES),
  scale: ofFamily('decimal'),
  enumName: ofFamily('enum'),
  flags: ofFamily('enum'),
  computed: (type) => type.kind !== 'entity',
  countable: (_, isCollection) => isCollection,
  nullable: (type, isCollection) => type.kind !== 'entity' || !isCollection,
  foreignKey: isSingleEntity,
  etag: (type, isCollection) => isScalarType(type) && !isCollection,
  mediaType: (type, isCollection) => ofFamily('string', 'binary')(type, isCollection) && !isCollection,
} satisfies Partial<Record<keyof FieldDescription, Fits>>;

const BANS = [
  ['filter', 'filterable'],
  ['orderby', 'sortable'],
  ['expand', 'expandable'],
  ['navigate', 'navigable'],
  ['count', 'countable'],
] as const;

export function checkOptionsFit({ place, declared, isCollection }: TypedValue, type: EdmType): void {
  for (const option of Object.keys(declared ?? {}) as (keyof typeof FITS)[]) {
    const fits = (FITS as Partial<Record<string, Fits>>)[option];
    if (!fits || declared?.[option] === undefined || fits(type, isCollection)) continue;
    const typeName = isCollection ? `Collection(${type.qualifiedName})` : type.qualifiedName;
    throw new Error(
      `${place} is of type ${typeName}, to which '${option}' does not apply. Remove the option, or change the type.`,
    );
  }
}

/** A convention's facet lapses when the type is overridden by one that it does not suit. */
export function facetsOf(
  field: FieldDescription & { readonly place: string },
  type: EdmType,
): Pick<StructuralProperty, 'maxLength' | 'precision' | 'scale'> {
  const [maxLength, precision, scale] = (['maxLength', 'precision', 'scale'] as const).map((facet) =>
    FITS[facet](type, false) ? field[facet] : undefined,
  );
  if (precision !== undefined) {
    // CSDL, "Precision" and "Scale".
    const [isValid, expected] = FITS.scale(type, false)
      ? [precision >= Math.max(1, scale ?? 1), 'at least 1, and at least its scale']
      : [precision <= MAX_TEMPORAL_PRECISION, `at most ${MAX_TEMPORAL_PRECISION}`];
    if (!isValid) throw new Error(`The precision of ${field.place} must be ${expected}.`);
  }
  return { maxLength, precision, scale };
}

export function rulesOf(field: TypedField): PropertyRules | undefined {
  const bans = new Set(BANS.filter(([, option]) => field[option] === false).map(([use]) => use));
  return bans.size > 0 || field.autoExpand ? { bans, autoExpand: field.autoExpand ?? false } : undefined;
}
