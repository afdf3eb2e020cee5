import {
  type CanActivate,
  type ExecutionContext,
  Inject,
  Injectable,
  Module,
  Scope,
  SetMetadata,
  UseGuards,
} from '@nestjs/common';
import { APP_GUARD, Reflector, REQUEST } from '@nestjs/core';
import { Throttle, ThrottlerGuard, ThrottlerModule } from '@nestjs/throttler';
import {
  EnableQuery,
  filter,
  ODataController,
  ODataPolicy,
  ODataRoute,
  Property,
  RemovedIn,
  StoredAs,
  Key,
} from 'nestjs-versioned-odata';
import { startUpError, TestApp, useApp } from '../support/test-app.js';
import { asAnn, Folder, idsIn, Note, notes, notesModel, store } from './notes.fixture.js';

@ODataController('Folders')
class FoldersController {
  @EnableQuery()
  get() {
    return store.folders;
  }
}

function notesBehind(...decorators: MethodDecorator[]) {
  @ODataController('Notes')
  class NotesController {
    @EnableQuery()
    get() {
      return store.notes;
    }
  }
  const { prototype } = NotesController;
  for (const decorate of decorators)
    decorate(prototype, 'get', Object.getOwnPropertyDescriptor(prototype, 'get')!);
  return [NotesController, FoldersController];
}

function policy(methods: object, entity: any = Note, options = {}) {
  @ODataPolicy(entity, options)
  class Policy {}
  Object.assign(Policy.prototype, methods);
  return Policy;
}

describe('a request-scoped policy behind a guard on one method', () => {
  const signIn: CanActivate = {
    canActivate(context) {
      const request = context.switchToHttp().getRequest();
      store.calls.push('guard');
      return (request.user = request.headers.user) !== 'nobody';
    },
  };

  @ODataPolicy(Note)
  @Injectable({ scope: Scope.REQUEST })
  class Scoped {
    constructor(@Inject(REQUEST) private readonly request: any) {}

    rows() {
      store.calls.push('rows');
      return filter`owner eq ${this.request.user}`;
    }

    hiddenProperties() {
      return ['folder'];
    }
  }
  @ODataController('Folders')
  class Writes {
    @ODataRoute()
    patchFolder() {
      store.calls.push('handler');
    }
  }
  const send = asAnn(useApp(notes([...notesBehind(UseGuards(signIn)), Writes], [Scoped])));

  it.each([{ 'pinned@odata.bind': 'Notes(1)' }, { notes: [{ id: 1, text: 'x' }] }])(
    'is asked after that guard by the body %j',
    async (body) => {
      const { status } = await send('PATCH Folders(1)', body);
      expect([status, store.calls.slice(0, 2)]).toEqual([204, ['guard', 'rows']]);
    },
  );

  it('is not asked by a request that stays out of its set', async () => {
    expect([(await send('GET Folders')).status, store.calls]).toEqual([200, []]);
  });

  it.each(['Folders(1)?$expand=notes,pinned', 'Folders(1)/notes'])(
    'is asked once, after that guard, by %s',
    async (path) => {
      const { json } = await send(`GET ${path}`, undefined, { user: 'bob' });
      expect([idsIn(json.notes ?? json.value), store.calls]).toEqual([[2], ['guard', 'rows']]);
    },
  );

  it('tells a caller whom the guard refuses nothing of the properties', async () => {
    expect(
      (await send('GET Folders?$expand=notes($select=foldr)', undefined, { user: 'nobody' })).status,
    ).toBe(403);
  });

  it('hides a navigation property', async () => {
    const expanding = async (name: string) => (await send(`GET Folders?$expand=notes($expand=${name})`)).text;
    expect(await expanding('folder')).toBe((await expanding('qqqqqq')).replace('qqqqqq', 'folder'));
    expect(
      (await send('GET Notes(1)?$expand=*&$format=application/json;odata.metadata=full')).text,
    ).not.toContain('folder');
  });
});

it.each([Scope.DEFAULT, Scope.REQUEST])(
  'holds for each of two modules that use one token, in scope %i',
  async (scope) => {
    const metadata = notes(notesBehind(), []);
    for (const id of [1, 2]) {
      const useClass = policy({ rows: () => filter`id ne ${id}` });
      @Module({ providers: [{ provide: 'POLICY', useClass, scope }] })
      class Feature {}
      metadata.imports!.push(Feature);
    }
    const app = await TestApp.start(metadata);
    const { value } = await app.get('/Notes').finally(() => app.close());
    expect(idsIn(value)).toEqual([3]);
  },
);

