import {
  type EdmType,
  type EntitySet,
  type EntityType,
  isOfType,
  type Model,
  type Property,
  rootTypeOf,
  type StructuredType,
} from '../../edm/index.js';
import { bindRowRule, fieldIn, type RowCondition, type RowRule } from '../../query/index.js';
import type { EntityPolicy, PolicyContext, WritePolicyContext } from './entity-policy.js';
import { type AppliedPolicy, checkPolicy, type PolicyTable } from './policy.explorer.js';
import { conditionsOf, propertiesNamed } from './verdicts.js';

type Operation = WritePolicyContext['operation'];

/** The row rules in force, and what has been worked out from them. */
interface RowState {
  readonly conditions: RowCondition[];
  readonly bound: Map<EntityType, Map<EntitySet | undefined, RowRule | undefined>>;
  readonly vouched: Set<string>;
}

const stateOf = (conditions: RowCondition[]): RowState => ({
  conditions,
  bound: new Map(),
  vouched: new Set(),
});

/**
 * What the policies say of one request. Those of a type are asked when the request first reaches it, which is after
 * the guards of its set, since those may be what finds out who the caller is.
 */
export class Rules {
  private readonly known = new Set<StructuredType>();
  private readonly knownForWrites = new Set<StructuredType>();
  private readonly hidden = new Set<Property>();
  private readonly readOnly = new Set<Property>();
  private readonly permits = new Map<AppliedPolicy, Map<Operation, unknown>>();
  private readonly instances = new Map<AppliedPolicy['provider'], EntityPolicy>();
  private rows = stateOf([]);

  constructor(
    private readonly model: Model,
    private readonly table: PolicyTable,
    private readonly context: () => PolicyContext,
    private readonly provider: (place: AppliedPolicy['provider']) => Promise<EntityPolicy>,
  ) {}

  /** Undefined while nothing is hidden, which spares the binder its checks. */
  get hides(): ((property: Property) => boolean) | undefined {
    return this.hidden.size > 0 ? (property) => this.hidden.has(property) : undefined;
  }

  /** A navigation property, its partner and their foreign keys are all ways to change one link. */
  isReadOnly(property: Property): boolean {
    if (this.readOnly.size === 0) return false;
    const navigations = property.kind === 'navigation' ? [property] : navigationsBy(property);
    const ends = navigations.flatMap((one) => (one.partner ? [one, one.partner] : [one]));
    const keys =
      property.kind === 'navigation'
        ? ends.flatMap(({ constraints }) => constraints.map((one) => one.property))
        : [];
    return [property, ...ends, ...keys].some((one) => this.readOnly.has(one));
  }

  /** Whether the type has policies that have not been asked yet. */
  isPending(type: EdmType): boolean {
    return this.policiesOf(type).length > 0 && !this.known.has(rootTypeOf(type as EntityType));
  }

  /** Asks the type's policies what the caller may see. Tells whether that has hidden more. */
  async load(type: EdmType): Promise<boolean> {
    if (!this.isPending(type)) return false;
    const before = this.hidden.size;
    for (const applied of this.policiesOf(type)) {
      const policy = await this.instanceOf(applied);
      this.rows.conditions.push(...conditionsOf(await policy.rows?.(this.context()), applied, 'rows'));
      const hidden = policy.hiddenProperties ? await policy.hiddenProperties(this.context()) : [];
      for (const property of propertiesNamed(hidden, applied, 'hiddenProperties')) this.hidden.add(property);
    }
    this.known.add(rootTypeOf(type as EntityType));
    return this.hidden.size > before;
  }

  /** Also asks what the caller may set. Tells whether that has restricted more. */
  async loadForWriting(type: EdmType): Promise<boolean> {
    const hasHidden = await this.load(type);
    const policies = this.policiesOf(type);
    if (policies.length === 0 || this.knownForWrites.has(rootTypeOf(type as EntityType))) return hasHidden;
    const before = this.readOnly.size;
    for (const applied of policies) {
      const policy = await this.instanceOf(applied);
      const fields = policy.readOnlyProperties ? await policy.readOnlyProperties(this.context()) : [];
      for (const property of propertiesNamed(fields, applied, 'readOnlyProperties'))
        this.readOnly.add(property);
    }
    this.knownForWrites.add(rootTypeOf(type as EntityType));
    return hasHidden || this.readOnly.size > before;
  }

