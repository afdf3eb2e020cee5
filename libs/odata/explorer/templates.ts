import type { Model } from '../../edm/index.js';
import { bindRouteTemplate, type Segment, signatureOf, type Target } from '../../query/index.js';
import { parseRouteTemplate } from '../../uri/index.js';
import { conventionalTemplate, describeConventions } from './conventions.js';
import type { DeclaredHandler } from './handlers.js';
import { paramNamesOf } from './nest-metadata.js';

/** A handler's path in one model, or why it has none there. */
export type Fit =
  { readonly template: readonly Segment[]; readonly result: Target } | { readonly misfit: string };

function fitTemplate(text: string, model: Model): Fit {
  try {
    const { segments, error } = bindRouteTemplate(parseRouteTemplate(text), model);
    if (error) throw error;
    const last = segments.at(-1);
    if (!last) return { misfit: 'its path is empty' };
    const unfit = segments.find(({ kind }) => kind === 'filter' || kind.startsWith('$'));
    return unfit
      ? {
          misfit: `a template cannot hold ${signatureOf(unfit)}, which is served from the handler of the path before it`,
        }
      : { template: segments, result: last.target };
  } catch (error) {
    return {
      misfit: `its path '${text}' does not fit the model: ${(error as Error).message.replace(/\.$/, '')}`,
    };
  }
}

export function fitHandler(
  handler: DeclaredHandler,
  given: string | undefined,
  prefix: string,
  model: Model,
): Fit {
  if (given?.startsWith('/')) return fitTemplate(given.slice(1), model);
  const base = fitTemplate(prefix, model);
  const end = 'template' in base ? base.template.at(-1) : undefined;
  if (!end) return base;
  const takesKey = paramNamesOf(handler.controller.type, handler.methodName).some((name) =>
    /^key(?![a-z])/.test(name),
  );
  const relative = given ?? conventionalTemplate(handler.methodName, end, takesKey);
  if (relative === undefined) {
    return {
      misfit: `its name fits no routing convention. Name it ${describeConventions(end)}, or give @ODataRoute() a template`,
    };
  }
  return fitTemplate(
    relative === '' || relative.startsWith('(') ? prefix + relative : `${prefix}/${relative}`,
    model,
  );
}
