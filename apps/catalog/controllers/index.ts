import { ImportsController } from './imports.controller.js';
import { ProductsController } from './products.controller.js';
import { SET_CONTROLLERS } from './sets.controller.js';

export const CONTROLLERS = [ProductsController, ImportsController, ...SET_CONTROLLERS];
