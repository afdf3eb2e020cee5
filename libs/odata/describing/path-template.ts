import { type Annotated, capitalised, type Family, isScalarType, type TypeUse } from '../../edm/index.js';
import { isAlternateKey, type Segment, signatureOf } from '../../query/index.js';
import { paramNameOf } from '../operations/argument-values.js';
import type { ServiceView } from '../service/view.js';
import type { DescribedRoute } from './described-routes.js';

/** A value that a request gives in its URL. */
export interface Slot {
  readonly name: string;
  readonly use: TypeUse & Annotated;
  /** What the handlers' own templates call it. */
  readonly aliases: readonly string[];
  readonly role: 'key' | 'argument';
  /** A list or an object is JSON in a parameter alias. */
  readonly isInQuery: boolean;
  readonly isQuoted: boolean;
}

/** A path below the service root, with `{name}` for each slot. */
export interface PathTemplate {
  readonly text: string;
  readonly slots: readonly Slot[];
}

export interface Spelling {
  readonly keysAsSegments: boolean;
  readonly qualifiesOperations: boolean;
  /** Whether to leave out the parameters that a function can do without. */
  readonly onlyRequired?: boolean;
  /** Names that mean something else in the whole path. */
  readonly reserved?: readonly string[];
}

/** What stands before the quotes of a literal. A family that is not listed has none. */
const QUOTED: Partial<Record<Family, string>> = {
  string: '',
  enum: '',
  duration: 'duration',
  binary: 'binary',
};

/** The one form in which a service's paths are listed. */
export function spellingOf({ routing }: ServiceView, prefersQualified = false): Spelling {
  return {
    keysAsSegments: routing.keyInParentheses === false,
    qualifiesOperations:
      routing.unqualifiedOperations === false || (prefersQualified && routing.qualifiedOperations !== false),
  };
}

/** Slots are named by their place alone, so all methods and handlers of one path have the same template. */
export function templateOf({ path, routes }: DescribedRoute, spelling: Spelling): PathTemplate {
  const slots: Slot[] = [];
  const add = (wanted: string, slot: Omit<Slot, 'name' | 'isQuoted'>, isBare = false): string => {
    let name = wanted;
    const taken = [...slots.map((other) => other.name), ...(spelling.reserved ?? [])];
    for (let n = 2; taken.includes(name); n++) name = `${wanted}${n}`;
    const { type } = slot.use;
    const start = isBare || slot.isInQuery || !isScalarType(type) ? undefined : QUOTED[type.family];
    slots.push({ ...slot, name, isQuoted: start !== undefined });
    if (slot.isInQuery) return `@${name}`;
    return start === undefined ? `{${name}}` : `${start}'{${name}}'`;
  };

  let keys = 0;
  const steps = path.map((segment, i) => {
    const own = routes.flatMap(({ template }) => template[i] ?? []);
    if (segment.kind === 'key') {
      const base = keys++ === 0 ? 'key' : 'relatedKey';
      const asSegments = spelling.keysAsSegments && !isAlternateKey(segment);
      const isNamed = !asSegments && (segment.parts.length > 1 || isAlternateKey(segment));
      const parts = segment.parts.map(({ property }, part) => {
        const aliases = own.flatMap((one) => placeholderAt(one, part));
        const wanted = segment.parts.length > 1 ? base + capitalised(property.field) : base;
        const value = add(wanted, { use: property, aliases, role: 'key', isInQuery: false }, asSegments);
        return isNamed ? `${property.name}=${value}` : value;
      });
      return asSegments ? `/${parts.join('/')}` : `(${parts.join()})`;
    }
    if (segment.kind !== 'operation') return signatureOf(segment);
    const { kind, name, qualifiedName, importName, parameters } = segment.operation;
    const start = importName ?? `/${spelling.qualifiesOperations ? qualifiedName : name}`;
    if (kind === 'action') return start;
    const given = parameters
      .filter(({ optional }) => !(optional && spelling.onlyRequired))
      .map((parameter) => {
        const { type, isCollection } = parameter;
        const isInQuery = isCollection || !isScalarType(type) || type.family === 'json';
        const aliases = routes.map((route) => paramNameOf(route, parameter));
        return `${parameter.name}=${add(parameter.name, { use: parameter, aliases, role: 'argument', isInQuery })}`;
      });
    return `${start}(${given.join()})`;
  });
  return { text: steps.join(''), slots };
}

function placeholderAt(segment: Segment, part: number): string[] {
  const value = segment.kind === 'key' ? segment.parts[part]?.value : undefined;
  return value && 'placeholder' in value ? [value.placeholder] : [];
}
