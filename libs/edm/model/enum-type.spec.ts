import { enumMembers } from '../description/enum-members.js';
import { createEnumType } from './enum-type.js';

enum Access {
  None = 0,
  Read = 1,
  Write = 2,
  Delete = 4,
  Edit = 3,
}

enum Size {
  Small = 's',
  Large = 'l',
}

describe('a flags enum', () => {
  const access = createEnumType('Shop', 'Access', enumMembers(Access), true);

  it('reads names and numbers in any combination', () => {
    expect(['Read,Delete', 'Write,1', '7', 'None'].map((text) => access.parse(text))).toEqual([5, 3, 7, 0]);
  });

  it.each(['', 'Read,', 'read', '8', '-1', '4294967297', 'constructor'])('refuses %j', (text) => {
    expect(access.parse(text)).toBeUndefined();
  });

  it('writes names, each bit once', () => {
    expect([0, 3, 5, 7].map((value) => access.format(value))).toEqual([
      'None',
      'Edit',
      'Read,Delete',
      'Read,Write,Delete',
    ]);
    expect(access.literal(5)).toBe("Shop.Access'Read,Delete'");
    expect([access.fromJs(5), access.toJs(5), access.fromJs(1.5)]).toEqual([5, 5, undefined]);
  });
});

describe('a string enum', () => {
  const size = createEnumType('Shop', 'Size', enumMembers(Size), false);

  it('travels by name, is stored by its text, and sorts in order of declaration', () => {
    expect(size.format(size.fromJs('l')!)).toBe('Large');
    expect(size.toJs(size.parse('Small')!)).toBe('s');
    expect(size.compare(size.fromJs('s')!, size.fromJs('l')!)).toBeLessThan(0);
  });

  it.each(['s', 'Small,Large', '2'])('refuses %j in a payload', (text) => {
    expect(size.parse(text)).toBeUndefined();
  });
});
