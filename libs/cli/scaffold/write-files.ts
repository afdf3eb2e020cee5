import { lstatSync, mkdirSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const SHOWN = 5;

/** Writes all of the files or none, and replaces nothing. */
export function writeNewFiles(project: string, folder: string, files: ReadonlyMap<string, string>): void {
  const pathOf = (name: string): string => resolve(project, folder, name);
  const undo: (() => void)[] = [];
  const makeFolder = (path: string): void => {
    if (statSync(path, { throwIfNoEntry: false })) return;
    makeFolder(dirname(path));
    mkdirSync(path);
    undo.push(() => rmdirSync(path));
  };

  try {
    // With lstat, a link that leads nowhere counts too.
    const clashes = [...files.keys()].filter((name) => lstatSync(pathOf(name), { throwIfNoEntry: false }));
    if (clashes.length > 0) {
      const names = clashes.slice(0, SHOWN).map((name) => join(folder, name));
      const more = clashes.length > SHOWN ? ` and ${clashes.length - SHOWN} more` : '';
      throw new Error(`It would overwrite ${names.join(', ')}${more}`);
    }
    for (const [name, text] of files) {
      makeFolder(dirname(pathOf(name)));
      writeFileSync(pathOf(name), '', { flag: 'wx' });
      undo.push(() => rmSync(pathOf(name)));
      writeFileSync(pathOf(name), text);
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw new Error(`Nothing was written. ${(error as Error).message}. Name another folder with --out.`, {
      cause: error,
    });
  }
}
