import { AddedIn, ApiVersionId, existsIn, lifetimeOf, nameIn, RemovedIn, RenamedIn } from './index.js';

const parse = (text: string) => ApiVersionId.parse(text);
const versions = ['1.0', '2.0', '3.0', '4.0'].map(parse);

@AddedIn('2.0')
class Book {
  @AddedIn('2.0') @RemovedIn('4.0') isbn!: string;
  @RenamedIn('2.0', { to: 'title' }) @RenamedIn('4.0', { to: 'heading' }) name!: string;
  @RemovedIn('3.0') lend() {}
}

class Novel extends Book {
  @RemovedIn('3.0') declare isbn: string;
}

const existence = (target: object, member?: string) =>
  versions.map((version) => existsIn(lifetimeOf(target, member), version, parse));

describe('a lifetime', () => {
  it('starts with the version that adds and ends before the one that removes', () => {
    expect(existence(Book, 'isbn')).toEqual([false, true, true, false]);
  });

  it('is kept apart for a class and its members', () => {
    expect(existence(Book)).toEqual([false, true, true, true]);
    expect(existence(Book, 'lend')).toEqual([true, true, false, false]);
  });

  it('is inherited, and a subclass may move one end', () => {
    expect(existence(Novel)).toEqual([false, true, true, true]);
    expect(existence(Novel, 'isbn')).toEqual([false, true, false, false]);
  });

  it('gives the latest name, in whatever order the renames are written', () => {
    const names = versions.map((version) => nameIn(lifetimeOf(Novel, 'name'), version, parse));
    expect(names).toEqual([undefined, 'title', 'title', 'heading']);
  });

  it('cannot start twice', () => {
    expect(() => AddedIn('3.0')(Book.prototype, 'isbn')).toThrow('Book.isbn has @AddedIn() twice');
  });
});
