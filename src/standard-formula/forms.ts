// Most inputs come in several forms: a charge, or what it is worked out from. The form is told from the value's keys
// before its fields are checked, so that an error speaks of the form that was meant.

import * as z from 'zod/mini';
import { fields, finite, leaf, list, numberIn, type Schema } from '../core/checks.js';
import { isRecord } from '../core/guards.js';
import type { Loss } from './tree.js';

function form<T>(description: string, test: (value: unknown) => boolean, schema: Schema<T>): Schema<T> {
  return z.pipe(leaf(test, { text: description }), schema);
}

/** An object that is recognised by any of some keys: by default, by any of its own. */
export function objectForm<Shape extends z.core.$ZodLooseShape>(shape: Shape, keys = Object.keys(shape)) {
  const test = (value: unknown): boolean => isRecord(value) && keys.some((key) => key in value);
  return form(`{ ${keys.join(', ')} }`, test, fields(shape));
}

/** Any other object, so that a misspelt key is named. It comes after the forms with keys of their own. */
export function detailForm<Shape extends z.core.$ZodLooseShape>(shape: Shape, otherKeys: readonly string[] = []) {
  const taken = ['gross', 'net', ...otherKeys];
  const test = (value: unknown): boolean => isRecord(value) && !taken.some((key) => key in value);
  return form(`{ ${Object.keys(shape).join(', ')} }`, test, fields(shape));
}

export function listForm<T>(description: string, item: Schema<T>): Schema<T[]> {
  return form(`a list of ${description}`, Array.isArray, list(item, 0));
}

export function anyOf<Forms extends Schema[]>(...forms: Forms): Schema<z.output<Forms[number]>> {
  return z.union(forms) as Schema<z.output<Forms[number]>>;
}

export function amount(): Schema<number> {
  return numberIn(0, Infinity);
}

/** A capital charge, which is never negative, or one of the other forms. */
export function chargeOr<Forms extends Schema[]>(...forms: Forms): Schema<Loss | z.output<Forms[number]>> {
  return anyOf(amount(), objectForm({ gross: amount(), net: amount() }), ...forms);
}

/** The loss in one scenario, which is negative for a gain, or one of the other forms. */
export function lossOr<Forms extends Schema[]>(...forms: Forms): Schema<Loss | z.output<Forms[number]>> {
  return anyOf(finite(), objectForm({ gross: finite(), net: finite() }), ...forms);
}
