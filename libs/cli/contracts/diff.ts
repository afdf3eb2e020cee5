import {
  compareContracts,
  type Contract,
  type ContractChange,
  writeChangelog,
} from '../../contract/index.js';
import { type AppSource, contractsIn, isSameVersion } from './app-contracts.js';

/** What has changed for clients from one version of an app to another, in Markdown. */
export async function diffVersions(app: AppSource, from: string, to: string): Promise<string> {
  const contracts = await contractsIn(app);
  const [before, after] = [from, to].map((version) => {
    const own = contracts.filter(({ apiVersion }) => isSameVersion(apiVersion, version));
    if (own.length > 0) return new Map(own.map((contract) => [contract.service, contract]));
    const known = [...new Set(contracts.flatMap(({ apiVersion }) => apiVersion ?? []))];
    throw new Error(`The app has no version '${version}'. It has ${known.join(', ') || 'none'}.`);
  }) as [Map<string, Contract>, Map<string, Contract>];

  const byService = [...new Set([...before.keys(), ...after.keys()])].map(
    (service): [string, ContractChange[]] => {
      const [old, now] = [before.get(service), after.get(service)];
      if (old && now) return [service, compareContracts(old, now, to)];
      return [
        service,
        [
          old
            ? { breaking: true, kind: 'removed', message: `The service is not in ${to}.` }
            : { breaking: false, kind: 'added', message: 'The service is new.' },
        ],
      ];
    },
  );
  return writeChangelog(from, to, new Map(byService));
}
