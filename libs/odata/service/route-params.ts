import { appValue } from '../../formats/index.js';
import { type Segment, valuesOf } from '../../query/index.js';
import { scalarArguments } from '../operations/argument-values.js';
import type { Route } from './view.js';

const keysIn = (path: readonly Segment[]): (Segment & { kind: 'key' })[] =>
  path.filter((segment) => segment.kind === 'key');

/** The values of a route's placeholders in a path, as the app's classes hold them. */
export function paramsOf(route: Route, path: readonly Segment[]): Record<string, unknown> {
  const { template, navigationProperty } = route;
  const params: Record<string, unknown> = navigationProperty ? { navigationProperty } : {};
  for (const segment of path.slice(0, template.length))
    if (segment.kind === 'operation')
      Object.assign(params, Object.fromEntries(scalarArguments(route, segment)));
  const sent = keysIn(path);
  keysIn(template).forEach(({ parts }, i) => {
    const key = sent[i];
    (key ? valuesOf(key) : []).forEach(({ property, value }, part) => {
      const name = parts[part]?.value;
      if (!name || !('placeholder' in name)) return;
      const typed = (params[name.placeholder] = appValue(value, property.type, property));
      if (name.whole)
        params[name.whole] = { ...(params[name.whole] as object | undefined), [property.field]: typed };
    });
  });
  return params;
}
