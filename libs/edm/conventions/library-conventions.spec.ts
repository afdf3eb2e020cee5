import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import {
  IsArray,
  IsEnum,
  IsInt,
  IsNumber,
  IsOptional,
  IsString,
  IsUUID,
  Length,
  MaxLength,
} from 'class-validator';
import { Key, Property } from '../index.js';
import { modelOf, modelWithSets, outlineOf, propertyIn } from '../model.fixture.js';

enum Role {
  Admin = 'admin',
  Guest = 'guest',
}

class Phone {
  @IsString() number!: string;
}

describe('class-validator', () => {
  class Base {
    @IsUUID() id!: string;
  }
  class User extends Base {
    @IsInt() age!: number;
    @IsNumber() @IsOptional() height!: number | null;
    @MaxLength(20) @IsOptional() nick!: string | null;
    @Length(1, 5) code!: string;
    @MaxLength(3, { groups: ['create'] }) pin!: string;
    @IsEnum(Role) role!: Role;
    @IsArray() @IsString({ each: true }) tags!: string[] | null;
    @IsInt() @Property({ type: 'Edm.Byte' }) level!: number;
  }
  const model = modelWithSets(User);

  it('gives types and nullability, which our decorators override', () => {
    expect(outlineOf(model, 'User')).toEqual({
      id: 'Guid!',
      age: 'Int32!',
      height: 'Double',
      nick: 'String',
      code: 'String!',
      pin: 'String',
      role: 'UserRole!',
      tags: '[String]',
      level: 'Byte!',
    });
  });

  it('gives the lengths that always hold', () => {
    expect(['nick', 'code', 'pin'].map((name) => propertyIn(model, `User.${name}`))).toMatchObject([
      { maxLength: 20 },
      { maxLength: 5 },
      { maxLength: undefined },
    ]);
  });
});

describe('@ApiProperty()', () => {
  it('gives types and facets, and keeps out what is write-only', () => {
    class User {
      @ApiProperty({ readOnly: true }) id!: number;
      @ApiProperty({ type: 'integer', format: 'int64' }) visits!: number;
      @ApiPropertyOptional({ type: String, maxLength: 9 }) nick!: string | null;
      @ApiProperty({ nullable: true }) @IsString() note!: string;
      @ApiProperty({ type: () => [Phone] }) phones!: Phone[];
      @ApiProperty({ enum: Role, enumName: 'Role' }) role!: Role;
      @ApiProperty({ enum: Role, enumName: 'Role', isArray: true }) former!: Role[];
      @ApiProperty({ enum: ['on-hold', 'done'] }) state!: string;
      @ApiProperty({ writeOnly: true }) password!: string;
    }
    const model = modelWithSets(User);
    expect(outlineOf(model, 'User')).toEqual({
      id: 'Int32!',
      visits: 'Int64!',
      nick: 'String',
      note: 'String',
      phones: '[Phone]',
      role: 'Role!',
      former: '[Role]',
      state: 'String!',
    });
    expect(propertyIn(model, 'User.id')).toMatchObject({ computed: true });
    expect(propertyIn(model, 'User.nick')).toMatchObject({ maxLength: 9 });
  });
});

describe('class-transformer', () => {
  class Account {
    @Key() id!: number;
    @Property() @Exclude() password!: string;
    @Exclude({ toPlainOnly: true }) token!: string;
    @Exclude({ toClassOnly: true }) created!: Date;
    @Expose({ name: 'mail' }) email!: string;
    @Type(() => Phone) phones!: Phone[];
    @Transform(({ value }) => value.trim(), { toClassOnly: true }) nick!: string;
    @Expose({ groups: ['staff'], toClassOnly: true }) rank!: string;
    @Expose() greet(): string {
      return this.nick;
    }
  }

  it('names and types properties, and keeps out the excluded, even beside @Property()', () => {
    const model = modelWithSets(Account);
    expect(outlineOf(model, 'Account')).toEqual({
      id: 'Int32!',
      created: 'DateTimeOffset',
      mail: 'String',
      phones: '[Phone]',
      nick: 'String',
    });
    expect(propertyIn(model, 'Account.created')).toMatchObject({ computed: true });
  });

  it('keeps out what a base class excludes', () => {
    class Admin extends Account {}
    expect(outlineOf(modelWithSets(Admin), 'Admin')).not.toHaveProperty('password');
  });

  it('gives way to the builder', () => {
    const model = modelOf((builder) => builder.entitySet('Accounts', Account).entityType.property('token'));
    expect(outlineOf(model, 'Account')).toHaveProperty('token');
  });

  it('shows only what is exposed in an excluded class', () => {
    @Exclude()
    class Card {
      @Expose() id!: number;
      @Property() pin!: string;
      @Expose({ toClassOnly: true }) cvc!: string;
    }
    expect(outlineOf(modelWithSets(Card), 'Card')).toEqual({ id: 'Int32!' });
  });

  it('prefers the class of @Type() to the reflected one', () => {
    class FullPhone extends Phone {
      @IsString() puk!: string;
    }
    class Contact {
      @Key() id!: number;
      @Type(() => Phone) phone!: FullPhone;
    }
    expect(outlineOf(modelWithSets(Contact), 'Contact')).toHaveProperty('phone', 'Phone');
  });

  it.each([
    ['@Transform()', Transform(() => '***')],
    ['@Transform()', Transform(() => '***', { toPlainOnly: true })],
    ['@Expose() with groups', Expose({ groups: ['staff'] })],
    ['@Expose() with groups, since', Expose({ since: 2 })],
  ])('stops start-up for %s, unless the field is ignored', (rule, decorate) => {
    class Card {
      @Key() id!: number;
      @Property() pan!: string;
    }
    decorate(Card.prototype, 'pan');
    expect(() => modelOf((builder) => builder.entitySet('Cards', Card).entityType.property('pan'))).toThrow(
      `Card.pan has ${rule}`,
    );
    const model = modelOf((builder) => builder.entitySet('Cards', Card).entityType.ignore('pan'));
    expect(outlineOf(model, 'Card')).toEqual({ id: 'Int32!' });
  });
});
