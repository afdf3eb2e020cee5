import { filesOf } from './code/files.js';
import { addressOf } from './database/address.js';
import { withCatalog } from './database/connect.js';
import type { Design } from './design/design.js';
import { designEntities } from './design/entities.js';
import { type Choice, selectTables } from './design/selection.js';
import { missingPackages } from './project.js';
import { leftOut, reportOf } from './report.js';
import { writeNewFiles } from './write-files.js';

export interface ScaffoldOptions extends Choice {
  readonly folder?: string;
  /** Where the packages come from, and what `folder` is relative to. */
  readonly project: string;
}

/** Writes a service for an existing database, and gives the report. */
export async function scaffold(url: string, options: ScaffoldOptions): Promise<string> {
  const { project, folder = 'src/api' } = options;
  if (folder === '') throw new Error('--out needs the name of a folder.');
  const address = addressOf(url);
  const design = await withCatalog(address, project, async (catalog): Promise<Design> => {
    const { selected, omissions } = selectTables(await catalog.list(), catalog.defaultSchema, options);
    const designed = await designEntities(selected, catalog);
    return { ...designed, omissions: [...omissions, ...designed.omissions] };
  });
  if (design.entities.length === 0) {
    const cause = design.omissions.length > 0 ? 'No table is left to serve.' : 'The database has no tables.';
    throw new Error([`${cause} Nothing was written.`, ...leftOut(design.omissions)].join('\n\n'));
  }
  const files = filesOf(design.entities, address);
  writeNewFiles(project, folder, files);
  return reportOf(design, folder, files.size, missingPackages(project, ['@nestjs/typeorm']));
}
