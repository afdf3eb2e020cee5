// Four decorators are named as types of the model. The lib's index has both meanings, the package only the decorator.
import type * as model from '../model/model.js';
import * as decorators from './index.js';

export const { ComplexType, EntityType, Property, StreamProperty } = decorators;
export type ComplexType = model.ComplexType;
export type EntityType = model.EntityType;
export type Property = model.Property;
export type StreamProperty = model.StreamProperty;
