import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { Badge, TypedLink } from "../../ui/display.tsx";
import { LinkedText } from "../../ui/linked-text.tsx";

const LONGEST_SHOWN_WHOLE = 280;

export function PersonLink({ username }: { username: string }): VNode {
  return <a href={`/people/${encodeURIComponent(username)}`}>@{username}</a>;
}

export function Makers({
  of,
}: {
  of: Pick<Schemas.ProjectSummary, "teamName" | "members">;
}): VNode {
  return (
    <p class="row muted">
      {of.teamName && <span>{of.teamName}</span>}
      {of.members.map((username) => (
        <PersonLink key={username} username={username} />
      ))}
    </p>
  );
}

export function ProjectCard({ project }: { project: Schemas.Project }): VNode {
  const { title, description, url, videoUrl, tracks, tableNumber } = project;
  return (
    <article class="card stack">
      <div>
        <h2>{title || "No title yet"}</h2>
        <Makers of={project} />
      </div>
      {description.length > LONGEST_SHOWN_WHOLE ? (
        <details>
          <summary>What it does</summary>
          <LinkedText text={description} />
        </details>
      ) : (
        description && <LinkedText text={description} />
      )}
      <div class="row">
        {url && <TypedLink to={url}>Code or demo</TypedLink>}
        {videoUrl && <TypedLink to={videoUrl}>Video</TypedLink>}
        {tableNumber !== null && <Badge>Table {tableNumber}</Badge>}
        {tracks.map((track) => (
          <Badge key={track} tone="accent">
            {track}
          </Badge>
        ))}
      </div>
    </article>
  );
}
