import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const requireIn = (project: string): NodeJS.Require => createRequire(resolve(project, 'package.json'));

export function missingPackages(project: string, names: readonly string[]): string[] {
  return names.filter((name) => {
    try {
      return !requireIn(project).resolve(name);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND';
    }
  });
}

/** Optional peers come from the user's project, wherever this package is installed. */
export function loadPackages(project: string, names: readonly string[], purpose: string): unknown[] {
  const missing = missingPackages(project, names);
  if (missing.length > 0) {
    throw new Error(
      `${purpose} needs ${missing.join(' and ')}, which this project lacks. Run: npm install ${missing.join(' ')}`,
    );
  }
  return names.map((name): unknown => requireIn(project)(name));
}
