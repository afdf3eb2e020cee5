import { checkIdentifier } from '../model/names.js';

/** The names in one schema, which types and the container share. */
export class SchemaNames {
  private readonly holders = new Map<string, string>();

  /** `renumber` is for an ad hoc model, whose classes come from controllers that know nothing of each other. */
  constructor(private readonly renumber: boolean) {}

  claim(wanted: string, holder: string, remedy: string): string {
    let name = checkIdentifier(wanted, holder, remedy);
    for (let n = 2; this.renumber && this.holders.has(name); n++) name = `${wanted}${n}`;
    const other = this.holders.get(name);
    if (other !== undefined)
      throw new Error(`'${name}' is the name of both ${other} and ${holder}. ${remedy}`);
    this.holders.set(name, holder);
    return name;
  }
}
