import {
  didYouMean,
  isOfType,
  isScalarType,
  type Model,
  ODataError,
  type Property,
  propertyByField,
  quote,
  rootNamed,
  type StructuredType,
} from '../../edm/index.js';
import type { ArgumentsStep, Located, SegmentSyntax, StepSyntax } from '../../uri/index.js';
import type { KeyPart } from '../binder/paths/keys.js';
import { targetOf } from '../binder/context/names.js';
import { isNamed, operationsAt } from './overloads.js';
import { bindCall, operationSegment, requireComposable, type PathQuery } from './path-operations.js';
import {
  type AliasLookup,
  impliedKey,
  isKeySegment,
  keyFromSegments,
  keyInBrackets,
  keyInTemplate,
} from './path-keys.js';
import { type KeyValue, pathFault, type ResourcePath, type Segment, type Target } from './resource-path.js';
import { dynamicSegment, streamSegment } from './undeclared-segments.js';

const NOT_BUILT = new Set(['$each', '$all', '$crossjoin']);

/** What each keyword can follow, and how a message says so. */
const KEYWORDS = {
  $count: [({ isCollection }: Target) => isCollection, 'a collection'],
  $value: [
    ({ isCollection, type }: Target) => !isCollection && isScalarType(type),
    'a primitive property or a media entity',
  ],
  $ref: [({ type }: Target) => type.kind === 'entity', 'entities'],
  $query: [() => true, 'a resource'],
} as const;

const isKeyword = (name: string | undefined): name is keyof typeof KEYWORDS =>
  Object.hasOwn(KEYWORDS, name ?? '');

/** Resolves as much of a request's path as it can. */
export function bindResourcePath(
  syntax: readonly SegmentSyntax[],
  model: Model,
  alias: AliasLookup,
  option: PathQuery['option'] = () => undefined,
  hides?: (property: Property) => boolean,
): ResourcePath {
  return new PathBinder(model, alias, { alias, option }, hides).bind(syntax);
}

/** A template has placeholders for its keys, and may name a property by its field, which no version renames. */
export function bindRouteTemplate(syntax: readonly SegmentSyntax[], model: Model): ResourcePath {
  return new PathBinder(model, undefined).bind(syntax);
}

class PathBinder {
  private readonly segments: Segment[] = [];

  /** `alias` is absent for a template. */
  constructor(
    private readonly model: Model,
    private readonly alias: AliasLookup | undefined,
    private readonly query?: PathQuery,
    private readonly hides: (property: Property) => boolean = () => false,
  ) {}

  bind(syntax: readonly SegmentSyntax[]): ResourcePath {
    const { segments } = this;
    try {
      const pending = syntax.toReversed();
      for (let next = pending.pop(); next; next = pending.pop()) this.addSegment(next, pending);
      return { segments };
    } catch (error) {
      if (!(error instanceof ODataError)) throw error;
      return { segments, error };
    }
  }

  private addSegment(syntax: SegmentSyntax, pending: SegmentSyntax[]): void {
    const last = this.segments.at(-1);
    const type = last?.target.isCollection && !isKeyword(last.kind) ? last.target.type : undefined;
    if (this.alias && last && type?.kind === 'entity' && isKeySegment(syntax, type, this.model)) {
      requireComposable(last, syntax);
      this.addKey(
        syntax,
        last.target,
        keyFromSegments(type, syntax, pending, impliedKey(type, this.segments)),
        true,
      );
      return;
    }
    const { steps } = syntax;
    if (steps instanceof ODataError) throw steps;
    steps.slice(this.addCall(steps)).forEach((step, i, rest) => this.addStep(step, rest[i + 1]));
  }

  /** Gives the number of steps that a call takes up: none if they start with no operation's name. */
  private addCall([name, next]: readonly StepSyntax[]): number {
    const last = this.segments.at(-1);
    if (name?.kind !== 'name' || last?.kind.startsWith('$')) return 0;
    const from = last?.target;
    const isProperty =
      from?.type.kind === 'entity' && !from.isCollection && from.type.properties.has(name.name);
    const [first, ...others] = operationsAt(this.model, from).filter((one) => isNamed(one, name.name));
    if (!first || isProperty) return 0;
    requireComposable(last, name);
    // Should the call be faulty, the guards of this operation are the first to hear of it.
    this.segments.push(operationSegment(first, from, name.position));
    const brackets = next?.kind === 'arguments' ? next : undefined;
    this.segments.splice(-1, 1, bindCall([first, ...others], { name, brackets }, from, this.query));
    return brackets ? 2 : 1;
  }

