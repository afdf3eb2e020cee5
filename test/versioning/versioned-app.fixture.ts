import type { ModuleMetadata, Type } from '@nestjs/common';
import { ApiVersioningModule, type ApiVersioningOptions } from 'nestjs-versioned-odata/versioning';
import { TestApp, type Answer, type Sent } from '../support/test-app.js';

export function versioned(options: ApiVersioningOptions, ...controllers: Type[]): ModuleMetadata {
  return { imports: [ApiVersioningModule.forRoot(options)], controllers };
}

/** Starts an app for a single request. */
export async function sendOnce(metadata: ModuleMetadata, path: string, sent?: Sent): Promise<Answer> {
  const app = await TestApp.start(metadata);
  return app.send(path, sent).finally(() => app.close());
}

/** The body of a success, or else the status and the error's code. */
export function outcomeOf(answer: Answer): string {
  return answer.status < 300 ? answer.text : `${answer.status} ${answer.json.code ?? answer.json.error}`;
}

/** What a path answers in each of the versions. */
export async function across(
  app: TestApp,
  path: string,
  ...versions: (string | number)[]
): Promise<string[]> {
  const answers = await Promise.all(versions.map((version) => app.send(`${path}?api-version=${version}`)));
  return answers.map(outcomeOf);
}

export const UNSUPPORTED = '400 UnsupportedApiVersion';
