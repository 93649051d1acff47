/** Marks an `enum` to which a later version may add values. In a reply, no other can ever grow. */
export const EXTENSIBLE = { "x-extensible": true } as const;
