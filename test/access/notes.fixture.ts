import type { ModuleMetadata, Provider, Type } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import {
  DynamicProperties,
  EntityType,
  type EntityPolicy,
  filter,
  Key,
  type ModelBuilder,
  Navigation,
  ODataModule,
  type ODataModuleOptions,
  ODataPolicy,
  type ODataServiceOptions,
  type PolicyContext,
  Property,
  StreamProperty,
} from 'nestjs-versioned-odata';
import type { Sent, TestApp } from '../support/test-app.js';

export class Folder {
  @Key() id!: number;
  @Property() name!: string;
  @Navigation(() => [Note]) notes!: Note[];
  @Navigation(() => Note) pinned!: Note | null;
}

@EntityType({ alternateKeys: ['secret'], etag: true })
export class Note {
  @Key() id!: number;
  @Property() text!: string;
  @Property() secret!: string;
  @Property({ type: 'Edm.Int32' }) stars!: number | null;
  @Property() @Exclude() owner!: string;
  @StreamProperty() scan?: Buffer;
  @DynamicProperties() extra?: Record<string, unknown>;
  @Navigation(() => Folder) folder!: Folder | null;
}

export const store = { notes: [] as Note[], folders: [] as Folder[], calls: [] as unknown[] };

beforeEach(() => {
  const folder: Folder = { id: 1, name: 'Shared', notes: [], pinned: null };
  const notes = ['ann', 'bob', 'ann'].map((owner, i) =>
    Object.assign(new Note(), {
      id: i + 1,
      owner,
      text: `by ${owner}`,
      secret: `s${i + 1}`,
      stars: 3,
      scan: Buffer.from('scan'),
      extra: { pin: 1234 },
      folder,
    }),
  );
  Object.assign(folder, { notes, pinned: notes[1] });
  Object.assign(store, { notes, folders: [folder], calls: [] });
});

export type Context = PolicyContext<{ headers: Record<string, string> }>;

/** Ann's notes are 1 and 3, and Bob's is 2. */
@ODataPolicy(Note)
export class NotePolicy implements EntityPolicy<Note, Context['request']> {
  async rows({ request }: Context) {
    await Promise.resolve();
    return filter`owner eq ${request.headers.user!}`;
  }

  hiddenProperties() {
    return ['secret', 'scan', 'extra'] as const;
  }

  readOnlyProperties() {
    return ['stars'] as const;
  }
}

export function notesModel(builder: ModelBuilder): void {
  builder.entitySet('Notes', Note);
  builder.entitySet('Folders', Folder);
}

export function notes(
  controllers: Type[],
  providers: Provider[] = [NotePolicy],
  service: Partial<ODataServiceOptions> = {},
  options: ODataModuleOptions = {},
): ModuleMetadata {
  return {
    imports: [
      ODataModule.forRoot({ services: [{ routePrefix: '', model: notesModel, ...service }], ...options }),
    ],
    controllers,
    providers,
  };
}

/** Sends a request such as `GET Notes`, as Ann. */
export function asAnn(app: () => TestApp) {
  return (line: string, body?: unknown, headers?: Sent['headers']) => {
    const [, method, path] = /^(\w+) (.*)$/s.exec(line)!;
    return app().send(path!.startsWith('http') ? path! : `/${path}`, {
      method,
      body,
      headers: { user: 'ann', ...headers },
    });
  };
}

export const idsIn = (rows: { id: number }[]) => rows.map(({ id }) => id);
