import { EnableQuery, EntitySetController, ODataController } from 'nestjs-versioned-odata';
import {
  Category,
  CompanyInfo,
  DecimalSample,
  MediaItem,
  ProductDescription,
  ReadOnlyItem,
} from '../entities/index.js';

export const WRITABLE = { operations: ['create', 'update', 'delete'] } as const;

@ODataController('Categories')
class CategoriesController extends EntitySetController(Category, WRITABLE) {}

@ODataController('ProductDescriptions')
class ProductDescriptionsController extends EntitySetController(ProductDescription, {
  ...WRITABLE,
  decorators: { read: [EnableQuery({ searchProperties: ['Description', 'LongText'] })] },
}) {}

@ODataController('MediaItems')
class MediaItemsController extends EntitySetController(MediaItem, WRITABLE) {
  protected override beforeCreate(item: MediaItem): void {
    this.beforeUpdate(item);
  }

  /** The bytes are there only when the request has sent them. */
  protected override beforeUpdate(item: MediaItem): void {
    if (item.Content) item.Size = item.Content.length;
  }
}

@ODataController('ReadOnlyItems')
class ReadOnlyItemsController extends EntitySetController(ReadOnlyItem) {}

@ODataController('DecimalSamples')
class DecimalSamplesController extends EntitySetController(DecimalSample, WRITABLE) {}

@ODataController('Company')
class CompanyController extends EntitySetController(CompanyInfo, { operations: ['update'] }) {}

export const SET_CONTROLLERS = [
  CategoriesController,
  ProductDescriptionsController,
  MediaItemsController,
  ReadOnlyItemsController,
  DecimalSamplesController,
  CompanyController,
];
