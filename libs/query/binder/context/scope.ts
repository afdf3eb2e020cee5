import type { EntitySet, Property } from '../../../edm/index.js';
import type { Container } from '../../path/entity-id.js';
import type { WrittenLiteral } from '../../predicates/filter.js';
import type { Expression } from '../../tree/expression.js';
import type { Identity } from '../../tree/projection.js';
import type { PropertyUse } from './use.js';

/** A bound expression, with what the binder needs to go on from it. */
export interface Operand {
  readonly expression: Expression;
  /** The set that holds the entity, or the entity around the complex value. */
  readonly set?: EntitySet;
  readonly via?: Property;
  /** The entity around a contained one, or around a complex value. */
  readonly container?: Container<Identity<Expression>>;
  /** A dynamic property, too, takes its type from what it meets. Left alone, it is read as a string. */
  readonly isUntyped?: true;
  /** A literal takes its final type from the other operand. */
  readonly literal?: WrittenLiteral;
}

/** What names mean in the rows of a collection. `concat` makes rows of several forms; otherwise there is one. */
export type Scope = readonly RowForm[];

export interface RowForm {
  /** Which rows have this form. */
  readonly when?: Expression;
  /** Absent once rows are grouped. */
  readonly instance?: Operand;
  /** What `$compute` and `$apply` have added. These hide the instance's properties. */
  readonly members: ReadonlyMap<string, DynamicMember>;
}

export type DynamicMember = DynamicValue | NestedForm;

export interface DynamicValue {
  readonly kind: 'value';
  readonly expression: Expression;
  /** Naming it counts as naming all of these, and as that many nodes and levels. */
  readonly sources: readonly PropertyUse[];
  readonly nodes: number;
  readonly depth: number;
  /** A grouping property keeps its declaration in `$metadata`; an alias has none. */
  readonly declared: boolean;
}

export interface NestedForm {
  readonly kind: 'nested';
  readonly form: RowForm;
  /** Like a navigation property, the alias of a `join` shows only when expanded. */
  readonly needsExpand: boolean;
  /** True where a group that `outerjoin` has added is null. */
  readonly isNull?: Expression;
}

const NO_MEMBERS: ReadonlyMap<string, DynamicMember> = new Map();

export function formOf(instance: Operand | undefined): RowForm {
  return { instance, members: NO_MEMBERS };
}

/** The form with a value at a path such as `Customer/Country`. */
export function withMember(form: RowForm, path: readonly string[], member: DynamicMember): RowForm {
  const [name = '', ...rest] = path;
  const present = form.members.get(name);
  const inner = present?.kind === 'nested' ? present.form : formOf(undefined);
  const added: DynamicMember =
    rest.length === 0
      ? member
      : { kind: 'nested', form: withMember(inner, rest, member), needsExpand: false };
  return { ...form, members: new Map(form.members).set(name, added) };
}
