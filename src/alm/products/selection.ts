import { isLifeStress, type Stress } from '../../core/stress.js';

const selections = /* @__PURE__ */ new WeakMap<object, Map<string, Uint8Array>>();

export function selectsPoints(stress: Stress): boolean {
  return Boolean((stress.modelPoints || stress.points) && isLifeStress(stress));
}

/** 1 for each point of a list that a life stress touches, or undefined when it names none and so touches all. */
export function selectionOf(stress: Stress, list: string, size: number): Uint8Array | undefined {
  if (!selectsPoints(stress)) return undefined;
  const { modelPoints, points = [{ list: 'modelPoints', indices: modelPoints }] } = stress;
  const byList = selections.get(modelPoints ?? points) ?? new Map<string, Uint8Array>();
  selections.set(modelPoints ?? points, byList);
  let touched = byList.get(list);
  if (touched?.length === size) return touched;
  touched = new Uint8Array(size);
  for (const { indices } of points.filter((selection) => selection.list === list)) {
    if (!indices) touched.fill(1);
    for (const index of indices ?? []) touched[index] = 1;
  }
  byList.set(list, touched);
  return touched;
}
