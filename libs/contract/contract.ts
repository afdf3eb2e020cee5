/** Raise it with any change that an older file would be misread by, and migrate that file in `readContract`. */
export const CONTRACT_FORMAT = 1;

/** An element of CSDL JSON. */
export type Csdl = Readonly<Record<string, unknown>>;

/** What one service promises its clients in one API version. Teams commit it, so its form is kept for good. */
export interface Contract {
  readonly format: typeof CONTRACT_FORMAT;
  readonly service: string;
  readonly routePrefix: string;
  /** Absent for OData 4. The rest is in the terms of OData 4 whatever this says. */
  readonly protocol?: 'v3' | 'v2';
  /** Null in an app that has no versions. */
  readonly apiVersion: string | null;
  /** A version with a status, such as `2.0-beta`, is not. */
  readonly released: boolean;
  /** Set if a request that names no version gets this one. */
  readonly assumed?: true;
  /** The routing switches that are on, of those that add a form of URL. */
  readonly routing?: readonly string[];
  readonly csdl: Csdl;
  /** By the qualified name of their type. */
  readonly classes: Readonly<Record<string, ContractClass | undefined>>;
  readonly requests: readonly RequestGroup[];
}

/** What CSDL does not say of a type. */
export interface ContractClass {
  readonly name: string;
  /** The class fields that differ from their public names, by those names. They tell a rename from a removal. */
  readonly fields?: Readonly<Record<string, string>>;
  /** What a new value must have. Absent if no client can send one. */
  readonly required?: readonly string[];
  /** Set if clients can send only changes to one. */
  readonly patched?: true;
}

/** Requests that take the same query options. */
export interface RequestGroup {
  readonly options: readonly string[];
  /** Each an option and a property that it may not name: `$filter Salary`. */
  readonly barred?: readonly string[];
  /** By the name of the setting. One that is absent sets no limit. */
  readonly limits: Readonly<Record<string, number | readonly string[] | undefined>>;
  /** Such as `GET Products(…)/Category`. */
  readonly requests: readonly string[];
}

/** One difference between two contracts. Code stands in backticks. */
export interface ContractChange {
  readonly breaking: boolean;
  readonly kind: 'removed' | 'renamed' | 'changed' | 'added';
  readonly message: string;
  /** For a breaking change: how to keep the old version whole. */
  readonly advice?: string;
}
