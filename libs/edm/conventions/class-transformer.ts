import { createRequire } from 'node:module';
import {
  type ClassConvention,
  type ClassDescription,
  type FieldDescription,
  lineageOf,
  overlay,
} from '../description/class-description.js';
import type { Class } from '../model/model.js';

interface Rule {
  readonly options?: {
    readonly name?: string;
    readonly groups?: readonly string[];
    readonly since?: number;
    readonly until?: number;
    readonly toClassOnly?: boolean;
    readonly toPlainOnly?: boolean;
  };
  readonly typeFunction?: () => unknown;
  readonly transformFn?: (parameters: object) => unknown;
}

/** By class and field. A rule on the class itself has no field. */
type Rules<T> = ReadonlyMap<Class, ReadonlyMap<string | undefined, T>>;

interface Storage {
  readonly _typeMetadatas: Rules<Rule>;
  readonly _exposeMetadatas: Rules<Rule>;
  readonly _excludeMetadatas: Rules<Rule>;
  readonly _transformMetadatas: Rules<readonly Rule[]>;
  getStrategy(target: Class): string;
  findTypeMetadata(target: Class, field: string): Rule | undefined;
  findTransformMetadatas(target: Class, field: string, direction: number): Rule[];
}

const STORAGE_FILE = /class-transformer.*[\\/]storage\.js$/;

export function classTransformerStorages(): Storage[] {
  // class-transformer keeps its metadata in a module and nowhere global. Looking among the loaded modules
  // finds every copy that the app uses, from ESM too, and loads none. The path only has to be absolute.
  const { cache } = createRequire(process.execPath);
  return Object.keys(cache)
    .filter((file) => STORAGE_FILE.test(file))
    .map((file) => cache[file]?.exports as { defaultMetadataStorage?: Storage } | undefined)
    .flatMap((loaded) => loaded?.defaultMetadataStorage ?? []);
}

export function classTransformerConvention(): ClassConvention {
  const storages = classTransformerStorages();
  return { describe: (target) => describeClass(storages, target) };
}

function describeClass(storages: readonly Storage[], target: Class): ClassDescription {
  function rulesIn<T>(pick: (storage: Storage) => Rules<T>): (readonly [string, T])[] {
    return lineageOf(target)
      .flatMap((owner) => storages.flatMap((storage) => [...(pick(storage).get(owner) ?? [])]))
      .flatMap(([field, rule]) =>
        field === undefined || isMethod(target, field) ? [] : [[field, rule] as const],
      );
  }
  const exposed = new Map(rulesIn((storage) => storage._exposeMetadatas));
  const excluded = new Map(rulesIn((storage) => storage._excludeMetadatas));
  const types = new Map(rulesIn((storage) => storage._typeMetadatas));
  const transforms = rulesIn((storage) => storage._transformMetadatas);

  function describeField(field: string): FieldDescription {
    const [expose, exclude] = [exposed.get(field), excluded.get(field)];
    const isTransformed = transforms.some(([name, rules]) => name === field && rules.some(actsOnOutput));
    return overlay<FieldDescription>([
      { jsType: typeOf(types.get(field)), maskedBy: isTransformed ? '@Transform()' : undefined },
      expose && describeExposure(expose),
      exclude && (actsOnOutput(exclude) ? { excludedBy: '@Exclude()' } : { computed: true }),
    ]);
  }

  const fields = [...exposed, ...types, ...excluded, ...transforms].map(([field]) => field);
  const excludesAll = storages.some((storage) => storage.getStrategy(target) === 'excludeAll');
  const shown = [...exposed].filter(([, rule]) => actsOnOutput(rule)).map(([field]) => field);
  return {
    fields: new Map(fields.map((field) => [field, describeField(field)])),
    exposedFields: excludesAll ? new Set(shown) : undefined,
  };
}

function describeExposure(rule: Rule): FieldDescription {
  const { name, groups, since, until } = rule.options ?? {};
  const isConditional = Boolean(groups?.length) || since !== undefined || until !== undefined;
  const condition = isConditional ? '@Expose() with groups, since or until' : undefined;
  // class-transformer applies the condition to its output even under toClassOnly.
  return actsOnOutput(rule) ? { name, maskedBy: condition } : { excludedBy: condition };
}

function actsOnOutput({ options }: Rule): boolean {
  return options?.toClassOnly !== true || options.toPlainOnly === true;
}

function typeOf(rule: Rule | undefined): unknown {
  // A function that takes the object decides for each value, and so tells no one type.
  return rule?.typeFunction?.length === 0 ? rule.typeFunction() : undefined;
}

function isMethod(target: Class, field: string): boolean {
  return lineageOf(target).some(
    (owner) => typeof Object.getOwnPropertyDescriptor(owner.prototype, field)?.value === 'function',
  );
}