  /** What an entity of the type must fit for the operation, or `false` if none can. */
  async writeConditions(
    type: EntityType,
    operation: Operation,
    mayBeDerived: boolean,
  ): Promise<RowCondition[] | false> {
    const conditions: RowCondition[] = [];
    for (const applied of this.policiesOf(type)) {
      const coversAll = isOfType(type, applied.type);
      if (!coversAll && !(mayBeDerived && isOfType(applied.type, type))) continue;
      const asked = this.permits.get(applied) ?? new Map<Operation, unknown>();
      if (!asked.has(operation)) {
        const policy = await this.instanceOf(applied);
        asked.set(
          operation,
          policy.canWrite ? await policy.canWrite({ ...this.context(), operation }) : true,
        );
      }
      this.permits.set(applied, asked);
      if (coversAll && asked.get(operation) === false) return false;
      conditions.push(...conditionsOf(asked.get(operation), applied, 'canWrite'));
    }
    return conditions;
  }

  /** Whether a policy of the type has a `canWrite`. */
  async judgesWrites(type: EntityType): Promise<boolean> {
    for (const applied of this.policiesOf(type))
      if (isOfType(type, applied.type) && (await this.instanceOf(applied)).canWrite) return true;
    return false;
  }

  /** Whether some entities of the type may be kept from the caller. */
  restricts(type: EdmType): boolean {
    this.requireLoaded(type);
    return (
      type.kind === 'entity' && this.rows.conditions.some((one) => rootTypeOf(one.type) === rootTypeOf(type))
    );
  }

  ruleOf(type: EntityType, set: EntitySet | undefined): RowRule | undefined {
    if (set?.isUnguarded || !this.restricts(type)) return undefined;
    const { bound, conditions } = this.rows;
    const bySet = bound.get(type) ?? new Map<EntitySet | undefined, RowRule | undefined>();
    if (!bySet.has(set)) bound.set(type, bySet.set(set, bindRowRule(conditions, type, set, this.model)));
    return bySet.get(set);
  }

  /** Runs reads under more conditions. The rules that are loaded meanwhile stay. */
  async narrowedBy<T>(more: readonly RowCondition[], work: () => Promise<T>): Promise<T> {
    const { rows } = this;
    const narrowed = (this.rows = stateOf([...more, ...rows.conditions]));
    const known = narrowed.conditions.length;
    try {
      return await work();
    } finally {
      rows.conditions.push(...narrowed.conditions.slice(known));
      this.rows = rows;
    }
  }

  /** Notes objects that a query under the rule has given. They may lack the fields that would show it again. */
  vouchFor(type: EdmType, items: readonly unknown[]): void {
    if (this.restricts(type))
      for (const item of items) this.rows.vouched.add(keyOf(type as EntityType, item));
  }

  isVouchedFor(type: EntityType, item: unknown): boolean {
    return this.rows.vouched.size > 0 && this.rows.vouched.has(keyOf(type, item));
  }

  /** Nothing may be read of a type before its policies have spoken. */
  requireLoaded(type: EdmType): void {
    if (this.isPending(type)) throw new Error(`The policies of ${type.qualifiedName} have not been asked.`);
  }

  private policiesOf(type: EdmType): readonly AppliedPolicy[] {
    return (
      (this.table.size > 0 && type.kind === 'entity' ? this.table.get(rootTypeOf(type)) : undefined) ?? []
    );
  }

  private async instanceOf({ provider, name }: AppliedPolicy): Promise<EntityPolicy> {
    const policy = this.instances.get(provider) ?? (await this.provider(provider));
    checkPolicy(policy, name);
    this.instances.set(provider, policy);
    return policy;
  }
}

function navigationsBy(foreignKey: Property): (Property & { kind: 'navigation' })[] {
  return [...foreignKey.declaringType.properties.values()].flatMap((one) =>
    one.kind === 'navigation' && one.constraints.some(({ property }) => property === foreignKey) ? one : [],
  );
}

function keyOf(type: EntityType, item: unknown): string {
  const values = type.key.map((part) => {
    const value =
      typeof item === 'object' && item !== null ? part.type.fromJs(fieldIn(item, part)) : undefined;
    return value === undefined ? null : part.type.format(value);
  });
  return JSON.stringify([rootTypeOf(type).name, ...values]);
}
