import type { DynamicModule, INestApplicationContext, Type } from '@nestjs/common';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import { ApiVersionId } from '../../api-version/index.js';
import type { Contract } from '../../contract/index.js';
import { CONTRACTS } from '../../odata/index.js';
import { OfflineInjector } from './offline-injector.js';

/** An app's root module, or an app or testing module that has been created. */
export type AppSource = Type | DynamicModule | Pick<INestApplicationContext, 'get'>;

/** The contracts of an app as its code is now. Given a module, it makes only what the models need. */
export async function contractsIn(source: AppSource): Promise<Contract[]> {
  const isCreated = typeof source === 'object' && 'get' in source;
  const app = isCreated
    ? source
    : await NestFactory.createApplicationContext(source, {
        preview: true,
        logger: false,
        abortOnError: false,
      });
  const modules = app.get(ModulesContainer);
  if (![...modules.values()].some(({ providers }) => providers.has(CONTRACTS)))
    throw new Error('The app does not import ODataModule, so it has no contract.');
  const give: unknown = isCreated ? app.get(CONTRACTS) : await new OfflineInjector(modules).get(CONTRACTS);
  return (give as () => Contract[])();
}

export function titleOf({ service, apiVersion }: Contract): string {
  return [service || '/', apiVersion ?? []].flat().join(' ');
}

/** Whether two texts are one version, as `1` and `1.0` are. */
export function isSameVersion(a: string | null, b: string | null): boolean {
  const keyOf = (text: string | null): string | null =>
    text === null ? null : (ApiVersionId.tryParse(text)?.key ?? text);
  return keyOf(a) === keyOf(b);
}

export function isSameSubject(a: Contract, b: Contract): boolean {
  return a.service === b.service && isSameVersion(a.apiVersion, b.apiVersion);
}
