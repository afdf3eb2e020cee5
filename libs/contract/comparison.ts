import type { Contract, ContractChange, Csdl } from './contract.js';
import { Schema } from './schema.js';

/** Two contracts, and what has been found to differ so far. */
export class Comparison {
  readonly changes: ContractChange[] = [];
  /** Each overload of the old contract that is kept, and what it has become. */
  readonly overloads: (readonly [before: Csdl, after: Csdl])[] = [];
  /** By type: the new names by the old ones, of the properties that are kept. */
  readonly properties = new Map<string, Map<string, string>>();
  readonly old: Schema;
  readonly now: Schema;

  /** `next` is the first version in which the old contract no longer binds. */
  constructor(
    old: Contract,
    now: Contract,
    readonly next: string,
  ) {
    [this.old, this.now] = [new Schema(old), new Schema(now)];
  }

  /** The new name of a property of either contract, if both have it. */
  sharedName(schema: Schema, type: string, property: string): string | undefined {
    const names = this.properties.get(type) ?? new Map<string, string>();
    return schema === this.old ? names.get(property) : [...names.values()].find((one) => one === property);
  }

  breaks(kind: ContractChange['kind'], message: string, advice: string): void {
    this.changes.push({ breaking: true, kind, message, advice });
  }

  keeps(kind: ContractChange['kind'], message: string): void {
    this.changes.push({ breaking: false, kind, message });
  }

  /** The advice for what no single decorator can change from one version to the next. */
  replaceIt(what: string): string {
    return `Keep the old ${what} with \`@RemovedIn('${this.next}')\`, and add a new one with \`@AddedIn('${this.next}')\`.`;
  }

  /** The advice for what only the model's function can make depend on the version. */
  get byBuilder(): string {
    return `Make the change in the model only when \`apiVersion.atLeast('${this.next}')\`.`;
  }
}
