import { Controller, Get, Param, type Type } from '@nestjs/common';
import {
  DynamicProperties,
  EnableQuery,
  EntitySetController,
  EntityType,
  filter,
  MediaStream,
  Navigation,
  ODataAction,
  ODataController,
  ODataEntity,
  ODataFunction,
  ODataPolicy,
  ODataRoute,
  type PolicyContext,
  StreamProperty,
} from 'nestjs-versioned-odata';
import {
  ChildEntity,
  Column,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type Relation,
  TableInheritance,
} from 'typeorm';
import { ALL, WritableApp } from '../support/writable-app.js';

// Policies on streams, containment, inheritance and open types. None of this depends on the database.

@Entity()
@EntityType({ alternateKeys: ['code'] })
class Team {
  @PrimaryColumn('int') id!: number;
  @Column('varchar') code!: string;
  @Column({ type: 'varchar', select: false, nullable: true }) embargo!: string | null;
  @Column({ type: 'int', nullable: true }) parentId!: number | null;
  @ManyToOne(() => Team) parent!: Relation<Team> | null;
  @OneToMany(() => Doc, (doc) => doc.team) docs!: Doc[];
}

@Entity()
@TableInheritance({ column: { type: 'varchar', name: 'kind' } })
class Doc {
  @PrimaryColumn('int') id!: number;
  @Column({ type: 'varchar', nullable: true }) memo!: string | null;
  @Column({ type: 'int', nullable: true }) teamId!: number | null;
  @ManyToOne(() => Team, (team) => team.docs) team!: Relation<Team> | null;
  @Column({ type: 'blob', nullable: true }) @StreamProperty({ contentType: 'scanType' }) scan!: Buffer | null;
  @Column({ type: 'varchar', nullable: true }) scanType!: string | null;
  @Column({ type: 'simple-json', nullable: true }) @DynamicProperties() extra!: Record<string, unknown>;
  @OneToMany(() => Page, (page) => page.doc) @Navigation(() => [Page], { contained: true }) pages!: Page[];
  @OneToMany(() => Remark, (one) => one.doc)
  @Navigation(() => [Remark], { contained: true })
  remarks!: Remark[];
}

@ChildEntity()
class Law extends Doc {}

@Entity()
class Page {
  @PrimaryColumn('int') id!: number;
  @Column({ type: 'varchar', nullable: true }) text!: string | null;
  @ManyToOne(() => Doc, (doc) => doc.pages) doc!: Relation<Doc>;
}

@Entity()
class Remark {
  @PrimaryColumn('int') id!: number;
  @ManyToOne(() => Doc, (doc) => doc.remarks) doc!: Relation<Doc>;
}

@Entity()
class Photo {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: 'blob', nullable: true }) @MediaStream() bytes!: Buffer | null;
}

type Context = PolicyContext<{ headers: Record<string, string> }>;
const listed = ({ request }: Context, name: string) => request.headers[name]?.match(/\w+/g) ?? [];

@ODataPolicy(Team)
class TeamPolicy {
  rows = () => filter`embargo eq null`;
  hiddenProperties = () => ['code'];
}

@ODataPolicy(Doc)
class DocPolicy {
  hiddenProperties = (context: Context) => listed(context, 'hidden');
  readOnlyProperties = (context: Context) => listed(context, 'fixed');
  canWrite = ({ request: { headers } }: Context) => !headers.only || filter`id eq ${Number(headers.only)}`;
}

@ODataPolicy(Law)
class LawPolicy {
  canWrite = ({ request }: Context) => !request.headers.lawless;
}

@ODataPolicy(Remark)
class RemarkPolicy {
  canWrite = () => true;
}

@ODataPolicy(Photo)
class PhotoPolicy {
  hiddenProperties = (context: Context) => listed(context, 'hidden');
  readOnlyProperties = (context: Context) => listed(context, 'fixed');
}

let calls: unknown[];
beforeEach(() => (calls = []));

function archive(controllers: Type[]): WritableApp {
  return new WritableApp('sqlite', {
    entities: [Team, Doc, Law, Page, Remark, Photo],
    controllers,
    providers: [TeamPolicy, DocPolicy, LawPolicy, RemarkPolicy, PhotoPolicy],
    model(builder) {
      builder.entitySet('Teams', Team);
      builder.entitySet('Docs', Doc);
      builder.entitySet('Photos', Photo);
    },
    async seed(manager) {
      await manager.insert(Team, [
        { id: 1, code: 'a' },
        { id: 2, code: 'b', embargo: 'yes' },
      ]);
      await manager.insert(Doc, { id: 1, teamId: 1, scan: Buffer.from('s'), scanType: 'text/x-secret' });
      await manager.insert(Law, { id: 3, teamId: 2 });
      await manager.insert(Page, { id: 1, doc: { id: 1 } });
    },
  });
}

const TEXT = { 'content-type': 'text/plain' };

