import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { isIdentifier } from '../../../edm/index.js';
import { literal } from '../code/layout.js';
import { plural, singular } from './inflection.js';
import { camelCase, kebabCase, Names, pascalCase, wordsOf } from './names.js';

it.each([
  ['order_details', 'orderDetails'],
  ['Order Details', 'orderDetails'],
  ['CUSTOMER_ID', 'customerId'],
  ['CustomerID', 'customerId'],
  ['HTMLBody', 'htmlBody'],
  ['imageURLs', 'imageUrls'],
  ['address2', 'address2'],
  ['2fa', '_2fa'],
  ['prénom', 'prénom'],
])('%s is the field %s', (column, field) => {
  expect(camelCase(wordsOf(column))).toBe(field);
});

it.each([
  ['film', 'films'],
  ['category', 'categories'],
  ['day', 'days'],
  ['address', 'addresses'],
  ['status', 'statuses'],
  ['box', 'boxes'],
  ['purchase', 'purchases'],
  ['movie', 'movies'],
  ['person', 'people'],
  ['staff', 'staff'],
])('one %s, several %s', (one, many) => {
  expect([singular(many), singular(one), plural(one)]).toEqual([one, one, many]);
});

it('numbers a name that differs from another only in case', () => {
  const names = new Names(['UserName']);
  expect([names.claim('Username'), names.claim('Username'), names.claim('Username', 'Login')]).toEqual([
    'Username2',
    'Username3',
    'Login',
  ]);
});

it('makes of any text an identifier, a plain file name and a literal of one line', () => {
  const units = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 2 }),
    fc.constantFrom(...'aZ1İßŉ\'"\\/.\n\u2028\u202e\u3164'),
  );
  fc.assert(
    fc.property(fc.string({ unit: units, maxLength: 150, size: 'max' }), (text) => {
      const words = wordsOf(text);
      for (const name of [pascalCase(words), camelCase(words)]) {
        expect(isIdentifier(name)).toBe(true);
        expect(name).toMatch(/^[_\p{ID_Start}]\p{ID_Continue}*$/u);
        expect(Buffer.byteLength(kebabCase(name))).toBeLessThan(200);
      }
      expect(literal(text)).toMatch(/^.*$/);
      expect(runInNewContext(literal(text))).toBe(text);
    }),
    { seed: 1, numRuns: 150 },
  );
});
