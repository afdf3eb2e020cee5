// What the page and the server say to each other. The page's script imports this file, so it imports nothing.

/** A request with this header gets the statements that it ran in the answer's header of the same name. */
export const SQL_HEADER = 'OData-Explorer-Sql';

export interface Statement {
  readonly sql: string;
  readonly parameters: readonly string[];
  readonly milliseconds: number;
}

/** Deflated JSON in base64. */
export interface SqlTrace {
  readonly statements: readonly Statement[];
  /** How many more did not fit into a header. */
  readonly omitted: number;
}

/** The explorer's JSON. */
export interface Overview {
  readonly routes: readonly RouteEntry[];
  readonly services: readonly ServiceEntry[];
  /** The explorer's own path, from which the page tells what a proxy has put before it. */
  readonly path: string;
  readonly showsSql: boolean;
}

export interface RouteEntry {
  /** Null for a route that is not OData. */
  readonly service: string | null;
  /** Empty for a route that has no version. */
  readonly versions: readonly string[];
  readonly method: string;
  readonly template: string;
  readonly controller: string;
  readonly handler: string;
  /** Whether a convention gave it, and not a template. */
  readonly convention: boolean;
}

export interface ServiceEntry {
  readonly name: string;
  readonly versions: readonly VersionEntry[];
}

export interface VersionEntry {
  readonly version: string | null;
  readonly deprecated: boolean;
  readonly sunset: string | null;
  /** The service root, with `{name}` for each parameter but the version. */
  readonly root: string;
  /** What a request needs to get this version. */
  readonly query: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly sets: readonly SetEntry[];
}

export interface SetEntry {
  readonly name: string;
  readonly type: string;
  readonly isSingleton: boolean;
  readonly properties: readonly PropertyEntry[];
  readonly relations: readonly RelationEntry[];
}

export interface PropertyEntry {
  readonly name: string;
  readonly type: string;
  readonly nullable: boolean;
  readonly isKey: boolean;
}

export interface RelationEntry {
  readonly name: string;
  readonly type: string;
  readonly isCollection: boolean;
  /** The set that it leads to. */
  readonly target: string | null;
}

/** The answer to `?service=…&from=…&to=…`. */
export interface ChangeList {
  readonly changes: readonly {
    readonly breaking: boolean;
    readonly kind: string;
    readonly message: string;
  }[];
}
