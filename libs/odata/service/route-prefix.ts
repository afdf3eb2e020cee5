const SEGMENT = /^(?:[\w.~$-]|\{[A-Za-z_]\w*\})+$/;

/** A service's `routePrefix`. */
export class RoutePrefix {
  /** Without slashes at its ends. */
  readonly text: string;
  readonly parameters: readonly string[];
  /** Of prefixes that match one path, the longer wins, and then the one that leaves less to its parameters. */
  readonly rank: number;

  constructor(given: string) {
    this.text = given.split('/').filter(Boolean).join('/');
    const wrong = this.segments.find((segment) => !SEGMENT.test(segment) || segment.includes('}{'));
    if (wrong !== undefined) {
      throw new Error(
        `The route prefix '${given}' cannot hold '${wrong}'. Use letters, digits and {parameters}.`,
      );
    }
    this.parameters = Array.from(this.text.matchAll(/\{(\w+)\}/g), ([, name = '']) => name);
    this.rank = this.segments.length * 10_000 + this.shape.replaceAll('{}', '').length;
  }

  /** The same for prefixes that match the same paths. */
  get shape(): string {
    return this.text.toLowerCase().replace(/\{\w+\}/g, '{}');
  }

  /** A path under this prefix, in the syntax of Nest's routes. */
  nestPath(rest: string): string {
    const own = this.text.replace(/\{(\w+)\}(?=([\w$]?))/g, (_, name: string, next: string) =>
      next ? `:"${name}"` : `:${name}`,
    );
    return [own, rest].filter(Boolean).join('/');
  }

  private get segments(): string[] {
    return this.text === '' ? [] : this.text.split('/');
  }
}
