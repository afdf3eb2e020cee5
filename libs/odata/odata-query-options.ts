import type {
  QueryExpression,
  QueryNode,
  QueryOptionName,
  QueryOrder,
  QuerySettings,
} from '../query/index.js';

/** One object stays one. Anything else is a collection or an ORM's query. */
type Applied<T, Source> = unknown extends T ? unknown[] : Source extends T | null | undefined ? Source : T[];

/**
 * A request's query options, for a handler that validates and applies them by itself. It is a class so that a
 * decorated parameter can name it without `import type`.
 */
export abstract class ODataQueryOptions<T = unknown> {
  /** The decoded text of each option that was given. */
  abstract readonly raw: Readonly<Partial<Record<QueryOptionName, string>>>;
  abstract readonly top: number | undefined;
  abstract readonly skip: number | undefined;
  abstract readonly count: boolean;
  /**
   * What an entity must fit: `$filter`, `$search` and the row rule of its policies. Reading it throws a 501 for
   * what the tree cannot say.
   */
  abstract readonly filter: QueryExpression | undefined;
  /** `$orderby`, and then the key. */
  abstract readonly orderBy: readonly QueryOrder[];
  /** Everything that the options name, as a validator sees it. */
  abstract readonly nodes: readonly QueryNode[];

  /** Throws a 400 for what the settings do not allow. The model's own restrictions have been checked already. */
  abstract validate(settings?: QuerySettings<T>): void;

  /** Runs the options on rows or on a query that has not run, and gives instances of the class. It does not validate. */
  abstract applyTo<Source>(
    source: Source,
    settings?: QuerySettings<T>,
    ignoredOptions?: readonly QueryOptionName[],
  ): Promise<Applied<T, Awaited<Source>>>;

  /** The same with only some of the options, to validate or apply them alone. */
  abstract only(...options: QueryOptionName[]): ODataQueryOptions<T>;

  /** Gives the answer its `$count`, where the handler has paged the rows without `applyTo`. */
  abstract setCount(count: number): void;
}
