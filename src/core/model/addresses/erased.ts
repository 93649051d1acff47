/** An erased registration's address is here. `.invalid` is reserved, so nobody can own one. */
export const ERASED_DOMAIN = "@erased.invalid";

export const isErasedAddress = (email: string): boolean => email.endsWith(ERASED_DOMAIN);
