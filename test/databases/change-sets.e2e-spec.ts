import { EntitySetController, type ModelBuilder, ODataController, ODataModule } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import {
  Column,
  Entity,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type Relation,
  VersionColumn,
} from 'typeorm';
import {
  answersIn,
  BATCH_FORMATS,
  jsonBatch,
  multipartBatch,
  type Part,
  post,
  statusesIn,
} from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';

@Entity()
class Team {
  @PrimaryColumn() code!: string;
  @Column() name!: string;
  @VersionColumn() version!: number;
  @OneToMany(() => Player, (player) => player.team) players!: Player[];
}

@Entity()
class Player {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column('varchar', { nullable: true }) teamCode!: string | null;
  @ManyToOne(() => Team, (team) => team.players, { deferrable: 'INITIALLY DEFERRED' })
  @JoinColumn({ name: 'teamCode' })
  team!: Relation<Team> | null;
}

const operations = ['create', 'update', 'delete'] as const;

@ODataController()
class TeamsController extends EntitySetController(Team, { operations }) {}

@ODataController()
class PlayersController extends EntitySetController(Player, { operations }) {}

const model = (builder: ModelBuilder) => [
  builder.entitySet('Teams', Team),
  builder.entitySet('Players', Player),
];

const CODE = "o'/../#?&+%\\ é";
const EVERY_KIND: Part[] = [
  post('Teams', { code: CODE, name: 'new', players: [{ name: 'deep' }] }, 'team'),
  post('$team/players', { name: 'under' }),
  post('Players', { name: 'bound', 'team@odata.bind': '$team' }),
  post('Players', { name: 'linked' }, 'p1'),
  post('$team/players/$ref', { '@odata.id': '$p1' }),
  post('$team/players', { name: 'unlinked' }, 'p2'),
  { method: 'DELETE', url: '$team/players/$ref?$id=$p2' },
  { method: 'GET', url: '$team', id: 'read' },
  { method: 'Merge', url: '$team', headers: { 'if-match': '$read' }, body: { name: '$p1' } },
  { method: 'DELETE', url: "Teams('old')", headers: { 'if-match': '*' } },
];

describeOnEachDatabase("EntitySetController's change sets", (kind) => {
  const database = useDatabase(kind, { entities: [Team, Player] });
  const { dataSource } = database;
  const app = useApp({
    imports: [
      ODataModule.forRoot({ services: [{ routePrefix: 'odata', model, data: typeormData(dataSource) }] }),
    ],
    controllers: [TeamsController, PlayersController],
  });
  const contents = async () => [
    ...(await dataSource.manager.find(Team)).map(({ name }) => name),
    ...(await dataSource.manager.find(Player))
      .map(({ name, teamCode }) => `${name} ${teamCode === CODE}`)
      .sort(),
  ];
  beforeEach(async () => {
    for (const entity of [Player, Team])
      await dataSource.createQueryBuilder().delete().from(entity).execute();
    await dataSource.manager.save(Team, { code: 'old', name: 'old' });
  });

  it.each(BATCH_FORMATS)('follow every kind of reference in %s, in one transaction', async (_, batch) => {
    const statements = await database.statementsOf(async () => {
      const answers = answersIn(await app().send('/odata/$batch', batch([EVERY_KIND])));
      expect(answers.map(({ status, body }) => body?.error ?? status)).toEqual([
        201, 201, 201, 201, 204, 201, 204, 200, 204, 204,
      ]);
    });
    expect(statements.filter(({ sql }) => sql === 'COMMIT')).toHaveLength(1);
    expect(await contents()).toEqual([
      '$p1',
      'bound true',
      'deep true',
      'linked true',
      'under true',
      'unlinked false',
    ]);
  });

  it('leave nothing behind, whichever statement fails', async () => {
    let left = 0;
    dataSource.subscribers.push({
      beforeQuery() {
        if (left-- === 1) throw new Error('Failed on purpose.');
      },
    });
    let failures = 0;
    for (; ; failures++) {
      left = failures + 1;
      const statuses = statusesIn(await app().send('/odata/$batch', multipartBatch([EVERY_KIND])));
      if (left > 0) break;
      expect([failures, statuses, await contents()]).toEqual([failures, [500], ['old']]);
    }
    dataSource.subscribers.pop();
    expect(failures).toBeGreaterThan(EVERY_KIND.length * 2);
    expect(await contents()).toHaveLength(6);
  }, 60_000);

  it('fail with 412 for a referenced ETag that is stale', async () => {
    const patch = (name: string) => ({
      method: 'PATCH',
      url: '$1',
      headers: { 'if-match': '$1' },
      body: { name },
    });
    const batch = jsonBatch([{ url: "Teams('old')", id: '1' }, [patch('a'), patch('b')]]);
    expect([statusesIn(await app().send('/odata/$batch', batch)), await contents()]).toEqual([
      [200, 424, 412],
      ['old'],
    ]);
  });

  it('fail with 409 for a constraint, even one that is checked at the commit', async () => {
    const parts = [post("Teams('old')/players", { name: 'a' }), EVERY_KIND.at(-1)!];
    expect(statusesIn(await app().send('/odata/$batch', multipartBatch([parts])))).toEqual([409]);
    expect(await contents()).toEqual(['old']);
    await dataSource.manager.save(Player, { name: 'a', teamCode: 'old' });
    expect(
      (await app().send("/odata/Teams('old')", { method: 'DELETE', headers: { 'if-match': '*' } })).status,
    ).toBe(409);
  });
});
