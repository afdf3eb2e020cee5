import type { ModulesContainer } from '@nestjs/core';
import { type Class, type EntityType, type Model, rootTypeOf, type StructuredType } from '../../edm/index.js';
import { checks, checkSettings } from '../../query/index.js';
import type { ProviderPlace } from '../access/entrances.js';
import { recorded } from '../decorators/metadata.js';
import type { EntityPolicy } from './entity-policy.js';

const METHODS: readonly (keyof EntityPolicy)[] = [
  'rows',
  'hiddenProperties',
  'readOnlyProperties',
  'canWrite',
];

/** A policy, and the highest type of one hierarchy that it speaks for. */
export interface AppliedPolicy {
  readonly name: string;
  readonly provider: ProviderPlace;
  readonly type: EntityType;
}

/** By the type at the top of each hierarchy. */
export type PolicyTable = ReadonlyMap<StructuredType, readonly AppliedPolicy[]>;

interface Declared {
  readonly name: string;
  readonly provider: ProviderPlace;
  readonly entity: Class;
  readonly services: readonly string[] | undefined;
}

const descends = (candidate: Class | undefined, base: Class): boolean =>
  candidate === base || candidate?.prototype instanceof base;

/** Finds the app's policies among its providers. One that would not hold as it is written stops start-up. */
export class PolicyExplorer {
  private readonly declared: Declared[] = [];
  private readonly used = new Set<Declared>();

  constructor(modules: ModulesContainer, serviceNames: readonly string[]) {
    const known = checks.listOf(serviceNames);
    // Two modules may use one token for different policies.
    const providers = [...modules.values()].flatMap((module) =>
      [...module.providers.values()].flatMap((wrapper) => (wrapper.isAlias ? [] : { module, wrapper })),
    );
    for (const provider of providers) {
      const { token, metatype, inject } = provider.wrapper;
      // What a factory or a value gives is known by its token, or by the value.
      const candidates = [
        inject ? undefined : metatype,
        token,
        (provider.wrapper.instance as object | null | undefined)?.constructor,
      ];
      const type = candidates.find(
        (one): one is Class => typeof one === 'function' && recorded(one, 'policies') !== undefined,
      );
      for (const { entity, options } of (type && recorded(type, 'policies')) ?? []) {
        const { name } = type as Class;
        checkSettings(options, { service: (value) => known([value].flat()) }, `@ODataPolicy on ${name}`);
        if (typeof entity !== 'function')
          throw new Error(`@ODataPolicy on ${name} names no class. Look for a circular import.`);
        this.declared.push({
          name,
          provider,
          entity,
          services: options.service === undefined ? undefined : [options.service].flat(),
        });
      }
    }
  }

  /** `service` is absent for the model of a plain controller. */
  tableFor(model: Model, service: string | undefined): PolicyTable {
    const table = new Map<StructuredType, AppliedPolicy[]>();
    const active = this.declared.filter(
      ({ services }) => !services || (service !== undefined && services.includes(service)),
    );
    for (const type of model.types.values()) {
      if (type.kind === 'enum') continue;
      const own = active.filter(({ entity }) => descends(type.class, entity));
      const behind = active.find(({ entity }) => descends(type.storedClass, entity));
      if (behind && own.length === 0) {
        throw new Error(
          `${type.class.name} stands in front of ${behind.entity.name}, and would go round ${behind.name}. Give ${type.class.name} a policy too.`,
        );
      }
      if (behind) this.used.add(behind);
      for (const policy of own) {
        if (type.kind === 'complex')
          throw new Error(
            `${policy.name} is for ${type.class.name}, which has no key. A policy needs an entity type.`,
          );
        this.used.add(policy);
        if (descends(type.baseType?.class, policy.entity)) continue;
        const root = rootTypeOf(type);
        table.set(root, [...(table.get(root) ?? []), { name: policy.name, provider: policy.provider, type }]);
      }
    }
    return table;
  }

  requireAllUsed(): void {
    const idle = this.declared.find((policy) => !this.used.has(policy));
    if (idle)
      throw new Error(
        `${idle.name} is for ${idle.entity.name}, which is in no model that it applies to. Check its class and its 'service'.`,
      );
  }
}

/** A misspelt method would otherwise leave everything open. */
export function checkPolicy(policy: EntityPolicy, name: string): void {
  if (!METHODS.some((method) => typeof policy[method] === 'function'))
    throw new TypeError(`${name} is a policy, but has none of the methods ${METHODS.join(', ')}.`);
}
