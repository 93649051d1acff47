import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, orNull, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, isPast } from "../../data/format.ts";
import { isSame } from "../../data/merge.ts";
import { useLoad } from "../../data/use-load.ts";
import { Card, Empty, Notice, PageHeader } from "../../ui/display.tsx";
import { TextArea, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { ManyChoices } from "../../ui/questions/many-choices.tsx";
import { toast } from "../../ui/toast.tsx";
import { loadMembership } from "../shared/own-status.ts";
import { ProjectCard } from "./project-card.tsx";
import { saveProject } from "./save-project.ts";

function Editor(props: { project: Schemas.Project; show(saved: Schemas.Project): void }): VNode {
  const { project, show } = props;
  const { at, event, setEvent } = useEvent();
  const [tracks, setTracks] = useState(project.tracks);

  async function save({ text }: Typed): Promise<void> {
    const latest = await api.getEvent(at);
    if (!isSame(latest.prizeTracks, event.prizeTracks)) {
      setEvent(latest);
      if (!isSame(tracks, project.tracks)) {
        setTracks(tracks.filter((track) => latest.prizeTracks.includes(track)));
        throw new Error("The organisers have changed the prize tracks. Look them over, then save.");
      }
    }
    const links = { url: text("url"), videoUrl: text("videoUrl") };
    const saved = await saveProject({
      seen: project,
      typed: { title: text("title"), description: text("description"), ...links, tracks },
      read: () => api.getOwnProject(at),
      write: (body) => api.updateOwnProject({ ...at, body }),
    });
    show(saved);
    toast("Your project is saved.");
  }
  return (
    <Card>
      {project.tableNumber !== null && <Notice>You are at table {project.tableNumber}.</Notice>}
      <Form submit="Save project" onSubmit={save}>
        <TextField
          name="title"
          label="Title"
          help="A project with a title is entered for judging."
          value={project.title}
        />
        <TextArea name="description" label="What it does" rows={8} value={project.description} />
        <div class="questions">
          <TextField name="url" label="Link to the code or demo" type="url" value={project.url} />
          <TextField name="videoUrl" label="Link to a video" type="url" value={project.videoUrl} />
        </div>
        {event.prizeTracks.length > 0 && (
          <ManyChoices
            question={{ label: "Prize tracks", choices: event.prizeTracks }}
            name="tracks"
            label="Prize tracks"
            value={tracks}
            onChange={(chosen) => setTracks(chosen ?? [])}
          />
        )}
      </Form>
    </Card>
  );
}

export default function Project(): VNode {
  const { at, event, pathTo } = useEvent();
  const hasEnded = isPast(event.endsAt);
  const entry = useLoad(async () => {
    const [{ team, ownId }, project] = await Promise.all([
      loadMembership(at),
      orNull(api.getOwnProject(at), "event_not_started", "not_in_team", "not_taking_part"),
    ]);
    return { team, ownId, project };
  }, []);

  return (
    <div class="readable stack">
      <PageHeader title="Your project">
        {hasEnded
          ? "The event is over, so it can no longer be changed."
          : `Your team's leader can change it until ${
              event.endsAt ? formatInstant(event.endsAt, event.timeZone) : "the event ends"
            }.`}
      </PageHeader>
      <Loaded of={entry}>
        {({ team, ownId, project }) => {
          if (project && team?.leaderId === ownId && !hasEnded) {
            const show = (saved: Schemas.Project): void =>
              entry.set({ team, ownId, project: saved });
            return <Editor key={project.version} project={project} show={show} />;
          }
          if (project) return <ProjectCard project={project} />;
          if (!isPast(event.startsAt)) return <Empty title="Projects open when the event starts" />;
          return (
            <Empty title={team ? "Your team is not in the contest" : "A project needs a team"}>
              {team
                ? `It takes ${event.minTeamSize} to ${event.maxTeamSize} members who are attending. `
                : event.minTeamSize === 1 && "A team of one will do. "}
              <a href={pathTo("/team")}>Go to your team</a>
            </Empty>
          );
        }}
      </Loaded>
    </div>
  );
}
