import type { EntitySet } from '../edm/index.js';
import { type KeyPart, type Segment, valuesOf } from '../query/index.js';
import type { WriteOperation } from './sets.js';
import type { PropertyPath } from './store.js';

type Path = readonly Segment[];

/** A navigation property, by the path of the entity that has it. */
export interface Via {
  readonly owner: Path;
  readonly path: PropertyPath;
}

/** What a write's URL stands for. `set` has the entity that changes. */
export type Address = { readonly set: EntitySet } & (
  | { readonly kind: 'collection'; readonly via?: Via }
  | { readonly kind: 'entity'; readonly entity: Path; readonly via?: Via; readonly key: readonly KeyPart[] }
  | { readonly kind: 'references'; readonly via: Via; readonly isCollection: boolean; readonly member?: Path }
  /** `steps` lead from the entity to a structural or dynamic property, or to a stream. */
  | { readonly kind: 'part'; readonly entity: Path; readonly steps: Path }
);

export function addressesEntity({ kind, target }: Segment): boolean {
  return target.type.kind === 'entity' && !target.isCollection && !kind.startsWith('$');
}

export function propertiesOn(steps: Path): PropertyPath {
  return steps.flatMap((step) => (step.kind === 'property' ? [step.property] : []));
}

/** Undefined for a path that nothing can be written to. */
export function addressOf(path: Path): Address | undefined {
  const last = path.at(-1);
  const set = last?.target.set;
  if (!last || !set) return undefined;
  const named = path.findLast(({ kind }) => kind !== 'cast' && !kind.startsWith('$'));
  if (last.kind === '$ref') {
    const via = viaOf(path);
    const own = via?.owner.at(-1)?.target.set;
    const member = named?.kind === 'key' ? path.slice(0, -1) : undefined;
    return (
      via && own && { kind: 'references', set: own, via, isCollection: last.target.isCollection, member }
    );
  }
  if (last.target.type.kind !== 'entity') {
    const end = path.findLastIndex(addressesEntity) + 1;
    const steps = path.slice(end).filter(({ kind }) => kind !== '$value');
    const isSingle = steps
      .slice(0, -1)
      .every(({ target }, i) => !target.isCollection || steps[i + 1]?.kind === 'cast');
    return end > 0 && isSingle ? { kind: 'part', set, entity: path.slice(0, end), steps } : undefined;
  }
  if (last.target.isCollection) return { kind: 'collection', set, via: viaOf(path) };
  return {
    kind: 'entity',
    set,
    entity: path,
    via: viaOf(path),
    key: named?.kind === 'key' ? valuesOf(named) : [],
  };
}

function viaOf(path: Path): Via | undefined {
  const end = path.findLastIndex(({ kind }) => kind === 'property');
  const start = path.findLastIndex((segment, i) => i < end && addressesEntity(segment)) + 1;
  return start > 0
    ? { owner: path.slice(0, start), path: propertiesOn(path.slice(start, end + 1)) }
    : undefined;
}

/** What a method does at an address, if it can be used there. A delta may do anything. */
export function operationAt(address: Address, method: string): WriteOperation | 'delta' | undefined {
  const by = (
    table: Readonly<Record<string, WriteOperation | 'delta' | false>>,
  ): ReturnType<typeof operationAt> => (table[method] === false ? undefined : table[method]);
  switch (address.kind) {
    case 'collection':
      return by({ POST: 'create', PATCH: 'delta' });
    case 'entity':
      return by({ PUT: 'update', PATCH: 'update', DELETE: address.set.kind !== 'singleton' && 'delete' });
    case 'references':
      return by({
        POST: address.isCollection && 'update',
        PUT: !address.member && 'update',
        DELETE: 'update',
      });
    case 'part': {
      const last = address.steps.at(-1) as Segment;
      const { isCollection, type } = last.target;
      const isMedia = last.kind === 'stream' && !last.property;
      return by({
        PUT: 'update',
        POST: isCollection && 'update',
        PATCH: !isCollection && type.kind === 'complex' && 'update',
        DELETE: isMedia ? address.set.kind !== 'singleton' && 'delete' : 'update',
      });
    }
  }
}
