import { type EntitySet, type EntityType, ODataError, type Scalar } from '../../edm/index.js';
import {
  canonicalPath,
  isStructuredPayload,
  type LinkChange,
  type RelatedItem,
  type StructuredPayload,
} from '../../formats/index.js';
import { type EntityId, entityNotFound } from '../../query/index.js';
import type { WriteOperation } from '../../writes/index.js';
import { WriteGuards } from '../access/write-guards.js';
import { Finder } from '../controllers/entity-set/finder.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Found, Lookup } from '../pipeline/lookup.js';
import type { WriteRequest } from '../pipeline/write-request.js';
import { requireUnchanged } from '../policies/unchanged.js';
import { requireWritable } from '../policies/write-permission.js';
import { foreignTargetsIn } from './foreign-targets.js';
import { entityIn, pathOfId } from './write-target.js';

/** The app's handler is given no entity, and no link to one, that this caller could not reach at its own URL. */
export class BodyEntities {
  private readonly guards: WriteGuards;
  private readonly foreignTargets: EntityId[] = [];
  /** The paths of the entities that the body creates, which its foreign keys may refer to. */
  private readonly created = new Set<string>();

  constructor(
    private readonly exchange: Exchange,
    private readonly lookup: Lookup,
    private readonly request: WriteRequest,
  ) {
    this.guards = new WriteGuards(exchange);
  }

  /** `addressed` is the entity that the request changes, if it was found. */
  async check(addressed: Found | undefined): Promise<void> {
    const { body, reference, path, method } = this.request;
    const { set, type, via } = path.at(-1)?.target ?? {};
    if (reference && reference.set.kind !== 'contained') await this.link(reference, entityNotFound);
    if (body?.kind === 'references') for (const id of body.ids) await this.link(id);
    if (body?.kind === 'delta') for (const item of body.items) await this.item(item, set, true);
    if (body?.kind === 'structured') {
      const stored = method === 'POST' ? undefined : addressed?.entity();
      const id = method === 'POST' && set && idIn(body.payload, set);
      if (id) this.created.add(canonicalPath(id));
      requireUnchanged(body.payload, stored);
      await this.within(body.payload, set, type?.kind === 'entity' ? stored : undefined);
    }
    if (body?.kind === 'value' && via?.kind === 'structural') {
      const sent = { type: addressed?.type ?? via.declaringType, values: new Map([[via, body.value]]) };
      this.noteForeignKeys(sent, entityIn(path)?.at(-1)?.target.set, addressed?.entity());
    }
    await this.checkForeignKeys();
    if (method !== 'POST' || type?.kind !== 'entity' || path.at(-1)?.kind === '$ref') return;
    await requireWritable(
      this.exchange,
      body?.kind === 'structured' ? (body.payload.type as EntityType) : type,
      'create',
    );
    if (set && path.some(({ kind }) => kind === 'property'))
      await this.passGuards('create', { set, key: [] });
  }

  private async within(
    payload: StructuredPayload,
    owner: EntitySet | undefined,
    stored?: object,
  ): Promise<void> {
    const { relations, values } = payload;
    this.noteForeignKeys(payload, owner, stored);
    for (const [property, { items }] of relations)
      for (const item of items)
        await this.item(item, owner?.bindings.get(property), property.containsTarget === true);
    for (const value of [...values.values()].flat())
      if (isStructuredPayload(value)) await this.within(value, owner);
  }

  private noteForeignKeys(...sent: Parameters<typeof foreignTargetsIn>): void {
    if (this.exchange.view.policies.size > 0) this.foreignTargets.push(...foreignTargetsIn(...sent));
  }

  /** A foreign key is no way to link to an entity that a row rule leaves out. */
  private async checkForeignKeys(): Promise<void> {
    const { rules } = this.exchange;
    for (const [path, id] of new Map(this.foreignTargets.map((one) => [canonicalPath(one), one]))) {
      if (this.created.has(path)) continue;
      await this.request.doors.passForPolicies(id.set);
      await rules.load(id.set.type);
      if (rules.restricts(id.set.type) && (await this.find(id)) === undefined) throw unknown(id);
    }
  }

  /** `removalDeletes` is for a place where an entity that is taken out ceases to exist. */
  private async item(
    item: RelatedItem | LinkChange,
    set: EntitySet | undefined,
    removalDeletes: boolean,
  ): Promise<void> {
    if ('relationship' in item) {
      await this.change('update', item.source);
      if (item.target) await this.link(item.target);
    } else if (item.kind === 'entity') await this.entity(item.payload, set);
    else if (item.kind === 'removed' && (removalDeletes || item.reason === 'deleted'))
      await this.change('delete', item.id);
    else await this.link(item.id);
  }

  private async entity(payload: StructuredPayload, set: EntitySet | undefined): Promise<void> {
    const type = payload.type as EntityType;
    const id = payload.id ?? (set && idIn(payload, set));
    const found = id && (await this.find(id));
    // Under a row rule, the handler could not tell a key that is free from one that is another's.
    if (id && found === undefined && !payload.isNew && (payload.id ?? this.exchange.rules.restricts(type)))
      throw unknown(id);
    if (id && (found ?? (found === null && !payload.isNew))) await this.change('update', id);
    else {
      if (id) this.created.add(canonicalPath(id));
      await requireWritable(this.exchange, type, 'create');
      if (set) await this.passGuards('create', { set, key: [] });
    }
    requireUnchanged(payload, found?.entity());
    await this.within(payload, set, found?.entity());
  }

  private async link(id: EntityId, error = unknown): Promise<void> {
    if ((await this.find(id)) === undefined) throw error(id);
    await this.passGuards('update', id);
  }

  private async change(operation: 'update' | 'delete', id: EntityId): Promise<void> {
    const found = await this.find(id);
    if (found === undefined) throw unknown(id);
    await this.passGuards(operation, id);
    await requireWritable(
      this.exchange,
      found?.type ?? id.set.type,
      operation,
      found ? () => this.find(id) : undefined,
    );
  }

  /** What an entity contains is a part of it. */
  private async passGuards(operation: WriteOperation, id: EntityId): Promise<void> {
    if (id.set.kind !== 'contained') await this.guards.passUsual(operation, id);
  }

  /** Null if only the handler can tell whether it exists. */
  private async find(id: EntityId): Promise<Pick<Found, 'type' | 'entity'> | null | undefined> {
    const { exchange, lookup, request } = this;
    if (id.set.kind === 'contained' && !id.container) return null;
    const path = pathOfId(id);
    if (lookup.readerOf(path)) return lookup.find(path);
    await exchange.rules.load(id.set.type);
    if (!exchange.rules.restricts(id.set.type)) return null;
    const [found] = await new Finder(exchange, request.doors).inSets(path);
    return found && { type: found.type, entity: () => ({}) };
  }
}

function idIn({ values }: StructuredPayload, set: EntitySet): EntityId | undefined {
  const key = set.type.key.map((property) => ({
    property,
    value: values.get(property) as Scalar | null | undefined,
  }));
  return key.every((part): part is typeof part & { value: Scalar } => (part.value ?? null) !== null)
    ? { set, key }
    : undefined;
}

function unknown(id: EntityId): ODataError {
  return new ODataError(
    'InvalidReference',
    `The body refers to ${canonicalPath(id)}, which does not exist. Check its key.`,
  );
}
