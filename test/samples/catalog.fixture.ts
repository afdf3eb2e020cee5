import { AppModule } from '../../apps/catalog/app.module.js';
import { idOf } from '../../apps/catalog/seed/ids.js';
import { type Sent, useApp } from '../support/test-app.js';

export const product = (row: number) => `Products(${idOf(2, row)})`;
export const category = (row: number) => `Categories(${idOf(1, row)})`;
export const UNKNOWN = '00000000-0000-0000-0000-000000000000';

/** The catalog sample, reseeded before each test. */
export function useCatalog() {
  const app = useApp(AppModule);
  const send = (line: string, body?: unknown, headers?: Sent['headers']) => {
    const [, method, path] = /^(\w+) (.*)$/s.exec(line)!;
    return app().send(path!.startsWith('http') ? path! : `/${path}`, { method, body, headers });
  };
  const get = (path: string, headers?: Sent['headers']) =>
    app().get(path.startsWith('http') ? path : `/${path}`, headers);
  const names = async (path: string) => (await get(path)).value.map(({ Name }: any) => Name);
  beforeEach(async () => {
    expect(await send('POST Reseed', '')).toMatchObject({ status: 200, json: { value: true } });
  });
  return { app, send, get, names };
}
