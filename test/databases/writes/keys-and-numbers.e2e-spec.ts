import { IsEmail, Matches } from 'class-validator';
import { EntitySetController, EntityType, type ModelBuilder, ODataController } from 'nestjs-versioned-odata';
import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import { describeOnEachDatabase } from '../support/databases.js';
import { ALL, WritableApp } from '../support/writable-app.js';

@Entity()
class Tag {
  @PrimaryColumn({ type: 'varchar', length: 5 }) @Matches(/^[a-z]+$/) code!: string;
  @Column({ type: 'int', default: 0 }) uses!: number;
}

@Entity()
@EntityType({ alternateKeys: ['mail'] })
class Member {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: 'varchar', length: 40, unique: true }) @IsEmail() mail!: string;
}

@Entity()
class Reading {
  @PrimaryColumn('bigint') id!: string;
  @Column({ type: 'double precision', default: 0 }) level!: number;
}

@ODataController('Tags')
class TagsController extends EntitySetController(Tag, ALL) {}

@ODataController('Members')
class MembersController extends EntitySetController(Member, ALL) {}

@ODataController('Readings')
class ReadingsController extends EntitySetController(Reading, ALL) {}

describeOnEachDatabase('keys and numbers in a write', (kind) => {
  const app = new WritableApp(kind, {
    entities: [Tag, Member, Reading],
    controllers: [TagsController, MembersController, ReadingsController],
    model(builder: ModelBuilder) {
      builder.entitySet('Tags', Tag);
      builder.entitySet('Members', Member);
      builder.entitySet('Readings', Reading);
    },
  });

  it.each([
    ["PUT Tags('toolong')", {}, 'OutOfRange code'],
    ["PATCH Tags('A1')", { uses: 1 }, 'RuleFailed code'],
    ["PUT Tags('A1')", { code: 'fine' }, 'RuleFailed code'],
    ["PUT Members(mail='none')", {}, 'RuleFailed mail'],
    ['PATCH Tags', { value: [{ '@id': "Tags('toolong')", uses: 1 }] }, 'OutOfRange value/0/code'],
  ])('holds the key of %s to the rules of its property', async (request, body, fault) => {
    const { details } = (await app.expect(400, request, body)).json.error;
    expect(details.map(({ code, target }: any) => `${code} ${target}`)).toEqual([fault]);
    expect((await app.contents()).flat()).toEqual([]);
  });

  it('creates by a key that keeps to them', async () => {
    expect((await app.expect(201, "PUT Tags('tea')", {})).json.code).toBe('tea');
    expect((await app.expect(201, "PUT Members(mail='a@example.com')", {})).json.mail).toBe('a@example.com');
  });

  it('keeps every digit of a new key', async () => {
    const { headers, text } = await app.expect(201, 'POST Readings', '{"id":9007199254740993}');
    expect(headers.location).toMatch(/Readings\(9007199254740993\)$/);
    expect(text).toContain('"id":9007199254740993,');
    await app.expect(kind === 'sqlite' ? 501 : 204, 'PATCH Readings(9007199254740993)', { level: 1 });
  });

  it.each(['INF', '-INF', 'NaN'])('stores %s, or refuses it where the database cannot', async (level) => {
    if (kind === 'postgres') {
      expect((await app.expect(201, 'POST Readings', { id: 1, level })).json.level).toBe(level);
      return;
    }
    expect(await app.refusal('POST Readings', { id: 1, level })).toBe('400 ConstraintViolated');
    await app.expect(201, 'POST Readings', { id: 1 });
    expect(await app.refusal('PUT Readings(1)/level', { value: level })).toBe('400 ConstraintViolated');
  });
});
