import { useEffect } from "preact/hooks";
import { useLocation } from "preact-iso";

export function Redirect({ to }: { to: string }): null {
  const { route } = useLocation();
  useEffect(() => route(to, true), [route, to]);
  return null;
}

export function signInPath(): string {
  const { pathname, search } = location;
  return /^\/(sign-|forgot|links)/.test(pathname)
    ? "/sign-in"
    : `/sign-in?next=${encodeURIComponent(pathname + search)}`;
}
