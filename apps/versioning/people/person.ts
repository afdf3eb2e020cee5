import { AddedIn, Key, type ModelBuilder, type ModelConfiguration, Property } from 'nestjs-versioned-odata';

export class Person {
  @Key() id!: number;
  @Property() firstName!: string;
  @Property() lastName!: string;
  @Property() @AddedIn('2.0') email!: string;
  @Property() @AddedIn('3.0') phone!: string;
}

export class PersonModel implements ModelConfiguration {
  apply(builder: ModelBuilder): void {
    builder.entitySet('People', Person);
  }
}

export const PEOPLE: Person[] = [
  { id: 1, firstName: 'Amélie', lastName: 'Dubois', email: 'amelie@example.com', phone: '555-0101' },
  { id: 2, firstName: 'Hiro', lastName: 'Tanaka', email: 'hiro@example.com', phone: '555-0102' },
  { id: 3, firstName: 'Grace', lastName: 'Walker', email: 'grace@example.com', phone: '555-0103' },
];