describe('global guards at a door', () => {
  @Injectable()
  class RolesGuard implements CanActivate {
    constructor(private readonly reflector: Reflector) {}

    canActivate(context: ExecutionContext) {
      const role = this.reflector.get('role', context.getHandler());
      return role === undefined || role === context.switchToHttp().getRequest().headers.role;
    }
  }
  const module = notes(
    notesBehind(SetMetadata('role', 'reader'), Throttle({ default: { limit: 2, ttl: 60_000 } })),
    [
      { provide: APP_GUARD, useClass: RolesGuard },
      { provide: APP_GUARD, useClass: ThrottlerGuard },
    ],
  );
  const send = asAnn(
    useApp({
      ...module,
      imports: [...module.imports!, ThrottlerModule.forRoot([{ limit: 100, ttl: 60_000 }])],
    }),
  );

  it("go by the door's own metadata, and count a request once", async () => {
    const statusOf = async (path: string, role = 'reader') =>
      (await send(`GET ${path}`, undefined, { role })).status;
    expect(await statusOf('Folders?$expand=notes', 'guest')).toBe(403);
    expect(await statusOf('Folders?$expand=notes,pinned&$filter=notes/any()')).toBe(200);
    expect([await statusOf('Notes'), await statusOf('Folders(1)/notes'), await statusOf('Folders')]).toEqual([
      200, 429, 200,
    ]);
  });
});

it('holds in every version by a field that one has removed, and only in its own service', async () => {
  class Task {
    @Key() id!: number;
    @Property() @RemovedIn('2.0') team!: string;
  }
  @ODataController('Tasks')
  class TasksController {
    @EnableQuery()
    get() {
      return ['a', 'b'].map((team, id) => ({ id, team }));
    }
  }
  const services = ['inner', 'outer'].map((routePrefix) => ({
    routePrefix,
    model: (builder: any) => builder.entitySet('Tasks', Task),
  }));
  const rules = policy({ rows: () => filter`team eq 'b'`, hiddenProperties: () => ['team'] }, Task, {
    service: 'outer',
  });
  const app = await TestApp.start(
    notes([TasksController], [rules], {}, { services, versioning: { versions: ['1.0', '2.0'] } }),
  );
  const tasks = async (path: string) => (await app.get(path)).value;
  try {
    expect([
      await tasks('/outer/Tasks?api-version=1.0'),
      await tasks('/outer/Tasks?api-version=2.0'),
    ]).toEqual([[{ id: 1 }], [{ id: 1 }]]);
    expect(await tasks('/inner/Tasks?api-version=2.0')).toHaveLength(2);
  } finally {
    await app.close();
  }
});

it.each([
  ['gives text for a predicate', { rows: () => "owner eq 'ann'" }],
  ['gives null', { rows: () => null }],
  ['names no field', { rows: () => filter`ownr eq 'ann'` }],
  ['has no value', { rows: () => filter`owner eq ${undefined as never}` }],
  ['throws', { rows: () => Promise.reject(new Error('A secret.')) }],
  ['hides no field', { hiddenProperties: () => ['secrte'] }],
  ['hides the key', { hiddenProperties: () => ['id'] }],
  ['forgets to return', { hiddenProperties: () => undefined }],
  ['has no method of a policy', { row: () => false }],
])('serves nothing under a policy that %s', async (_, methods) => {
  const app = await TestApp.start(notes(notesBehind(), [policy(methods)]));
  const answers = await Promise.all(
    ['/Notes', '/Folders?$expand=notes'].map((path) => app.send(path)),
  ).finally(() => app.close());
  for (const { status, json } of answers)
    expect([status, json.error.message]).toEqual([500, 'Internal server error']);
});

describe('start-up stops for a policy', () => {
  const rows = { rows: () => false };
  class Stray {}
  class Place {
    @Property() city!: string;
  }
  @StoredAs(Folder)
  class Front {
    @Key() id!: number;
  }
  const withType = (add: (builder: any) => unknown) => ({
    model: (builder: any) => [notesModel(builder), add(builder)],
  });

  it.each([
    ['of a class in no model', policy(rows, Stray), {}, /Policy is for Stray, which is in no model/],
    ['of an unknown service', policy(rows, Note, { service: 'shop' }), {}, /on Policy: 'service' must be/],
    [
      'of a complex type',
      policy(rows, Place),
      withType((builder) => builder.complexType(Place)),
      /Place, which has no key/,
    ],
    [
      'that a class in front would go round',
      policy(rows, Folder),
      withType((builder) => builder.entitySet('Fronts', Front)),
      /Front stands in front of Folder/,
    ],
  ])('%s', async (_, provider, service, message) => {
    expect(await startUpError(notes(notesBehind(), [provider], service))).toMatch(message);
  });
});
