import type { Class, Property, StructuredType } from '../../edm/index.js';
import type { SqlSource } from '../source.js';
import { storedClassOf, storedPathOf } from '../stored-path.js';
import type { Term } from '../terms/term.js';
import type { Select } from '../text/select.js';

/** An entity's row, as seen from some SELECT. Its columns are fetched from where they are when asked for. */
export interface EntityRow {
  readonly source: SqlSource;
  /** The SELECT that the joins of its single-valued navigation properties are added to. */
  readonly host: Select;
  /** Whether there may be no such row, as after an outer join. Then all its columns are null. */
  readonly optional: boolean;
  /** The rows that have been reached from this one, so that each is joined once. */
  readonly reached: Map<object, EntityRow>;
  /** `make` gets the alias of the source. */
  readonly project: (make: (alias: string) => Term) => Term;
  /** Null just where there is no row. */
  readonly witness: () => Term;
}

/** An entity, or a complex value that is embedded in its row. */
export interface Structure {
  readonly row: EntityRow;
  /** The properties that lead from the entity to the complex value. */
  readonly path: readonly Property[];
}

/** What a variable stands for. */
export type Binding = Term | Structure;

/** Makes a term of one SELECT available in another. */
export type Pass = (term: Term) => Term;

export function isStructure(binding: Binding): binding is Structure {
  return 'row' in binding;
}

export function passRow(row: EntityRow, host: Select, pass: Pass, optional = row.optional): EntityRow {
  return {
    source: row.source,
    host,
    optional,
    reached: new Map(),
    project: (make) => pass(row.project(make)),
    witness: () => pass(row.witness()),
  };
}

export function passBinding(binding: Binding, host: Select, pass: Pass): Binding {
  return isStructure(binding) ? { row: passRow(binding.row, host, pass), path: binding.path } : pass(binding);
}

/** How a mapping knows a property of the structure. */
export function fieldOf({ path }: Structure, property: Property): [owner: Class, path: string] {
  const owner: StructuredType = (path[0] ?? property).declaringType;
  return [storedClassOf(owner), storedPathOf([...path, property]).join('.')];
}

/** A condition, or `undefined` if the row is always there. */
export function presenceOf(row: EntityRow): string | undefined {
  return row.optional ? `(${row.witness().sql} IS NOT NULL)` : undefined;
}
