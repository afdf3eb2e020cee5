import { parseArgs } from 'node:util';
import { didYouMean } from '../edm/index.js';
import { COMMANDS, FLAGS, type Outcome } from './commands.js';

/** Gives what to print. It throws for a mistake in the arguments, or a failure to do the work. */
export async function run([name = '', ...args]: readonly string[]): Promise<Outcome> {
  if (['--help', '-h', 'help'].includes(name)) return { text: helpFor(Object.keys(COMMANDS)), exitCode: 0 };
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) {
    // What is no word may be a URL with a password.
    const cause = !/^[\w-]+$/.test(name)
      ? 'Name a command.'
      : `There is no command '${name}'. ${didYouMean(name, Object.keys(COMMANDS)) ?? ''}`;
    throw new Error(`${cause.trim()}\n\n${helpFor(Object.keys(COMMANDS))}`);
  }
  if (args.includes('--help') || args.includes('-h')) return { text: helpFor([name]), exitCode: 0 };

  const options = command.flags.map(
    (flag) =>
      [
        flag,
        { type: FLAGS[flag].value ? 'string' : 'boolean', multiple: FLAGS[flag].value === 'tables' },
      ] as const,
  );
  const { values, positionals } = parseArgs({
    args,
    options: Object.fromEntries(options),
    allowPositionals: true,
  });
  if (positionals.length !== command.operands.length)
    throw new Error(`Write it as: nest-odata ${usageOf(name)}`);
  return command.run(positionals, values);
}

function usageOf(name: string): string {
  return [name, ...(COMMANDS[name]?.operands ?? []).map((operand) => `<${operand}>`)].join(' ');
}

function helpFor(names: readonly string[]): string {
  const line = (start: string, text: string): string => `  ${start.padEnd(26)}${text}`;
  const flags = [...new Set(names.flatMap((name) => COMMANDS[name]?.flags ?? []))];
  return [
    'Usage: nest-odata <command> [options]',
    '',
    ...names.map((name) => line(usageOf(name), COMMANDS[name]?.summary ?? '')),
    '',
    ...flags.map((flag) =>
      line(`--${flag}${FLAGS[flag].value ? ` <${FLAGS[flag].value}>` : ''}`, FLAGS[flag].help),
    ),
    '',
    names.includes('check')
      ? 'It exits with 0 on success, 1 for a breaking change, and 2 for any other failure.'
      : 'It exits with 0 on success, and 2 for a failure.',
    '',
  ].join('\n');
}
