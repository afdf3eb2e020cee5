import type { Settings } from '../options/settings.js';
import type { Endpoint } from './route-source.js';
import type { Mount } from './route-table.js';

export function nameOf({ controller, methodName }: Pick<Endpoint, 'controller' | 'methodName'>): string {
  return `${controller.name}.${methodName}`;
}

/** Refuses two handlers between which no request could choose. A source settles ties among its own. */
export function checkTies(mounts: readonly Mount[]): void {
  const rivals = new Map<string, Mount[]>();
  for (const mount of mounts) {
    for (const { shape } of mount.patterns) {
      const key = [mount.httpMethod, mount.hosts?.join(), shape].join(' ');
      const earlier = rivals.get(key) ?? [];
      for (const other of earlier) checkTie(other, mount);
      rivals.set(key, [...earlier, mount]);
    }
  }
}

export function checkVersionSegments(mounts: readonly Mount[], settings: Settings): void {
  if (settings.reader.locations.some((location) => location.in === 'urlSegment')) return;
  const mount = mounts.find(({ patterns }) => patterns.some((pattern) => pattern.hasVersion));
  if (!mount) return;
  throw new Error(
    `${nameOf(mount.endpoint)} has the version in its path ${mount.path}, where 'reader' does not look. ` +
      'Combine it with ApiVersionReaders.urlSegment().',
  );
}

function checkTie(first: Mount, second: Mount): void {
  const [a, b] = [first.endpoint, second.endpoint];
  if (a === b || (first.isSource && second.isSource)) return;
  if ((a.mapping === 'implicit') !== (b.mapping === 'implicit')) return;
  if (!overlap(a.consumes, b.consumes) || !overlap(a.produces, b.produces)) return;
  const shared = a.versions.find((version) => b.versions.includes(version));
  if (!shared) return;
  throw new Error(
    `${nameOf(a)} and ${nameOf(b)} both serve ${first.httpMethod} ${first.path} in version ` +
      `${shared.toString()}. Tell them apart with @ApiVersion(), @MapToApiVersion(), @AddedIn() or @RemovedIn().`,
  );
}

/** A handler that names media types goes before one that takes any, so those two never tie. */
function overlap(a: readonly string[] | undefined, b: readonly string[] | undefined): boolean {
  if (!a || !b) return a === b;
  return a.some((type) => b.some((other) => other.toLowerCase() === type.toLowerCase()));
}
