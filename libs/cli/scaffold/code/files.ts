import type { Address } from '../database/address.js';
import type { Entity } from '../design/design.js';
import { kebabCase } from '../design/names.js';
import { EntityFile, entityFileOf, LIBRARY } from './entity-file.js';
import { call, importOf, layOut, literal, paragraphs } from './layout.js';
import { moduleFile } from './module-file.js';

export const MODULE_FILE = 'api.module.ts';

const JSON_TEXT = `import type { ValueTransformer } from 'typeorm';

/** Serves a JSON column as its text. A class can give it a shape instead. */
export const jsonText: ValueTransformer = {
  from: (value: unknown) => (value === null ? null : JSON.stringify(value)),
  to: (text: unknown): unknown =>
    typeof text === 'string' ? JSON.parse(text) : text,
};
`;

const controllerOf = ({ setName }: Entity): string => `${setName}Controller`;
const controllerFileOf = ({ setName }: Entity): string => `${kebabCase(setName)}.controller`;

/** The text of each file, by its path within the folder. */
export function filesOf(entities: readonly Entity[], address: Address): Map<string, string> {
  const files = new Map([
    [MODULE_FILE, moduleFile(address)],
    ['entities/index.ts', entityIndex(entities)],
    ['controllers/index.ts', controllerIndex(entities)],
  ]);
  for (const entity of entities) {
    files.set(`entities/${entityFileOf(entity)}.ts`, new EntityFile(entity).write());
    files.set(`controllers/${controllerFileOf(entity)}.ts`, controllerFile(entity));
    if (entity.fields.some(({ type }) => type.isJson)) files.set('json-text.ts', JSON_TEXT);
  }
  return files;
}

function controllerFile(entity: Entity): string {
  return paragraphs(
    [
      importOf(['EntitySetController', 'ODataController'], LIBRARY),
      importOf([entity.className], `../entities/${entityFileOf(entity)}.js`),
    ],
    [
      call('@ODataController', [literal(entity.setName)]),
      call(`export class ${controllerOf(entity)} extends EntitySetController`, [entity.className], ' {}'),
    ],
  );
}

function entityIndex(entities: readonly Entity[]): string {
  const sets = Object.fromEntries(entities.map(({ setName, className }) => [setName, className]));
  return paragraphs(
    entities.map((entity) => importOf([entity.className], `./${entityFileOf(entity)}.js`)),
    ['/** Each entity, by the name of its entity set. */', layOut('export const ENTITIES = ', sets, ';')],
  );
}

function controllerIndex(entities: readonly Entity[]): string {
  return paragraphs(
    entities.map((entity) => importOf([controllerOf(entity)], `./${controllerFileOf(entity)}.js`)),
    layOut('export const CONTROLLERS = ', entities.map(controllerOf), ';'),
  );
}
