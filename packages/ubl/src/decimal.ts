import { Decimal } from 'decimal.js';

/** The most characters in a number. */
export const LONGEST_NUMBER = 40;

/** Decimal arithmetic with room for the product of any two numbers that are read. */
export const Exact = Decimal.clone({ precision: 2 * LONGEST_NUMBER });
export type Exact = Decimal;
