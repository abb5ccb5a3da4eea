import { mug } from './mug.js';
import { van } from './van.js';

export const PRODUCTS = { mug, van };
export type ProductName = keyof typeof PRODUCTS;
