import { Body } from '@nestjs/common';
import { Expose, Transform, Type } from 'class-transformer';
import { IsOptional, Length, Matches, Min, ValidateBy, ValidateIf, ValidateNested } from 'class-validator';
import {
  AddedIn,
  Key,
  type ModelBuilder,
  ODataController,
  ODataModule,
  ODataRoute,
  type ODataServiceOptions,
  Property,
  RenamedIn,
} from 'nestjs-versioned-odata';
import { startUpError, useApp } from '../support/test-app.js';
import { client, received } from './orders.fixture.js';

const IsFree = () =>
  ValidateBy({
    name: 'isFree',
    validator: { validate: async (value) => value !== 'root', defaultMessage: () => '$property is taken' },
  });

class Range {
  @Property() @Min(0) from!: number;
  @Property() @Min(0) to!: number;
}

class User {
  @Key() id!: number;
  @Property()
  @IsFree()
  @Length(3)
  @Matches(/^[a-z]+$/)
  @Transform(({ value }) => value.trim(), { toClassOnly: true })
  @RenamedIn('2.0', { to: 'login' })
  name!: string;
  @Property() @AddedIn('2.0') @Length(2) team!: string;
  @Property() @IsOptional() @Min(18, { groups: ['adults'] }) @Expose({ name: 'years' }) age?: number;
  @Property() @ValidateIf((user) => user.age < 18) @Length(1) parent?: string;
  @Property({ type: () => Range }) @ValidateNested() @Type(() => Range) hours?: Range | null;
  @Property()
  @Transform(({ value }) => new Date(value.slice(0, 4) === '1999' ? NaN : value.slice(0, 10)), {
    toClassOnly: true,
  })
  since?: Date;
}

@ODataController('Users')
class UsersController {
  @ODataRoute() post(@Body() user: User) {
    received.push(user);
  }
  @ODataRoute('({key})') patch(@Body() { changes }: { changes: object }) {
    received.push(changes);
  }
}

function users(validation?: ODataServiceOptions['validation']) {
  const model = (builder: ModelBuilder) => builder.entitySet('Users', User);
  const services = [{ routePrefix: 'v{apiVersion}', model, validation }];
  return {
    imports: [ODataModule.forRoot({ versioning: { versions: ['1.0', '2.0'] }, services })],
    controllers: [UsersController],
  };
}

describe("a class's rules", () => {
  const { given, faults, refusal } = client(useApp(users()));

  it('fail with one entry for a property, which has its public name throughout', async () => {
    const { details } = await refusal('PATCH /v2/Users(1)', { login: 'X' });
    const message =
      'login must match /^[a-z]+$/ regular expression; login must be longer than or equal to 3 characters';
    expect(details).toEqual([{ code: 'RuleFailed', target: 'login', message }]);
  });

  it('may be asynchronous, and see the transformed value', async () => {
    expect((await refusal('POST /v1/Users', { name: ' root ' })).message).toBe('name is taken');
    expect(await given('PATCH /v1/Users(1)', { name: ' ann ' })).toEqual({ name: 'ann' });
  });

  it('hold for what is left out of a create, unless the version lacks it', async () => {
    expect(await given('POST /v1/Users', { name: 'ann', years: 30 })).toEqual({ name: 'ann', age: 30 });
    expect(await faults('POST /v2/Users', { login: 'ann', years: 30 })).toEqual(['team Required']);
    expect(await faults('POST /v1/Users', { name: 'ann', years: 7 })).toEqual([
      'years RuleFailed',
      'parent RuleFailed',
    ]);
  });

  it('hold on PATCH for what was sent, in nested objects too', async () => {
    expect(await given('PATCH /v1/Users(1)', { hours: { to: 5 } })).toEqual({ hours: { to: 5 } });
    expect(await given('PATCH /v1/Users(1)', { hours: null })).toEqual({ hours: null });
    expect(await faults('PATCH /v1/Users(1)', { hours: { to: -5 } })).toEqual(['hours/to RuleFailed']);
  });

  it('give a transform a timestamp as text, and check what it returns', async () => {
    expect(await given('PATCH /v1/Users(1)', { since: '2024-01-31T09:30:00Z' })).toEqual({
      since: new Date('2024-01-31'),
    });
    expect(await faults('PATCH /v1/Users(1)', { since: '1999-01-31T09:30:00Z' })).toEqual([
      'since RuleFailed',
    ]);
  });
});

describe('validation: false', () => {
  const { given, faults } = client(useApp(users(false)));

  it("leaves only the model's checks", async () => {
    expect(await given('PATCH /v1/Users(1)', { name: 'X' })).toEqual({ name: 'X' });
    expect(await faults('PATCH /v1/Users(1)', { name: 1, nope: 1 })).toEqual([
      'name TypeMismatch',
      'nope UnknownProperty',
    ]);
  });
});

describe('validation options', () => {
  const { given, faults, refusal } = client(
    useApp(
      users({
        unknownProperties: 'ignore',
        groups: { create: ['adults'] },
        always: true,
        strictGroups: true,
        stopAtFirstError: true,
      }),
    ),
  );

  it("ignore unknown properties, another version's among them", async () => {
    expect(await given('PATCH /v1/Users(1)', { nope: 1, team: 'ab', 'x@odata.bind': 'y' })).toEqual({});
  });

  it('choose groups by the kind of write', async () => {
    const child = { name: 'ann', years: 7, parent: 'bob' };
    expect(await faults('POST /v1/Users', child)).toEqual(['years RuleFailed']);
    expect((await given('PATCH /v1/Users(1)', child)).age).toBe(7);
  });

  it('reach class-validator', async () => {
    expect((await refusal('POST /v1/Users', { name: 'X' })).message).toBe(
      'name must match /^[a-z]+$/ regular expression',
    );
  });

  it.each<[any, string]>([
    [{ whitelist: true }, 'whitelist'],
    [{ groups: { delete: [] } }, "'create' and 'update'"],
    ['strict', 'an object, or false'],
  ])('stop start-up when they are %j', async (validation, words) => {
    expect(await startUpError(users(validation))).toContain(words);
  });
});
