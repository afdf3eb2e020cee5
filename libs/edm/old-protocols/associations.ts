import { element, type XmlElement } from '../csdl/xml.js';
import type { Model, NavigationProperty, Property } from '../model/model.js';
import { serviceOperationsOf } from './service-operations.js';

/** Both directions of a relation are one association, which is named after the end that holds the foreign key. */
export class Associations {
  private readonly names = new Map<NavigationProperty, string>();

  constructor(private readonly model: Model) {
    const taken = new Set([...model.types.values()].map(({ name }) => name));
    const all = [...model.types.values()].flatMap((type) =>
      type.kind === 'entity' ? [...type.properties.values()] : [],
    );
    const navigations = all.filter((one) => one.kind === 'navigation');
    for (const one of navigations.toSorted((a, b) => b.constraints.length - a.constraints.length)) {
      if (this.names.has(one) || (one.partner && this.names.has(one.partner))) continue;
      this.names.set(one, unique(`${one.declaringType.name}_${one.name}`, taken));
    }
  }

  /** The attributes of a `NavigationProperty`. */
  attributesOf(navigation: NavigationProperty): XmlElement['attributes'] {
    const leading = this.leadingOf(navigation);
    const [from, to] = leading === navigation ? rolesOf(leading) : rolesOf(leading).toReversed();
    return { Name: navigation.name, Relationship: this.qualified(leading), FromRole: from, ToRole: to };
  }

  elements(): XmlElement[] {
    return [...this.names].map(([navigation, Name]) => {
      const { declaringType, type, partner, constraints } = navigation;
      const [from, to] = rolesOf(navigation);
      const pairs = type.key.flatMap(
        (part) => constraints.find(({ referenced }) => referenced === part) ?? [],
      );
      const refer = (name: string, Role: string, properties: readonly Property[]): XmlElement =>
        element(
          name,
          { Role },
          properties.map((one) => element('PropertyRef', { Name: one.name })),
        );
      // A constraint can refer only to the whole key.
      const constraint =
        pairs.length === type.key.length && pairs.length === constraints.length
          ? [
              element('ReferentialConstraint', {}, [
                refer('Principal', to, type.key),
                refer(
                  'Dependent',
                  from,
                  pairs.map(({ property }) => property),
                ),
              ]),
            ]
          : [];
      const isRequired =
        constraint.length > 0 ? pairs.every(({ property }) => !property.nullable) : !navigation.nullable;
      return element('Association', { Name }, [
        element('End', {
          Role: from,
          Type: declaringType.qualifiedName,
          Multiplicity: partner ? multiplicityOf(partner, !partner.nullable) : '*',
        }),
        element('End', {
          Role: to,
          Type: type.qualifiedName,
          Multiplicity: multiplicityOf(navigation, isRequired),
        }),
        ...constraint,
      ]);
    });
  }

  setElements(): XmlElement[] {
    const taken = new Set([...this.model.entitySets.keys(), ...serviceOperationsOf(this.model).keys()]);
    const sets = new Map<string, XmlElement>();
    for (const set of this.model.entitySets.values()) {
      for (const [navigation, target] of set.bindings) {
        const leading = this.leadingOf(navigation);
        const ends = leading === navigation ? [set, target] : [target, set];
        const id = [this.qualified(leading), ...ends.map(({ name }) => name)].join();
        if (sets.has(id)) continue;
        const attributes = {
          Name: unique(`${ends[0]?.name ?? ''}_${leading.name}`, taken),
          Association: this.qualified(leading),
        };
        sets.set(
          id,
          element(
            'AssociationSet',
            attributes,
            rolesOf(leading).map((Role, i) => element('End', { Role, EntitySet: ends[i]?.name })),
          ),
        );
      }
    }
    return [...sets.values()];
  }

  private leadingOf(navigation: NavigationProperty): NavigationProperty {
    return this.names.has(navigation) ? navigation : (navigation.partner as NavigationProperty);
  }

  private qualified(leading: NavigationProperty): string {
    return `${this.model.namespace}.${this.names.get(leading) ?? ''}`;
  }
}

function rolesOf({ name, partner, declaringType }: NavigationProperty): [from: string, to: string] {
  const from = partner?.name ?? declaringType.name;
  return [from === name ? `${from}1` : from, name];
}

function multiplicityOf({ isCollection }: NavigationProperty, isRequired: boolean): string {
  return isCollection ? '*' : isRequired ? '1' : '0..1';
}

function unique(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = `${wanted}${n}`;
  taken.add(name);
  return name;
}
