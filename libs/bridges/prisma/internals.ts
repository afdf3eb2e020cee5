// What is used of a Prisma 7 client. Its package is never loaded here.

export interface Client {
  readonly _activeProvider: string;
  readonly _engine: object;
  readonly _engineConfig: {
    readonly inlineSchema: string;
    readonly adapter?: AdapterFactory;
    readonly transactionOptions: { readonly isolationLevel?: string };
  };
  readonly _globalOmit?: Readonly<Record<string, Readonly<Record<string, boolean>>>>;
  /** A transaction has none. */
  readonly $connect?: unknown;
  $queryRawUnsafe(sql: string, ...parameters: unknown[]): PromiseLike<Record<string, unknown>[]>;
  $transaction(work: (transaction: Client) => Promise<void>, options?: object): Promise<unknown>;
}

export interface AdapterFactory {
  readonly adapterName: string;
  readonly options?: { readonly schema?: string };
  connectToShadowDb(): Promise<{ dispose(): Promise<void> }>;
}
