import { NestFactory } from '@nestjs/core';
import type { AppSource } from './contracts/app-contracts.js';
import { checkContract } from './contracts/check.js';
import { diffVersions } from './contracts/diff.js';
import { type ContractOptions, snapshotContract } from './contracts/snapshots.js';
import { loadModule } from './load-app.js';
import { scaffold } from './scaffold/scaffold.js';

export type Flags = Readonly<Partial<Record<string, string | boolean | (string | boolean)[]>>>;

export interface Outcome {
  readonly text: string;
  readonly exitCode: 0 | 1;
}

export interface Command {
  readonly operands: readonly string[];
  readonly flags: readonly FlagName[];
  readonly summary: string;
  run(operands: readonly string[], flags: Flags): Promise<Outcome>;
}

export const FLAGS = {
  module: { value: 'file', help: 'The compiled root module. By default dist/app.module.js.' },
  export: { value: 'name', help: 'Its export. By default AppModule, or the only class.' },
  dir: { value: 'folder', help: 'Where the snapshots are. By default contracts.' },
  live: { value: undefined, help: "Make all the app's providers, and not only those that its models need." },
  out: { value: 'folder', help: 'Where to write the code. By default src/api.' },
  include: {
    value: 'tables',
    help: "Only these, as in 'film,actor,sales.*'. By default, the default schema's.",
  },
  exclude: { value: 'tables', help: "Not these, as in 'staff,audit_*'." },
} as const;

export type FlagName = keyof typeof FLAGS;

async function appOf(flags: Flags): Promise<AppSource> {
  const module = await loadModule(flags.module as string | undefined, flags.export as string | undefined);
  // Unlike an application context, an app runs no lifecycle hook until it is initialized.
  return flags.live ? NestFactory.create(module, { logger: false, abortOnError: false }) : module;
}

const optionsOf = ({ dir }: Flags): ContractOptions => ({ directory: dir as string | undefined });

const namesIn = (lists: Flags[string]): string[] | undefined =>
  (lists as string[] | undefined)?.flatMap((list) => list.split(',').map((name) => name.trim()));

export const COMMANDS: Readonly<Record<string, Command>> = {
  scaffold: {
    operands: ['database-url'],
    flags: ['out', 'include', 'exclude'],
    summary: 'Writes a read-only service for a postgres:// or mariadb:// URL, or a SQLite file.',
    async run([url = ''], { out, include, exclude }) {
      const choice = { include: namesIn(include), exclude: namesIn(exclude) };
      const folder = out as string | undefined;
      return { text: await scaffold(url, { ...choice, folder, project: process.cwd() }), exitCode: 0 };
    },
  },
  snapshot: {
    operands: [],
    flags: ['module', 'export', 'dir', 'live'],
    summary: "Writes each version's contract to a file, for you to commit.",
    async run(_, flags) {
      const files = await snapshotContract(await appOf(flags), optionsOf(flags));
      return { text: files.map((file) => `Wrote ${file}\n`).join(''), exitCode: 0 };
    },
  },
  check: {
    operands: [],
    flags: ['module', 'export', 'dir', 'live'],
    summary: 'Compares the app with those files, and fails if a released version is broken.',
    async run(_, flags) {
      const { text, breaking } = await checkContract(await appOf(flags), optionsOf(flags));
      return { text, exitCode: breaking.length > 0 ? 1 : 0 };
    },
  },
  diff: {
    operands: ['from', 'to'],
    flags: ['module', 'export', 'live'],
    summary: 'Prints the changes from one version to another, in Markdown.',
    async run([from = '', to = ''], flags) {
      return { text: await diffVersions(await appOf(flags), from, to), exitCode: 0 };
    },
  },
};
