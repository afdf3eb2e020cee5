import {
  ChildEntity,
  Column,
  type ColumnOptions,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryColumn,
  TableInheritance,
} from 'typeorm';
import { Property } from '../../../libs/edm/index.js';
import type { Kind } from './databases.js';

export enum Color {
  Red = 'red',
  Green = 'GREEN',
  Blue = 'blue',
}

export enum Level {
  Low = 1,
  Mid = 2,
  High = 10,
}

export enum Right {
  Read = 1,
  Write = 2,
  Share = 4,
}

/** A model with every type and every kind of relation, in the column types that each database has for them. */
export function defineLibrary(kind: Kind) {
  const by = (sqlite: ColumnOptions, postgres: ColumnOptions, mariadb: ColumnOptions) =>
    Column({ nullable: true, ...{ sqlite, postgres, mariadb }[kind] });
  const column = (options: ColumnOptions) => by(options, options, options);
  const exact = { type: 'decimal', precision: 30, scale: 18 } as const;

  class Address {
    @column({ type: 'varchar' }) city!: string;
    @column({ type: 'int' }) zip!: number;
  }

  @Entity('author')
  class Author {
    @PrimaryColumn('int') id!: number;
    @by({ type: 'varchar', collation: 'NOCASE' }, { type: 'varchar' }, { type: 'varchar' }) name!: string;
    @Column('text') code!: string;
    @column({ type: 'int' }) small!: number;
    @column({ type: 'bigint' }) big!: string;
    @column({ type: 'decimal', precision: 12, scale: 4 }) price!: number;
    @Property({ type: 'Edm.Decimal' }) @by({ type: 'text' }, exact, exact) precise!: string;
    @column({ type: 'double precision' }) ratio!: number;
    @by({ type: 'real' }, { type: 'real' }, { type: 'float' }) weight!: number;
    @column({ type: 'boolean' }) active!: boolean;
    @column({ type: 'date' }) born!: string;
    @by({ type: 'datetime' }, { type: 'timestamp' }, { type: 'datetime', precision: 6 }) seen!: Date;
    @by({ type: 'datetime' }, { type: 'timestamptz' }, { type: 'timestamp', precision: 6 }) stamped!: Date;
    @by({ type: 'time' }, { type: 'time' }, { type: 'time', precision: 6 }) opens!: string;
    @Property({ type: 'Edm.Guid' })
    @by({ type: 'varchar' }, { type: 'uuid' }, { type: 'uuid' })
    token!: string;
    @by({ type: 'blob' }, { type: 'bytea' }, { type: 'blob' }) bytes!: Buffer;
    @Property({ enum: Color, enumName: 'Color' }) @column({ type: 'simple-enum', enum: Color }) color!: Color;
    @Property({ enum: Level, enumName: 'Level' }) @column({ type: 'simple-enum', enum: Level }) level!: Level;
    @Property({ enum: Right, enumName: 'Right', flags: true }) @column({ type: 'int' }) rights!: Right;
    @Column(() => Address) address!: Address;
    @ManyToOne(() => Author, (author) => author.pupils) mentor!: object;
    @OneToMany(() => Author, (author) => author.mentor) pupils!: object[];
    @OneToMany(() => Book, (book) => book.author) books!: object[];
    @OneToOne(() => Profile, (profile) => profile.author) profile!: object;
    @OneToMany(() => Pet, (pet) => pet.owner) pets!: object[];
  }

  @Entity('profile')
  class Profile {
    @Property({ type: 'Edm.Guid' }) @PrimaryColumn(kind === 'sqlite' ? 'varchar' : 'uuid') id!: string;
    @column({ type: 'varchar' }) motto!: string;
    @OneToOne(() => Author, (author) => author.profile) @JoinColumn() author!: object;
  }

  @Entity('book')
  class Book {
    @PrimaryColumn('varchar') shelf!: string;
    @PrimaryColumn('bigint') place!: string;
    @column({ type: 'varchar' }) title!: string;
    @column({ type: 'int' }) pages!: number;
    @column({ type: 'decimal', precision: 10, scale: 2 }) price!: number;
    @column({ type: 'int' }) authorId!: number;
    @ManyToOne(() => Author, (author) => author.books) author!: object;
    @ManyToMany(() => Tag, (tag) => tag.books) @JoinTable({ name: 'tagging' }) tags!: object[];
  }

  @Entity('tag')
  class Tag {
    @PrimaryColumn('varchar') label!: string;
    @Column('int') rank!: number;
    @ManyToMany(() => Book, (book) => book.tags) books!: object[];
  }

  @Entity('pet')
  @TableInheritance({ column: { type: 'varchar', name: 'kind' } })
  class Pet {
    @PrimaryColumn('int') id!: number;
    @column({ type: 'varchar' }) name!: string;
    @ManyToOne(() => Author, (author) => author.pets) owner!: object;
  }

  @ChildEntity()
  class Dog extends Pet {
    @column({ type: 'int' }) tricks!: number;
  }

  @ChildEntity()
  class Puppy extends Dog {
    @column({ type: 'int' }) weeks!: number;
  }

  @ChildEntity()
  class Cat extends Pet {
    @column({ type: 'int' }) lives!: number;
  }

  return {
    entities: [Author, Profile, Book, Tag, Pet, Dog, Puppy, Cat],
    sets: { Authors: Author, Profiles: Profile, Books: Book, Tags: Tag, Pets: Pet },
    pets: { Pet, Dog, Puppy, Cat },
  };
}
