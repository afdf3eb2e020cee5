import { EntityType, Key, Navigation, Property } from '../../edm/index.js';
import { modelOf } from '../../edm/model.fixture.js';
import type { EntityId } from './entity-id.js';
import { parseEntityId } from './parse-entity-id.js';

@EntityType({ alternateKeys: ['name'] })
class Folder {
  @Key() id!: number;
  @Property() name!: string;
  @Navigation(() => [Folder], { contained: true }) folders!: Folder[];
  @Navigation(() => [Tag]) tags!: Tag[];
}
class Tag {
  @Key() text!: string;
}

const model = modelOf((builder) => {
  builder.singleton('Home', Folder);
  builder.entitySet('Tags', Tag);
});
const parse = (url: string) =>
  parseEntityId(url, { model, root: 'http://host/odata', path: 'Home/tags/$ref' }, '$id');
const outline = ({ set, key, container }: EntityId): string =>
  `${container ? `${outline(container.id)} > ` : ''}${set.name}[${key.map((part) => `${part.property.name}:${part.property.type.format(part.value)}`).join()}]`;

describe('parseEntityId', () => {
  it.each([
    ["../../Tags('a%2Fb')", 'Tags[text:a/b]'],
    ['http://host/odata/Tags/new', 'Tags[text:new]'],
    ['Home', 'Home[]'],
    ["Home/folders(1)/folders(name='x')", 'Home[] > Home/folders[id:1] > Home/folders[name:x]'],
  ])('reads %s', (url, id) => {
    expect(outline(parse(url))).toBe(id);
  });

  it.each([
    ['', 'is not the URL of one entity'],
    ['Tags', 'is not the URL of one entity'],
    ["Tags('a')/$ref", 'is not the URL of one entity'],
    ["Home/tags('a')", 'is not the URL of one entity'],
    ['Tags(1)', 'not a valid Edm.String'],
    ['Tag(1)', "Did you mean 'Tags'?"],
    ['http://other/odata/Home', 'is outside this service'],
  ])('refuses "%s"', (url, message) => {
    expect(() => parse(url)).toThrow(
      expect.objectContaining({ code: 'InvalidEntityId', message: expect.stringContaining(message) }),
    );
  });
});
