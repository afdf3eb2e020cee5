import { lasting, RecentTexts, Reuse } from './reuse.js';

describe('Reuse', () => {
  const source = {};

  it('gives a value only for the very inputs that it was kept with', () => {
    const reuse = new Reuse<string>();
    reuse.keep(source, [1, source], 'kept');
    expect(reuse.find(source, [1, source])).toBe('kept');
    for (const inputs of [[1, {}], [1], [1, source, undefined], ['1', source]])
      expect(reuse.find(source, inputs)).toBeUndefined();
    expect(reuse.find({}, [1, source])).toBeUndefined();
  });

  it('keeps the last eight values for an object, and one for the same inputs', () => {
    const reuse = new Reuse<number>();
    for (let i = 0; i < 9; i++) reuse.keep(source, [i], i);
    reuse.keep(source, [8], 80);
    expect([0, 1, 8].map((i) => reuse.find(source, [i]))).toEqual([undefined, 1, 80]);
  });

  it('forgets what every stage has kept once they have kept too much together', () => {
    const [one, other] = [new Reuse<string>(), new Reuse<string>()];
    const large = Array.from({ length: 300 }, () => lasting({}, 1000));
    one.keep(source, [], 'early');
    for (const each of large) other.keep(each, [], 'large');
    expect([one.find(source, []), other.find(large[0]!, []), other.find(large[299]!, [])]).toEqual([
      undefined,
      undefined,
      'large',
    ]);
  });
});

describe('RecentTexts', () => {
  it('forgets the oldest of many texts, and keeps no long one', () => {
    const recent = new RecentTexts<number>();
    for (let i = 0; i <= 200; i++) recent.keep(`text ${i}`, i);
    recent.keep('x'.repeat(1001), 1);
    expect(['text 0', 'text 1', 'x'.repeat(1001)].map((text) => recent.find(text))).toEqual([
      undefined,
      1,
      undefined,
    ]);
  });
});
