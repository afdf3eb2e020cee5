import { pathWithin } from './path-within.js';

const within = (url: string, root = 'https://shop.example/api/v1') =>
  pathWithin(url, root, "Customers('a/b')/Orders/$ref");

describe('pathWithin', () => {
  it.each([
    'Orders(0)',
    '../../Orders(0)',
    './../../Orders(0)',
    '../../../v1/Orders(0)',
    '/api/v1/Orders(0)',
    '/Orders(0)',
    'https://shop.example/api/v1/Orders(0)',
    'HTTP://Shop.Example:80/api/v1/Orders(0)?api-version=1.0',
    '//shop.example/api/v1/Orders(0)#top',
  ])('finds the path of %s', (url) => {
    expect(within(url)).toBe('Orders(0)');
  });

  it.each([
    'https://other.example/api/v1/Orders(0)',
    'https://shop.example:8443/api/v1/Orders(0)',
    'https://shop.example@other.example/api/v1/Orders(0)',
    'https://shop.example/api/v10/Orders(0)',
    'https://shop.example/Orders(0)',
    '../../../v2/Orders(0)',
    'urn:orders:0',
  ])('finds none for %s', (url) => {
    expect(within(url)).toBeUndefined();
  });

  it.each(["Words('a?b#c')", "Words('a/../b')", "Words(a='it''s?',b='#')", "Words('http://a')"])(
    'keeps the key in %s',
    (url) => {
      expect(within(url)).toBe(url);
    },
  );

  it('works for a service at the root of its host', () => {
    for (const url of ['../../Orders(0)', '/Orders(0)', 'http://localhost:3000/Orders(0)'])
      expect(within(url, 'http://localhost:3000')).toBe('Orders(0)');
  });
});
