import { filter, ODataPolicy, type EntityPolicy } from 'nestjs-versioned-odata';
import { Product } from '../../apps/catalog/entities/index.js';
import { idOf } from '../../apps/catalog/seed/ids.js';
import { AS_ATOM, category, entry, link, OLD, product, useServices } from './services.fixture.js';

/** Of the electronics, only the two mice are left. */
@ODataPolicy(Product)
class ProductPolicy implements EntityPolicy<Product> {
  rows() {
    return filter`Price lt 500`;
  }

  hiddenProperties() {
    return ['ShippingAddress', 'Descriptions'] as const;
  }

  readOnlyProperties() {
    return ['Rating'] as const;
  }
}

const { send, expecting, verbose, refusal } = useServices({}, [ProductPolicy]);
const [LAPTOP, MUG] = [product(1), product(3)];

describe.each(OLD)('a policy in %s', (protocol) => {
  const at = (line: string) => line.replace(' ', ` ${protocol}/`);

  it.each(['atom', 'jsonverbose', 'application/json;odata=fullmetadata'])(
    'leaves no trace in %s',
    async (format) => {
      for (const path of [
        'Products?',
        `${category(1)}?$expand=Products&`,
        `${category(1)}/$links/Products?`,
        'GetTopProducts?',
      ]) {
        const { text } = await expecting(200, at(`GET ${path}$format=${format}`));
        expect(text).toContain(idOf(2, 2));
        expect(text).not.toMatch(new RegExp(`${idOf(2, 1)}|Laptop|ShippingAddress|Francisco|Descriptions`));
      }
    },
  );

  it('holds for counts', async () => {
    expect((await verbose(`${protocol}/Products?$inlinecount=allpages`)).__count).toBe('4');
    expect((await send(at(`GET ${category(1)}/$links/Products/$count`))).text).toBe('2');
  });

  it.each([
    [`GET ${LAPTOP}/$links/Category`, undefined, '404'],
    [`GET ${MUG}/$links/Descriptions`, undefined, '404'],
    [`GET GetTotalPrice?ID=guid'${idOf(2, 1)}'&taxRate=0`, undefined, '404'],
    [`POST Activate?ID=guid'${idOf(2, 1)}'`, undefined, '404'],
    ["GET Products?$filter=substringof('a',ShippingAddress/City)", undefined, '400 UnknownProperty'],
    ['GET Categories?$expand=Products/Descriptions', undefined, '400 UnknownProperty'],
    ['GET Products?$expand=Descriptions&$select=Name', undefined, '400 UnknownProperty'],
    [`POST ${category(2)}/$links/Products`, { uri: LAPTOP }, '400 InvalidReference'],
    [`MERGE ${category(2)}`, entry('', link('Products', LAPTOP)), '400 InvalidReference'],
    [`MERGE ${MUG}`, entry('<d:Rating>5</d:Rating>'), '403 WriteDenied'],
    [`MERGE ${MUG}`, { Price: '600' }, '403 OutsideOfSet'],
  ])('refuses %s with %j', async (line, body, expected) => {
    expect(await refusal(at(line), body, typeof body === 'string' ? AS_ATOM : {})).toMatch(
      new RegExp(`^${expected}`),
    );
  });

  it.each<[string, (name: string) => unknown]>([
    ['ShippingAddress', (name) => entry(`<d:${name}><d:City>a</d:City></d:${name}>`)],
    ['Descriptions', (name) => entry('', link(name, 'a') + link(name, 'b'))],
    ['Descriptions', (name) => entry('', link(name, '', '<feed/>'))],
    ['Descriptions', (name) => ({ [name]: [] })],
    ['Descriptions', (name) => ({ [name]: null })],
    ['Descriptions', (name) => ({ [name]: { results: [{ LanguageKey: 'EN' }] } })],
    ['Descriptions', (name) => ({ [name]: { __metadata: { uri: 'a' } } })],
  ])('answers a body with the hidden %s as one with an unknown name (%#)', async (hidden, bodyWith) => {
    const outcomeFor = async (name: string) => {
      const body = bodyWith(name);
      return (await refusal(at(`MERGE ${MUG}`), body, typeof body === 'string' ? AS_ATOM : {}))
        .replaceAll(name, '…')
        .replace(/ (Did you mean|Leave it out).*/, '');
    };
    expect(await outcomeFor(hidden)).toBe(await outcomeFor('Zzz'));
  });
});
