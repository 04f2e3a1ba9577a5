/*
 * Most steps have nothing to report, and the others one or two things. Their lists share one empty array and
 * grow by copying: `push` would reserve room for seventeen, and a new array in an old object costs V8 a note.
 */

/** Made from a list of objects, so that V8 sees one kind of array in the loops over these lists. */
export const NONE: readonly never[] = [{}].slice(1) as never[];

export function plus<Item>(list: readonly Item[], item: Item): readonly Item[] {
  return list.length === 0 ? [item] : [...list, item];
}
