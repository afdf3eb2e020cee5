import type { Contract, ContractClass, Csdl } from './contract.js';

/** The parts of a contract's CSDL, by their names without the namespace. */
export class Schema {
  readonly namespace: string;
  readonly types = new Map<string, Csdl>();
  readonly container: Csdl = {};
  /** Each name has all its overloads. */
  readonly operations = new Map<string, Csdl[]>();
  /** Entity sets, singletons and imports. */
  readonly roots = new Map<string, Csdl>();

  constructor(readonly contract: Contract) {
    const [[namespace, schema] = ['', {}]] = membersOf(contract.csdl);
    this.namespace = namespace;
    for (const [name, element] of membersOf(schema)) {
      if (Array.isArray(element)) this.operations.set(name, element as Csdl[]);
      else if (element.$Kind === 'EntityContainer')
        [this.container, this.roots] = [element, membersOf(element)];
      else if (element.$Kind !== 'Term') this.types.set(name, element);
    }
  }

  /** A name as both of two contracts can know it, since a change of namespace is told once. */
  local(name: unknown): string {
    const text = typeof name === 'string' ? name : 'Edm.String';
    return text.startsWith(`${this.namespace}.`) ? text.slice(this.namespace.length + 1) : text;
  }

  /** Of a property, a parameter or a result. */
  typeOf(use: Csdl): string {
    const name = this.local(use.$Type);
    return use.$Collection ? `Collection(${name})` : name;
  }

  /** A type and its base types, the most distant first. */
  lineage(name: string): Csdl[] {
    const type = this.types.get(name);
    const base = type?.$BaseType === undefined ? undefined : this.local(type.$BaseType);
    return type ? [...(base && base !== name ? this.lineage(base) : []), type] : [];
  }

  /** Inherited ones too, so that to move one to a base type changes nothing. */
  propertiesOf(name: string): Map<string, Csdl> {
    return new Map(this.lineage(name).flatMap((type) => [...membersOf(type)]));
  }

  keyOf(type: string): string[] {
    return this.lineage(type).flatMap(({ $Key = [] }) => $Key as string[]);
  }

  bindingOf({ $IsBound, $Parameter }: Csdl): string | undefined {
    const [first] = $IsBound ? ($Parameter as Csdl[]) : [];
    return first && this.typeOf(first);
  }

  /** Whether a client can send a value of the type, whole or in part. */
  isSent(type: string): boolean {
    const { required, patched = false } = this.classOf(type);
    return required !== undefined || patched;
  }

  classOf(name: string): ContractClass {
    return this.contract.classes[`${this.namespace}.${name}`] ?? { name };
  }

  fieldOf(type: string, property: string): string {
    const { fields = {} } = this.classOf(type);
    return Object.hasOwn(fields, property) ? (fields[property] as string) : property;
  }
}

/** The named children of an element, without its attributes and annotations. */
export function membersOf(element: Csdl): Map<string, Csdl> {
  return new Map(Object.entries(element as Record<string, Csdl>).filter(([name]) => !/^\$|@/.test(name)));
}

export function parametersOf({ $IsBound, $Parameter = [] }: Csdl): Map<string, Csdl> {
  return new Map(($Parameter as Csdl[]).slice($IsBound ? 1 : 0).map((one) => [String(one.$Name), one]));
}

export function capability(element: Csdl, name: string): unknown {
  return element[`@Org.OData.Capabilities.V1.${name}`];
}

export function coreTerm(element: Csdl, name: string): unknown {
  return element[`@Org.OData.Core.V1.${name}`];
}
