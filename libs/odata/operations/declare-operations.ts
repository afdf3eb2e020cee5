import { buildModel, type Model, type ModelBuilder, rootNamed } from '../../edm/index.js';
import type { DeclaredHandler } from '../explorer/handlers.js';

/** A controller as one version of one service has it. */
export interface Declaring {
  /** The entity set or singleton that its prefix starts with. */
  readonly rootName: string;
  readonly handlers: readonly DeclaredHandler[];
}

/** The model, with the operations that decorators declare on the controllers that serve it. */
export function buildWithOperations(builder: ModelBuilder, controllers: readonly Declaring[]): Model {
  const without = buildModel(builder);
  const declared = controllers
    .filter(({ rootName, handlers }) => rootNamed(without, rootName) ?? handlers.every(needsNoSet))
    .flatMap(({ handlers }) => handlers.flatMap(({ operations }) => operations));
  for (const operation of declared) {
    if (operation.kind === 'function') builder.function(operation.name, operation.options);
    else builder.action(operation.name, operation.options);
  }
  return declared.length > 0 ? buildModel(builder) : without;
}

/** A controller of imports alone has no set that would tell its services. */
function needsNoSet({ operations, templates }: DeclaredHandler): boolean {
  const isAbsolute = templates.every((template) => template?.startsWith('/'));
  return isAbsolute || operations.every(({ options }) => options.boundTo === undefined);
}
