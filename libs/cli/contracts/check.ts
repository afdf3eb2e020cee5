import { ApiVersionId } from '../../api-version/index.js';
import { compareContracts, type Contract, type ContractChange } from '../../contract/index.js';
import { type AppSource, contractsIn, isSameSubject, titleOf } from './app-contracts.js';
import { type ContractOptions, directoryOf, readSnapshots } from './snapshots.js';

/** A difference between an app and one of its snapshots. */
export interface ContractFinding {
  readonly service: string;
  readonly apiVersion: string | null;
  readonly message: string;
  /** For a breaking change: how to keep the old version whole. */
  readonly advice?: string;
}

/** What `checkContract()` has found. */
export interface ContractReport {
  /** Changes that break a released version. The check has passed if there are none. */
  readonly breaking: readonly ContractFinding[];
  /** Additions, and any change to a version that has a status. */
  readonly compatible: readonly ContractFinding[];
  /** Both, as the command prints them. */
  readonly text: string;
}

/** Compares an app with its snapshots. With none to compare with, it throws. */
export async function checkContract(app: AppSource, options: ContractOptions = {}): Promise<ContractReport> {
  const directory = directoryOf(options);
  const snapshots = await readSnapshots(directory);
  if (snapshots.length === 0)
    throw new Error(
      `There is no snapshot in '${directory}'. Run \`nest-odata snapshot\`, and commit its files.`,
    );
  const contracts = await contractsIn(app);
  const next = nextVersion(
    snapshots.map(({ contract }) => contract),
    contracts,
  );

  const found = snapshots.map(({ file, contract }): Compared => {
    const own = contracts.filter(({ service }) => service === contract.service);
    // Clients from before there were versions name none.
    const now = own.find(
      (one) => isSameSubject(one, contract) || (contract.apiVersion === null && one.assumed),
    );
    if (!now) return { contract, changes: [gone(contract, file, own.length > 0)] };
    const changes = compareContracts(contract, now, next);
    if (contract.assumed && !own.some(({ assumed }) => assumed)) changes.push(UNASSUMED);
    return { contract, changes: now.apiVersion === null ? changes.map(withVersionsFirst) : changes };
  });
  const compared = found.map((one) => withNearestVersion(one, found, next));
  for (const contract of contracts) {
    if (snapshots.some((one) => isSameSubject(one.contract, contract))) continue;
    const message = 'It has no snapshot. Run `nest-odata snapshot` when you release it.';
    compared.push({ contract, changes: [{ breaking: false, kind: 'added', message }] });
  }

  const findings = (isBreaking: boolean): ContractFinding[] =>
    compared.flatMap(({ contract: { service, apiVersion, released }, changes }) =>
      changes
        .filter(({ breaking }) => (breaking && released) === isBreaking)
        .map(({ message, advice }) => ({ service, apiVersion, message, ...(isBreaking && { advice }) })),
    );
  const breaking = findings(true);
  return { breaking, compatible: findings(false), text: textOf(compared, breaking.length > 0) };
}

interface Compared {
  readonly contract: Contract;
  readonly changes: readonly ContractChange[];
}

const ASSUME = '`assumeDefaultVersionWhenUnspecified: true`';

const UNASSUMED: ContractChange = {
  breaking: true,
  kind: 'changed',
  message: 'A request must now name its version.',
  advice: `Keep ${ASSUME}.`,
};

/** In an app with no versions, a decorator that names one stops start-up. */
function withVersionsFirst(change: ContractChange): ContractChange {
  const first = `First give \`versioning\` \`versions: ['1.0', '2.0']\` and ${ASSUME}.`;
  return change.advice?.includes("('2.0'") ? { ...change, advice: `${first} ${change.advice}` } : change;
}

/** A later release that already has a change must keep it, so the advice names that release. */
function withNearestVersion(
  { contract, changes }: Compared,
  all: readonly Compared[],
  next: string,
): Compared {
  const own = ApiVersionId.tryParse(contract.apiVersion ?? '');
  const later = all
    .flatMap((other) => {
      const { service, released, apiVersion } = other.contract;
      const version = ApiVersionId.tryParse(apiVersion ?? '');
      return service === contract.service && released && version && own?.before(version)
        ? { ...other, version }
        : [];
    })
    .sort((a, b) => a.version.compare(b.version));
  const reworded = (change: ContractChange): ContractChange => {
    const whole = later.find((other) => other.changes.every(({ advice }) => advice !== change.advice));
    return whole
      ? { ...change, advice: change.advice?.replaceAll(`'${next}'`, `'${whole.version.toString()}'`) }
      : change;
  };
  return { contract, changes: changes.map(reworded) };
}

function gone({ apiVersion }: Contract, file: string, hasService: boolean): ContractChange {
  const unversioned = hasService ? `Give \`versioning\` ${ASSUME}` : 'Bring the service back';
  const back = apiVersion === null ? unversioned : `Serve it again, with '${apiVersion}' among \`versions\``;
  return {
    breaking: true,
    kind: 'removed',
    message: 'It is no longer served.',
    advice: `${back}. If it has been retired, delete ${file}.`,
  };
}

/** The first version after all that are released: one that the app has, or else the next major. */
function nextVersion(snapshots: readonly Contract[], contracts: readonly Contract[]): string {
  const versionsIn = (all: readonly Contract[]): ApiVersionId[] =>
    all
      .flatMap(({ apiVersion }) => ApiVersionId.tryParse(apiVersion ?? '') ?? [])
      .sort((a, b) => a.compare(b));
  const last = versionsIn(snapshots.filter(({ released }) => released)).at(-1) ?? ApiVersionId.parse('1.0');
  const later = versionsIn(contracts).find((one) => last.before(one));
  return (
    later?.toString() ?? (last.group === undefined ? `${(last.major ?? 0) + 1}.0` : '<the next version>')
  );
}

/** Services and versions that have the same changes share a paragraph. */
function textOf(compared: readonly Compared[], hasFailed: boolean): string {
  const paragraphs = new Map<string, string[]>();
  for (const { contract, changes } of compared) {
    const lines = changes
      .toSorted((a, b) => Number(b.breaking) - Number(a.breaking))
      .map(({ breaking, message, advice = '' }) => {
        if (!breaking) return `  ok        ${message}`;
        return contract.released
          ? `  BREAKING  ${message}\n            ${advice}`
          : `  ok        ${message} This version is not released.`;
      });
    if (lines.length > 0)
      paragraphs.set(lines.join('\n'), [...(paragraphs.get(lines.join('\n')) ?? []), titleOf(contract)]);
  }
  const verdict = hasFailed ? 'A released version is broken.' : 'No released version is broken.';
  return `${[...[...paragraphs].map(([lines, titles]) => `${titles.join(', ')}\n${lines}`), verdict].join('\n\n')}\n`;
}
