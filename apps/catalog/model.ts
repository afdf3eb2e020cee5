import type { ModelBuilder } from 'nestjs-versioned-odata';
import {
  Category,
  CompanyInfo,
  DecimalSample,
  MediaItem,
  Product,
  ProductDescription,
  ProductStatus,
  ReadOnlyItem,
} from './entities/index.js';

export function model(builder: ModelBuilder): void {
  builder.namespace = 'Catalog';
  builder.isDefaultNamespace = true;
  builder.schemaVersion = '1.0';
  builder.enumType('ProductStatus', ProductStatus, { flags: true });
  builder.typeDefinition('DurationValue', { type: 'Edm.Duration' });

  builder.entitySet('Products', Product);
  builder.entitySet('Categories', Category);
  builder.entitySet('ProductDescriptions', ProductDescription);
  builder.entitySet('MediaItems', MediaItem);
  builder.entitySet('ReadOnlyItems', ReadOnlyItem);
  builder.entitySet('DecimalSamples', DecimalSample);
  builder.singleton('Company', CompanyInfo);
}