describe('with the built-in writes', () => {
  @ODataController('Docs')
  class Docs extends EntitySetController(Doc, ALL) {
    @ODataAction({ boundTo: [Doc] })
    Stamp(@ODataEntity() docs: Doc[]) {
      calls.push(...docs.map(({ id }) => id));
    }

    @ODataAction({ boundTo: [Doc] })
    Purge() {
      calls.push('purge');
    }

    @ODataFunction({ parameters: { doc: () => Doc }, returns: 'Edm.String' })
    MemoOf(@Param('doc') doc: Doc) {
      return doc.memo;
    }
  }

  @ODataController('Teams')
  class Teams extends EntitySetController(Team, ALL) {}

  @ODataController('Photos')
  class Photos extends EntitySetController(Photo, ALL) {}

  @Controller('teams-loaded')
  class Loaded {
    @Get()
    @EnableQuery({ type: Team })
    lacking() {
      return app.manager.find(Team);
    }

    @Get('whole')
    @EnableQuery({ type: Team })
    whole() {
      return app.manager.createQueryBuilder(Team, 't').addSelect('t.embargo').getMany();
    }
  }
  const app: WritableApp = archive([Docs, Teams, Photos, Loaded]);

  it('does not take a column that was not loaded for null', async () => {
    await app.expect(501, 'GET teams-loaded');
    expect(await app.get('teams-loaded/whole')).toEqual([{ id: 1, parentId: null }]);
  });

  it.each<[string, unknown, Record<string, string>]>([
    ['PATCH Docs(1)/pages(1)', { text: 'x' }, { fixed: 'pages' }],
    ['PUT Docs(1)/pages(1)/text', { value: 'x' }, { fixed: 'pages' }],
    ['DELETE Docs(1)/pages(1)', undefined, { fixed: 'pages' }],
    ['PATCH Docs(1)/pages', { value: [{ id: 7 }] }, { fixed: 'pages' }],
    ['PATCH Teams(1)/docs', { value: [{ id: 3 }] }, { fixed: 'teamId' }],
    ['PUT Docs(1)/scan', 'x', { ...TEXT, fixed: 'scanType' }],
    ['POST Photos', 'x', { ...TEXT, fixed: 'bytes' }],
    ['POST Photos', 'x', { ...TEXT, hidden: 'bytes' }],
  ])('refuses %s with %j under %j', async (request, body, headers) => {
    expect(await app.refusal(request, body, headers)).toBe('403 WriteDenied');
    expect((await app.send(request, body, { ...headers, fixed: '', hidden: '' })).status).toBeLessThan(300);
  });

  it('hides a stream with its media type', async () => {
    const shows = async (headers = {}) =>
      (await app.send('GET Docs(1)?$select=scan', undefined, headers)).text.includes('x-secret');
    expect([await shows(), await shows({ hidden: 'scanType' })]).toEqual([true, false]);
  });

  it('takes no dynamic property with the name of a hidden one', async () => {
    expect(await app.refusal('PATCH Docs(1)', { memo: 'x' }, { hidden: 'memo' })).toBe('400 InvalidBody');
  });

  it.each(["Teams(code='a')", "Teams(nope='a')"])('fails a bind to %s as an unknown key', async (id) => {
    const { json } = await app.expect(400, 'PATCH Docs(1)', { 'team@odata.bind': id });
    expect(json.error.details).toMatchObject([{ code: 'InvalidEntityId', target: 'team' }]);
  });

  it.each<[string, Record<string, string>, number, unknown[]]>([
    ['Docs/Stamp', {}, 204, [1, 3]],
    ['Docs/Stamp', { lawless: 'yes' }, 403, []],
    ['Docs/Purge', { lawless: 'yes' }, 403, []],
    ['Docs/Stamp', { only: '1' }, 403, []],
    ['Docs/Purge', { only: '1' }, 403, []],
    ['Docs/$filter(id eq 1)/Stamp', { only: '1', lawless: 'yes' }, 204, [1]],
  ])('answers the action %s under %j with %i', async (path, headers, status, acted) => {
    expect([(await app.send(`POST ${path}`, {}, headers)).status, calls]).toEqual([status, acted]);
  });

  it("leaves a read-only value in a function's parameter", async () => {
    expect((await app.get('MemoOf(doc=@d)?@d={"memo":"m"}', { fixed: 'memo' })).value).toBe('m');
  });
});

describe("with the app's own handlers", () => {
  const handle = () => void calls.push('handler');

  @ODataController('Docs')
  class Docs extends EntitySetController(Doc) {
    @ODataRoute()
    patchDoc() {
      handle();
    }

    @ODataRoute()
    putToTeamId() {
      handle();
    }

    @ODataRoute()
    postToPages() {
      handle();
    }

    @ODataRoute()
    postToRemarks() {
      handle();
    }
  }

  @ODataController('Teams')
  class Teams extends EntitySetController(Team) {
    @ODataRoute()
    post() {
      handle();
    }
  }
  const app = archive([Docs, Teams]);

  it.each<[string, unknown, Record<string, string>, number]>([
    ['PATCH Docs(1)', { teamId: 2 }, {}, 400],
    ['PATCH Docs(1)', { teamId: 9 }, {}, 400],
    ['PUT Docs(1)/teamId', { value: 2 }, {}, 400],
    ['POST Teams', { id: 5, parentId: 2 }, {}, 400],
    ['PATCH Docs(3)', { teamId: 1 }, {}, 204],
    ['PATCH Docs(3)', { teamId: 2 }, {}, 204],
    ['PATCH Docs(1)', { teamId: null }, {}, 204],
    ['POST Teams', { id: 5, parentId: 5, docs: [{ id: 8, teamId: 5 }] }, {}, 204],
    ['POST Docs(1)/pages', { id: 2 }, { only: '3' }, 403],
    ['POST Docs(3)/pages', { id: 2 }, { lawless: 'yes' }, 403],
    ['POST Docs(1)/pages', { id: 2 }, { only: '1', lawless: 'yes' }, 204],
    ['POST Docs(1)/remarks', { id: 2 }, { only: '3' }, 204],
  ])('answers %s with %j under %j with %i', async (request, body, headers, status) => {
    await app.expect(status, request, body, headers);
    expect(calls).toEqual(status === 204 ? ['handler'] : []);
  });
});
