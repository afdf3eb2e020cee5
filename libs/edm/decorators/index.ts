export {
  DynamicProperties,
  Key,
  MediaStream,
  Navigation,
  Property,
  StreamProperty,
} from './field.decorators.js';
export { Count, Expand, Filter, OrderBy, Page, Select } from './setting.decorators.js';
export { ComplexType, EntityType, StoredAs } from './type.decorators.js';
