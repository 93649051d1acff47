/** Bodies that one caller sends, each a hint of its own. */
export const posting = (as, ...bodies) => bodies.map((body) => ({ as, body }));

export const each = (names, hint) => Object.fromEntries(names.map((name) => [name, hint]));
