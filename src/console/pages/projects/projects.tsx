import type { VNode } from "preact";
import { api, isRefusal } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { usePaged } from "../../data/use-load.ts";
import { Empty, PageHeader } from "../../ui/display.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { ProjectCard } from "./project-card.tsx";
import { TrackChoice, useTrack } from "./track-choice.tsx";

export default function Projects(): VNode {
  const { at } = useEvent();
  const track = useTrack();
  const projects = usePaged(
    (cursor) => api.listProjects({ ...at, query: { track, cursor } }),
    [track],
  );
  return (
    <>
      <PageHeader title="Projects" actions={<TrackChoice all="All tracks" />} />
      {isRefusal(projects.error, "event_not_ended") ? (
        <Empty title="Projects are shown once the event is over" />
      ) : (
        <Loaded of={projects}>
          {({ items }) =>
            items.length === 0 ? (
              <Empty title={track ? "No projects in this track" : "No projects yet"} />
            ) : (
              <div class="columns">
                {items.map((project) => (
                  <ProjectCard key={project.id} project={project} />
                ))}
              </div>
            )
          }
        </Loaded>
      )}
      <ShowMore of={projects} />
    </>
  );
}
