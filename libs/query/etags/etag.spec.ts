import { DynamicProperties, EntityType, Key, Property } from '../../edm/index.js';
import { modelOf } from '../../edm/model.fixture.js';
import { runInMemory } from '../memory/run-in-memory.js';
import { answerOf } from '../plan/answer.js';
import { planOf } from '../query.fixture.js';
import { etagOfAnswer } from './etag.js';

@EntityType({ etag: true, derivedTypes: () => [Dog] })
class Pet {
  @Key() id: number = 1;
  @Property({ type: 'Edm.Int64', nullable: true }) chip?: unknown;
  @Property({ nullable: true }) name?: string;
  @Property({ nullable: true }) nick?: string;
  @DynamicProperties() extras?: object;
}
class Dog extends Pet {
  @Property({ nullable: true }) breed?: string;
}

const model = modelOf((builder) => builder.entitySet('Pets', Pet));
const pet = (fields: Partial<Dog>, kind: new () => Pet = Pet) => Object.assign(new kind(), fields);

function etagOf(entity: Pet, url = 'Pets(1)') {
  const plan = planOf(model, url);
  return etagOfAnswer(answerOf(plan, runInMemory(plan.read, { result: [entity], of: () => [] })));
}

describe('the ETag of an answer', () => {
  it('does not depend on the type through which an entity is read, or on what is selected', () => {
    const dog = pet({ breed: 'pug', extras: { a: 1 } }, Dog);
    expect(etagOf(dog)).toMatch(/^W\//);
    expect(etagOf(dog, 'Pets(1)/Default.Dog?$select=id')).toBe(etagOf(dog));
  });

  it('does not depend on the form in which the app keeps a value', () => {
    expect(new Set([5, 5n, '5'].map((chip) => etagOf(pet({ chip })))).size).toBe(1);
  });

  it('differs wherever a value does', () => {
    const pets = [
      pet({}),
      pet({ name: '' }),
      pet({ name: 'a' }),
      pet({ nick: 'a' }),
      pet({ extras: { a: 1 } }),
      pet({ breed: 'pug' }, Dog),
      pet({ breed: 'collie' }, Dog),
    ];
    expect(new Set(pets.map((each) => etagOf(each))).size).toBe(pets.length);
  });
});
