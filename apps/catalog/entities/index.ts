import { Category } from './category.entity.js';
import { CompanyInfo } from './company-info.entity.js';
import { DecimalSample } from './decimal-sample.entity.js';
import { MediaItem } from './media-item.entity.js';
import { ProductChange } from './product-change.entity.js';
import { ProductDescription } from './product-description.entity.js';
import { Product, SpecialProduct } from './product.entity.js';
import { ReadOnlyItem } from './read-only-item.entity.js';

export { ProductStatus } from './product-values.js';
export {
  Category,
  CompanyInfo,
  DecimalSample,
  MediaItem,
  Product,
  ProductChange,
  ProductDescription,
  ReadOnlyItem,
  SpecialProduct,
};

export const ENTITIES = [
  Category,
  CompanyInfo,
  DecimalSample,
  MediaItem,
  Product,
  ProductChange,
  ProductDescription,
  ReadOnlyItem,
  SpecialProduct,
];
