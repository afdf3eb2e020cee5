import type { EntityManager } from 'typeorm';
import {
  Category,
  CompanyInfo,
  DecimalSample,
  ENTITIES,
  MediaItem,
  Product,
  ProductDescription,
  ReadOnlyItem,
  SpecialProduct,
} from '../entities/index.js';
import { idOf } from './ids.js';
import { CATEGORIES, DESCRIPTIONS, PRODUCTS } from './products.js';

const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>';

function mediaItem(row: number, Name: string, ContentType: string, Content: Buffer): Partial<MediaItem> {
  return { ID: idOf(3, row), Name, ContentType, Content, Size: Content.length };
}

/** Puts the seed rows in place of all others. */
export async function seed(manager: EntityManager): Promise<void> {
  for (const entity of ENTITIES) await manager.clear(entity);

  // `insert` writes generated values back into what it is given.
  const insert = (entity: new () => object, ...rows: readonly object[]): Promise<unknown> =>
    manager.insert(
      entity,
      rows.map((row) => ({ ...row })),
    );

  await insert(Category, ...CATEGORIES);
  for (const row of PRODUCTS) await insert(row.SpecialProperty ? SpecialProduct : Product, row);
  await insert(ProductDescription, ...DESCRIPTIONS);
  await insert(
    MediaItem,
    mediaItem(1, 'Shop front', 'image/png', Buffer.from('89504e470d0a1a0a', 'hex')),
    mediaItem(2, 'Price list', 'application/pdf', Buffer.from('%PDF-1.7\n')),
  );
  await insert(ReadOnlyItem, { ID: idOf(4, 1), Name: 'Terms of sale' }, { ID: idOf(4, 2), Name: 'Returns' });
  await insert(DecimalSample, { ID: idOf(5, 1), Name: 'Deposit', Amount: '123.45' });
  await insert(CompanyInfo, {
    ID: idOf(6, 1),
    Name: 'Example Goods Ltd',
    CEO: 'The founder',
    Founded: 2011,
    HeadQuarter: 'Seattle, WA',
    Website: 'https://example.com',
    Logo: Buffer.from(LOGO),
  });
}
