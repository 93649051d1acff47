import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PageEntry } from "./page-entry.ts";

interface Props {
  pages: readonly PageEntry[];
  base: string;
  path: string;
}

/** The menu's page for `path`: an exact match, or a parent of it. */
function currentOf({ pages, path }: Props): PageEntry | undefined {
  return pages
    .filter((page) => path === page.path || path.startsWith(`${page.path}/`))
    .sort((a, b) => b.path.length - a.path.length)[0];
}

/** On a phone a menu scrolls sideways. `scrollIntoView` would move the page as well. */
function useCurrentInView(path: string): RefObject<HTMLElement | null> {
  const menu = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    // It is called at once, and again when the phone is turned.
    const resizing = new ResizeObserver(() => {
      const link = menu.current?.querySelector("[aria-current]")?.getBoundingClientRect();
      if (link) menu.current?.scrollBy(link.left + link.width / 2 - innerWidth / 2, 0);
    });
    if (menu.current) resizing.observe(menu.current);
    return () => resizing.disconnect();
  }, [path]);
  return menu;
}

function Link(props: { href: string; isCurrent: boolean; children: string }): VNode {
  return (
    <a
      href={props.href.replace(/(.)\/$/, "$1")}
      aria-current={props.isCurrent ? "page" : undefined}
    >
      {props.children}
    </a>
  );
}

export function Tabs(props: Props): VNode {
  const { pages, base, path } = props;
  const current = currentOf(props);
  const bar = useCurrentInView(path);
  const firstManaged = pages.find(({ menu }) => menu !== "tabs");
  return (
    <nav ref={bar} class="tabs" aria-label="Event">
      {pages
        .filter(({ menu }) => menu === "tabs")
        .map((page) => (
          <Link key={page.path} href={base + page.path} isCurrent={page === current}>
            {page.title}
          </Link>
        ))}
      {firstManaged && (
        <Link href={base + firstManaged.path} isCurrent={path.startsWith("/manage")}>
          Manage
        </Link>
      )}
    </nav>
  );
}

export function SideMenu(props: Props): VNode {
  const { pages, base, path } = props;
  const current = currentOf(props);
  const bar = useCurrentInView(path);
  const headings = [...new Set(pages.map(({ menu }) => menu))];
  return (
    <nav ref={bar} class="side-menu" aria-label="Manage">
      {headings.map((heading) => (
        <div key={heading}>
          <p>{heading}</p>
          {pages
            .filter(({ menu }) => menu === heading)
            .map((page) => (
              <Link key={page.path} href={base + page.path} isCurrent={page === current}>
                {page.title}
              </Link>
            ))}
        </div>
      ))}
    </nav>
  );
}