  private addStep(step: StepSyntax, next: StepSyntax | undefined): void {
    const last = this.segments.at(-1);
    const name = step.kind === 'name' ? step.name : step.kind === 'count' ? '$count' : undefined;
    if (name !== undefined && NOT_BUILT.has(name))
      throw pathFault('NotImplemented', step, `${name} is not supported,`);
    if (!last) {
      this.addEntitySet(name ?? '', step);
      return;
    }
    if (isKeyword(last.kind) && (name !== '$query' || last.kind === '$query')) {
      throw pathFault('InvalidPath', step, `Nothing can follow ${last.kind}`);
    }
    requireComposable(last, step);
    // Clients ask for a stream property as they would for any other value.
    if (last.kind === 'stream' && last.property && name === '$value') return;
    if (last.kind === 'stream') throw pathFault('InvalidPath', step, 'Nothing can follow a stream');
    const { target } = last;
    const { position } = step;
    const stream = name === undefined ? undefined : streamSegment(name, step, last, !this.alias);
    if (stream && !this.hides(stream.target.via as Property)) {
      this.segments.push(stream);
    } else if (step.kind === 'arguments') {
      this.addArguments(step, target);
    } else if (step.kind === 'filter' && target.isCollection) {
      this.segments.push({ kind: 'filter', predicate: step.predicate, position, target });
    } else if (isKeyword(name)) {
      const [fits, what] = KEYWORDS[name];
      if (!fits(target)) throw pathFault('InvalidPath', step, `${name} can only follow ${what}`);
      this.segments.push({ kind: name, position, target });
    } else if (name !== undefined) {
      this.addName(name, step, last, next);
    } else {
      throw pathFault('InvalidPath', step, 'This segment can only follow a collection');
    }
  }

  private addEntitySet(name: string, at: Located): void {
    const { entitySets, singletons } = this.model;
    const set = rootNamed(this.model, name);
    if (!set)
      throw pathFault(
        'ResourceNotFound',
        at,
        `Unknown entity set ${quote(name)}`,
        didYouMean(name, [...entitySets.keys(), ...singletons.keys(), ...this.operationNames(undefined)]),
      );
    const target = { type: set.type, isCollection: set.kind === 'set', set, via: undefined };
    this.segments.push({ kind: 'entitySet', set, position: at.position, target });
  }

  private addName(name: string, at: Located, last: Segment, next: StepSyntax | undefined): void {
    const { position } = at;
    const { type, isCollection, set: from } = last.target;
    const owner = isScalarType(type) || isCollection ? undefined : type;
    const property = owner && this.propertyOf(owner, name);
    if (property && !this.hides(property)) {
      const set = property.kind === 'navigation' ? targetOf(this.model, from, property) : from;
      const target = { type: property.type, isCollection: property.isCollection, set, via: property };
      this.segments.push({ kind: 'property', property, position, target });
      return;
    }
    const cast = this.model.types.get(name);
    const dynamic =
      this.alias &&
      !property &&
      !owner?.streams.has(name) &&
      next?.kind !== 'arguments' &&
      dynamicSegment(name, at, last);
    if (dynamic && !this.hides(dynamic.target.via as Property)) {
      this.segments.push(dynamic);
      return;
    }
    if (!cast) {
      const what =
        next?.kind === 'arguments' && name.includes('.') ? 'function' : owner ? 'property' : 'segment';
      const cause = `Unknown ${what} ${quote(name)} on ${type.kind === 'primitive' ? type.qualifiedName : type.name}`;
      const shown = [...(owner?.properties.values() ?? [])].filter((each) => !this.hides(each));
      const known = [...shown.map((each) => each.name), ...this.operationNames(last.target)];
      throw pathFault('ResourceNotFound', at, cause, didYouMean(name, known));
    }
    if (isScalarType(cast) || isScalarType(type) || !(isOfType(cast, type) || isOfType(type, cast))) {
      throw pathFault('InvalidPath', at, `${cast.qualifiedName} does not derive from ${type.qualifiedName}`);
    }
    // The next link of a derived type's collection casts further than the request did.
    if (last.kind === 'cast' && isOfType(type, cast))
      throw pathFault('InvalidPath', at, 'A cast cannot follow a cast');
    const target = { ...last.target, type: isOfType(cast, type) ? cast : type };
    this.segments.push({ kind: 'cast', type: cast, position, target });
  }

  private operationNames(from: Target | undefined): string[] {
    return operationsAt(this.model, from).flatMap((one) => one.importName ?? [one.qualifiedName, one.name]);
  }

  private propertyOf(type: StructuredType, name: string): Property | undefined {
    return (this.alias ? undefined : propertyByField(type, name)) ?? type.properties.get(name);
  }

  private addArguments(step: ArgumentsStep, target: Target): void {
    const { type, isCollection } = target;
    if (!isCollection || type.kind !== 'entity') {
      throw pathFault('InvalidPath', step, 'A key can only follow a collection of entities');
    }
    // `Products()` is how older clients write `Products`.
    if (step.items.length === 0) return;
    const { alias, segments } = this;
    this.addKey(
      step,
      target,
      alias ? keyInBrackets(type, step, alias, impliedKey(type, segments)) : keyInTemplate(type, step),
    );
  }

  private addKey(
    { position }: Located,
    from: Target,
    parts: readonly KeyPart<KeyValue>[],
    isSegment?: true,
  ): void {
    this.segments.push({ kind: 'key', parts, isSegment, position, target: { ...from, isCollection: false } });
  }
}
