import type { VNode } from "preact";
import type { PageEntry } from "./page-entry.ts";

interface Props {
  pages: readonly PageEntry[];
  base: string;
  path: string;
}

/** The listed page that `path` is, or lies under. */
function currentOf({ pages, path }: Props): PageEntry | undefined {
  return pages
    .filter((page) => path === page.path || path.startsWith(`${page.path}/`))
    .sort((a, b) => b.path.length - a.path.length)[0];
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
  const firstManaged = pages.find(({ menu }) => menu !== "tabs");
  return (
    <nav class="tabs" aria-label="Event">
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
  const { pages, base } = props;
  const current = currentOf(props);
  const headings = [...new Set(pages.map(({ menu }) => menu))];
  return (
    <nav class="side-menu" aria-label="Manage">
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
