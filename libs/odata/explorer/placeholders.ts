import { Logger } from '@nestjs/common';
import { type Segment, signatureOf } from '../../query/index.js';
import { paramNamesIn } from '../operations/argument-values.js';
import type { RoutePrefix } from '../service/route-prefix.js';
import { nameOf, type Route } from '../service/view.js';
import type { DeclaredHandler } from './handlers.js';
import { paramNamesOf } from './nest-metadata.js';

// A template's placeholders, as Nest's route parameters.

export function checkParameters(
  handler: DeclaredHandler,
  paths: readonly Pick<Route, 'template' | 'navigationProperty'>[],
  prefix: RoutePrefix,
): void {
  const lists = paths.map(({ template, navigationProperty }) => [
    ...prefix.parameters,
    ...placeholdersOf(template),
    ...(navigationProperty ? ['navigationProperty'] : []),
  ]);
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
    if (segment.kind === 'operation') return paramNamesIn(segment).map(([, name]) => name);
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
      if (segment.kind === 'operation') {
        const parameters = paramNamesIn(segment).map(([parameter, name]) => `${parameter.name}=:${name}`);
        return signatureOf(segment).replace(/\(.*/, () => `\\(${parameters.join()}\\)`);
      }
      if (segment.kind !== 'key') return signatureOf(segment);
      const parts = segment.parts.map(({ property, value }) => {
        const parameter = `:${'placeholder' in value ? value.placeholder : ''}`;
        return segment.parts.length === 1 ? parameter : `${property.name}=${parameter}`;
      });
      return `\\(${parts.join(',')}\\)`;
    })
    .join('');
}
