/** Something the user can put right. It is shown as its message alone, with no stack. */
export class Failure extends Error {}
