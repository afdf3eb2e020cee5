import type { Type } from '@nestjs/common';
import type { FieldIn } from '../../edm/index.js';
import { checkSettings, QUERY_OPTIONS, QUERY_SETTING_CHECKS, type QuerySettings } from '../../query/index.js';

type Item<Name extends keyof QuerySettings> =
  NonNullable<QuerySettings[Name]> extends readonly (infer One)[] ? One : never;

type Allowable = Item<
  'allowedQueryOptions' | 'allowedFunctions' | 'allowedLogicalOperators' | 'allowedArithmeticOperators'
>;

const LISTS = [
  'allowedQueryOptions',
  'allowedLogicalOperators',
  'allowedArithmeticOperators',
  'allowedFunctions',
] as const;

/**
 * Says what the handlers of a controller, or one of them, accept. Calls add up. Properties are class fields.
 * Name their class to have them checked: `allowFilter<Order>(50, 'status')`.
 */
export class QueryOptionConvention<Controller = object> {
  /** @internal */
  constructor(
    private readonly place: string,
    private readonly add: (settings: QuerySettings) => void,
    private readonly at: (methodName: string) => QueryOptionConvention<Controller>,
  ) {}

  /** Goes on to one handler of the controller. */
  action(methodName: keyof Controller & string): QueryOptionConvention<Controller> {
    return this.at(methodName);
  }

  /** Options such as `$top`, functions and operators. */
  allow(...names: Allowable[]): this {
    for (const name of names) {
      const list = LISTS.find((one) => QUERY_SETTING_CHECKS[one]([name]) === undefined);
      if (!list) throw new Error(`${this.place}: '${name}' is no query option, function or operator.`);
      this.adding({ [list]: [name] });
    }
    return this;
  }

  allowTop(maxTop?: number): this {
    return this.adding({ allowedQueryOptions: ['$top'], maxTop });
  }

  allowSkip(maxSkip?: number): this {
    return this.adding({ allowedQueryOptions: ['$skip'], maxSkip });
  }

  allowExpand<T = unknown>(maxExpansionDepth?: number, ...allowedExpandProperties: FieldIn<T>[]): this {
    return this.adding({ allowedQueryOptions: ['$expand'], maxExpansionDepth, allowedExpandProperties });
  }

  allowFilter<T = unknown>(maxNodeCount?: number, ...allowedFilterProperties: FieldIn<T>[]): this {
    return this.adding({ allowedQueryOptions: ['$filter'], maxNodeCount, allowedFilterProperties });
  }

  allowAnyAll(maxAnyAllExpressionDepth?: number): this {
    return this.adding({
      allowedQueryOptions: ['$filter'],
      allowedFunctions: ['any', 'all'],
      maxAnyAllExpressionDepth,
    });
  }

  allowOrderBy<T = unknown>(maxOrderByNodeCount?: number, ...allowedOrderByProperties: FieldIn<T>[]): this {
    return this.adding({ allowedQueryOptions: ['$orderby'], maxOrderByNodeCount, allowedOrderByProperties });
  }

  /** The very settings that the handler gives to `validate`. */
  use<T>(settings: QuerySettings<T>): this {
    return this.adding({ allowedQueryOptions: QUERY_OPTIONS, ...(settings as QuerySettings) });
  }

  private adding(settings: QuerySettings): this {
    checkSettings(settings, QUERY_SETTING_CHECKS, this.place);
    this.add(settings);
    return this;
  }
}

/** The start of the conventions API. */
export interface QueryOptionConventions {
  controller<Controller>(type: Type<Controller>): QueryOptionConvention<Controller>;
}

/** Collects what the app's conventions say. */
export class ConventionTable implements QueryOptionConventions {
  private readonly entries: { type: Type; methodName?: string; settings: QuerySettings }[] = [];

  constructor(private readonly known: readonly Type[]) {}

  controller<Controller>(type: Type<Controller>): QueryOptionConvention<Controller> {
    if (!this.known.includes(type))
      throw new Error(`${type.name} has a query option convention, but is no controller of this app.`);
    const at = (methodName?: string): QueryOptionConvention<Controller> => {
      const place = `The query option convention for ${type.name}${methodName ? `.${methodName}` : ''}`;
      if (methodName !== undefined && typeof Reflect.get(type.prototype as object, methodName) !== 'function')
        throw new Error(`${place} names no method.`);
      return new QueryOptionConvention(
        place,
        (settings) => this.entries.push({ type, methodName, settings }),
        at,
      );
    };
    return at();
  }

  /** Lists add up, and a handler's limit beats its controller's. */
  settingsOf(type: Type, methodName: string): QuerySettings | undefined {
    const own = [undefined, methodName].flatMap((name) =>
      this.entries.filter((entry) => entry.type === type && entry.methodName === name),
    );
    const merged = new Map<string, unknown>();
    for (const [name, value] of own.flatMap(
      ({ settings }) => Object.entries(settings) as [string, unknown][],
    )) {
      const earlier = merged.get(name);
      merged.set(
        name,
        Array.isArray(earlier) ? [...new Set(earlier.concat(value ?? []))] : (value ?? earlier),
      );
    }
    return own.length > 0 ? Object.fromEntries(merged) : undefined;
  }
}
