import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Contract, readContract, writeContract } from '../../contract/index.js';
import { checks, checkSettings } from '../../query/index.js';
import { type AppSource, contractsIn, isSameSubject, titleOf } from './app-contracts.js';

/** The options of `snapshotContract()` and `checkContract()`. */
export interface ContractOptions {
  /** The folder of the snapshots: `contracts` by default. */
  readonly directory?: string;
}

export interface Snapshot {
  readonly file: string;
  readonly contract: Contract;
}

export function directoryOf(options: ContractOptions): string {
  checkSettings(options, { directory: checks.text }, 'The contract options');
  return options.directory ?? 'contracts';
}

/** A snapshot says itself what it is of, so its file may have any name. */
export async function readSnapshots(directory: string): Promise<Snapshot[]> {
  const names = existsSync(directory) ? await readdir(directory) : [];
  const snapshots: Snapshot[] = [];
  for (const name of names.filter((one) => one.endsWith('.json')).sort()) {
    const file = join(directory, name);
    const contract = readContract(await readFile(file, 'utf8'), file);
    const twin = snapshots.find((other) => isSameSubject(other.contract, contract));
    if (twin) throw new Error(`${twin.file} and ${file} are both of ${titleOf(contract)}. Keep one.`);
    snapshots.push({ file, contract });
  }
  return snapshots;
}

/** Writes a file for each service and version, and gives their paths. It deletes none. */
export async function snapshotContract(app: AppSource, options: ContractOptions = {}): Promise<string[]> {
  const directory = directoryOf(options);
  const [contracts, known] = [await contractsIn(app), await readSnapshots(directory)];
  await mkdir(directory, { recursive: true });
  const taken = new Set(known.map(({ file }) => file.toLowerCase()));
  const files: string[] = [];
  for (const contract of contracts) {
    const file =
      known.find((one) => isSameSubject(one.contract, contract))?.file ??
      freeFile(directory, contract, taken);
    // Put in place whole, so that a failure leaves the old snapshot.
    await writeFile(`${file}.new`, writeContract(contract));
    await rename(`${file}.new`, file);
    files.push(file);
  }
  return files;
}

function freeFile(directory: string, { service, apiVersion }: Contract, taken: Set<string>): string {
  const start = service.replace(/[^\w-]+/g, '-').replace(/^-|-$/g, '') || 'root';
  const fileOf = (name: string): string => join(directory, [name, apiVersion ?? [], 'json'].flat().join('.'));
  let file = fileOf(start);
  for (let n = 2; taken.has(file.toLowerCase()); n++) file = fileOf(`${start}-${n}`);
  taken.add(file.toLowerCase());
  return file;
}
