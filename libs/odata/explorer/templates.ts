import { memoized, type Model } from '../../edm/index.js';
import { bindRouteTemplate, type Segment, signatureOf, type Target } from '../../query/index.js';
import { parseRouteTemplate } from '../../uri/index.js';
import { describeConventions } from './conventions.js';

/** A handler's path in one model, or why it has none there. */
export type Fit =
  { readonly template: readonly Segment[]; readonly result: Target } | { readonly misfit: string };

const KEY_SEGMENTS = /(?:\/\{\w+\})+(?=\/|$)/;

function bind(text: string, model: Model): readonly Segment[] {
  const { segments, error } = bindRouteTemplate(parseRouteTemplate(text), model);
  if (error) throw error;
  return segments;
}

/** `Cars/{make}/{model}` and `Cars('{key}')` are the same routes as those with bare placeholders in brackets. */
function withBrackets(text: string, model: Model): string {
  const run = KEY_SEGMENTS.exec(text);
  if (!run) return text.replace(/'(\{\w+\})'/g, '$1');
  const start = withBrackets(text.slice(0, run.index), model);
  const type = bind(start, model).at(-1)?.target.type;
  const key = type?.kind === 'entity' ? type.key : [];
  const placeholders = run[0].split('/').slice(1);
  const parts = placeholders.map((one, i) =>
    placeholders.length > 1 && key[i] ? `${key[i].name}=${one}` : one,
  );
  return withBrackets(`${start}(${parts.join()})${text.slice(run.index + run[0].length)}`, model);
}

/** Every handler of a controller asks for its prefix, and more than once. */
const fitsIn = memoized<Model, Map<string, Fit>>(() => new Map());

function fitTemplate(text: string, model: Model): Fit {
  const known = fitsIn(model);
  const fit = known.get(text) ?? fitAnew(text, model);
  known.set(text, fit);
  return fit;
}

function fitAnew(text: string, model: Model): Fit {
  try {
    const segments = bind(withBrackets(text, model), model);
    const last = segments.at(-1);
    if (!last) return { misfit: 'its path is empty' };
    const unfit = segments.find(({ kind }) => kind === 'filter' || kind === '$query');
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

/** `given` is undefined for a handler that no convention knows. */
export function fitPath(given: string | undefined, prefix: string, model: Model): Fit {
  if (given?.startsWith('/')) return fitTemplate(given.slice(1), model);
  const base = fitTemplate(prefix, model);
  if ('misfit' in base) return base;
  if (given === undefined) {
    const advice = `Name it ${describeConventions(base.result)}, or give @ODataRoute() a template`;
    return { misfit: `its name fits no routing convention. ${advice}` };
  }
  return fitTemplate(given === '' || given.startsWith('(') ? prefix + given : `${prefix}/${given}`, model);
}
