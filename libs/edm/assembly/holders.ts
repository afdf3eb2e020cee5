import type { Declarations, SetDeclaration } from '../builder/declarations.js';
import type { Class } from '../model/model.js';
import type { ClassCatalog } from './class-catalog.js';
import { statedType } from './field-type.js';
import type { KnownClass, KnownField } from './known-class.js';

/** Tells where the entities of a class can live, which decides whether a field or an operation leads anywhere. */
export class Holders {
  /** Entity sets and singletons. */
  readonly roots: readonly SetDeclaration[];
  private readonly held = new Set<Class>();

  constructor(
    model: Declarations,
    private readonly catalog: ClassCatalog,
  ) {
    this.roots = [...model.sets.values()].filter((set) => catalog.exists(set.class));
    const pending = new Set(this.roots.map((root) => root.class));
    const declaredUnder = new Map<Class, Class[]>();
    for (const type of model.types.keys())
      for (const base of catalog.possibleBases(type))
        declaredUnder.set(base, [...(declaredUnder.get(base) ?? []), type]);

    for (const target of pending) {
      if (!catalog.exists(target)) continue;
      const { kind, fields, derivedClasses = [] } = catalog.get(target);
      if (kind === 'entity') this.held.add(target);
      for (const derived of [...derivedClasses, ...(declaredUnder.get(target) ?? [])]) pending.add(derived);
      for (const field of fields.values()) {
        const type = field.absence || field.role ? undefined : statedType(field, false);
        if (type?.kind !== 'class') continue;
        if (field.contained || (!field.isNavigation && catalog.get(type.class).kind === 'complex'))
          pending.add(type.class);
      }
    }
  }

  hasEntitySet(target: Class): boolean {
    const classes = [target, ...this.catalog.possibleBases(target)];
    return this.roots.some((root) => root.kind === 'set' && classes.includes(root.class));
  }

  /** Whether an entity set, a singleton or a containment navigation property can have an entity of the class. */
  holds(target: Class): boolean {
    const bases = this.catalog.possibleBases(target);
    return [...this.held].some(
      (one) => one === target || bases.includes(one) || this.catalog.possibleBases(one).includes(target),
    );
  }

  /** Whether a navigation property has somewhere to lead. */
  serve(owner: KnownClass, field: KnownField, target: Class): boolean {
    if (field.contained || this.hasEntitySet(target)) return true;
    return this.holds(target) && (this.isBound(owner, field) || this.leadsToContainer(owner, field, target));
  }

  private isBound({ class: target }: KnownClass, { field }: KnownField): boolean {
    const isRelated = (owner: Class): boolean =>
      owner === target || owner.prototype instanceof target || target.prototype instanceof owner;
    return this.roots.some(({ bindings }) =>
      bindings.some((one) => one.field === field && isRelated(one.owner)),
    );
  }

  private leadsToContainer({ class: owner }: KnownClass, field: KnownField, target: Class): boolean {
    return [...this.catalog.get(target).fields.values()].some((other) => {
      if (!other.contained || other.absence || other.type?.kind !== 'class') return false;
      const holdsOwner = other.type.class === owner || owner.prototype instanceof other.type.class;
      return holdsOwner && (namesAsPartner(other, field) || namesAsPartner(field, other));
    });
  }
}

function namesAsPartner({ partner, storedPartner }: KnownField, other: KnownField): boolean {
  return partner === undefined ? storedPartner === (other.storedAs ?? other.field) : partner === other.field;
}
