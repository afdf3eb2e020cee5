import type { PathPattern } from './path-pattern.js';

export interface Indexed<T> {
  readonly pattern: PathPattern;
  readonly route: T;
}

/** Finds the routes that match a path, the closest first. */
export class PathIndex<T> {
  private readonly fixed = new Map<string, Indexed<T>[]>();
  private readonly variable: Indexed<T>[] = [];

  add(patterns: readonly PathPattern[], route: T): void {
    for (const pattern of patterns) {
      if (pattern.literals.includes(undefined)) {
        this.variable.push({ pattern, route });
      } else {
        const key = keyOf(pattern.literals.join('/'));
        this.fixed.set(key, [...(this.fixed.get(key) ?? []), { pattern, route }]);
      }
    }
  }

  find(path: string): Indexed<T>[] {
    if (this.fixed.size + this.variable.length === 0) return [];
    const fits = ({ pattern }: Indexed<T>): boolean => pattern.test(path);
    const fixed = this.fixed.get(keyOf(path))?.filter(fits) ?? [];
    return fixed.concat(this.variable.filter(fits).sort((a, b) => a.pattern.compare(b.pattern)));
  }
}

/** Looser than any router's settings: the pattern has the last word. */
function keyOf(path: string): string {
  return (path.endsWith('/') ? path.slice(0, -1) : path).toLowerCase();
}
