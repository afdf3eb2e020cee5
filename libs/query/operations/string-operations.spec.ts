import { OPERATIONS } from './operations.js';

describe('changing the case of text', () => {
  it("follows Unicode's simple mapping, one character for one", () => {
    expect(OPERATIONS.toUpper.evaluate('ßᾀᾧᾳῳᾈİ')).toBe('ßᾈᾯᾼῼᾈİ');
    expect(OPERATIONS.toLower.evaluate('İΟΣᾈᾳ')).toBe('iοσᾀᾳ');
  });
});
