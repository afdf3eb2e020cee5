import { Logger } from '@nestjs/common';
import type { Model } from '../../edm/index.js';
import { bindRouteTemplate, type Segment, signatureOf, type Target } from '../../query/index.js';
import { parseRouteTemplate } from '../../uri/index.js';
import type { RoutePrefix } from '../service/route-prefix.js';
import { nameOf } from '../service/view.js';
import { conventionalTemplate, describeConventions } from './conventions.js';
import type { DeclaredHandler } from './handlers.js';
import { paramNamesOf } from './nest-metadata.js';

/** A handler's path in one model, or why it has none there. */
export type Fit =
  { readonly template: readonly Segment[]; readonly result: Target } | { readonly misfit: string };

export function fitTemplate(text: string, model: Model): Fit {
  try {
    const { segments, error } = bindRouteTemplate(parseRouteTemplate(text), model);
    if (error) throw error;
    const last = segments.at(-1);
    if (!last) return { misfit: 'its path is empty' };
    const unfit = segments.find(({ kind }) => kind === 'filter' || kind === '$query');
    return unfit
      ? { misfit: `a template cannot hold ${signatureOf(unfit)}` }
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

export function checkParameters(
  handler: DeclaredHandler,
  templates: readonly (readonly Segment[])[],
  prefix: RoutePrefix,
): void {
  const lists = templates.map((template) => [...prefix.parameters, ...placeholdersOf(template)]);
  const twice = lists.flatMap((names) => names.filter((name, i) => names.indexOf(name) !== i))[0];
  if (twice !== undefined)
    throw new Error(`${nameOf(handler)} has two route parameters named '${twice}'. Rename one.`);
  // Only a warning: the global prefix, or another service's, may have it.
  const unknown = paramNamesOf(handler.controller.type, handler.methodName).find(
    (name) => !lists.flat().includes(name),
  );
  if (unknown !== undefined) {
    new Logger('OData').warn(
      `${nameOf(handler)} takes @Param('${unknown}'), which its route under '${prefix.text}' lacks.`,
    );
  }
}

function placeholdersOf(template: readonly Segment[]): string[] {
  return template.flatMap((segment) => {
    const values = segment.kind === 'key' ? segment.parts.map(({ value }) => value) : [];
    return [
      ...new Set(
        values.flatMap((value) =>
          'placeholder' in value ? [value.whole ?? [], value.placeholder].flat() : [],
        ),
      ),
    ];
  });
}

/** A template in the syntax of Nest's routes, where middleware and Swagger see it. */
export function nestPathOf(template: readonly Segment[]): string {
  return template
    .map((segment) => {
      if (segment.kind !== 'key') return signatureOf(segment);
      const parts = segment.parts.map(({ property, value }) => {
        const parameter = `:${'placeholder' in value ? value.placeholder : ''}`;
        return segment.parts.length === 1 ? parameter : `${property.name}=${parameter}`;
      });
      return `\\(${parts.join(',')}\\)`;
    })
    .join('');
}
