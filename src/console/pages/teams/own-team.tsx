import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, Card } from "../../ui/display.tsx";
import { Checkbox, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { saveChanges } from "../../ui/save-changes.ts";
import { toast } from "../../ui/toast.tsx";

interface Props {
  team: Schemas.Team;
  /** The visitor's registration. */
  ownId: string | undefined;
  reload(): Promise<void>;
}

/** A click handler that asks first, then makes the change and shows its outcome. */
function asking(
  { reload }: Props,
  [title, detail, action]: readonly [string, string, string],
  change: () => Promise<unknown>,
): () => Promise<void> {
  return async () => {
    if (!(await confirm({ title, detail, action }))) return;
    // A refusal often means that the team has changed, so it is read again either way.
    await change().finally(reload);
  };
}

function Member({ member, ...props }: Props & { member: Schemas.Team["members"][number] }): VNode {
  const { at } = useEvent();
  const { team, ownId } = props;
  const { id } = member;
  const name = member.name || "A member with no name yet";
  const promote = asking(
    props,
    [`Make ${name} the leader?`, "Only they can hand it back.", "Make leader"],
    () => api.updateOwnTeam({ ...at, body: { leaderId: id } }),
  );
  const leads = team.leaderId === ownId;
  const takeLead = asking(
    props,
    ["Take over the lead?", `${name} is not coming.`, "Take over"],
    () => api.updateOwnTeam({ ...at, body: { leaderId: ownId } }),
  );
  const remove = asking(
    props,
    [`Remove ${name}?`, "They can join again with the code, unless you replace it.", "Remove"],
    () => api.removeOwnTeamMember({ ...at, registration: id }),
  );
  return (
    <li class="heading">
      <span>
        {name} {id === ownId && <span class="muted">(you) </span>}
        {id === team.leaderId && <Badge tone="accent">Leader</Badge>}{" "}
        {member.absent && <Badge tone="warning">Not coming</Badge>}
      </span>
      {id !== ownId && (leads || member.absent) && (
        <div class="row">
          {leads && !member.absent && (
            <Button small label={`Make leader: ${name}`} onClick={promote}>
              Make leader
            </Button>
          )}
          {id === team.leaderId && (
            <Button small onClick={takeLead}>
              Take over the lead
            </Button>
          )}
          <Button small label={`Remove ${name}`} onClick={remove}>
            Remove
          </Button>
        </div>
      )}
    </li>
  );
}

function Invite(props: Props): VNode {
  const { at } = useEvent();
  const { code = "", leaderId } = props.team;
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(code);
    toast("The code is copied.");
  }
  const renew = asking(props, ["Replace the code?", "The old one stops working.", "Replace"], () =>
    api.renewOwnTeamCode(at),
  );
  return (
    <Card title="Invite people">
      <p class="muted">Anyone with this code can join while there is room.</p>
      <div class="row">
        <code class="team-code">{code}</code>
        <Button onClick={copy}>Copy</Button>
        {leaderId === props.ownId && <Button onClick={renew}>New code</Button>}
      </div>
    </Card>
  );
}

function Settings(props: Props): VNode {
  const { at } = useEvent();
  const { team, reload } = props;
  const [seen, setSeen] = useState(team);
  async function save({ text, checked }: Typed): Promise<void> {
    const saved = await saveChanges({
      seen,
      fieldsOf: ({ name, open }) => ({ name, open }),
      typed: { name: text("name"), open: checked("open") },
      read: () => api.getOwnTeam(at),
      write: (changes, { version }) => api.updateOwnTeam({ ...at, body: { ...changes, version } }),
      labelOf: (key) => (key === "name" ? "Team name" : "Let anyone find and join it"),
    });
    setSeen(saved);
    await reload();
    toast("The team is saved.");
  }
  const loss = `Its ${counted(team.members.length, "member")} will have no team, and its project goes too.`;
  const disband = asking(props, ["Disband the team?", loss, "Disband"], () =>
    api.disbandOwnTeam(at),
  );
  return (
    <Card title="Team settings">
      <Form
        key={seen.version}
        submit="Save"
        onSubmit={save}
        actions={<Button onClick={disband}>Disband team</Button>}
      >
        <TextField name="name" label="Team name" value={seen.name} autoComplete="off" />
        <Checkbox name="open" label="Let anyone find and join it" value={seen.open} />
      </Form>
    </Card>
  );
}

export function OwnTeam(props: Props): VNode {
  const { at, event } = useEvent();
  const { team, ownId } = props;
  const size = team.members.length;
  const outcome =
    size === 1 ? "You are its last member, so it will be deleted." : "It goes on without you.";
  const leave = asking(props, ["Leave the team?", outcome, "Leave"], () => api.leaveTeam(at));
  return (
    <>
      <Card
        title={team.name}
        actions={
          <Button small onClick={leave}>
            Leave team
          </Button>
        }
      >
        <p class="muted">
          {size} of {counted(event.maxTeamSize, "place")} taken.
          {size < event.minTeamSize && ` It needs ${event.minTeamSize} members to enter a project.`}
        </p>
        <ul class="lines">
          {team.members.map((member) => (
            <Member key={member.id} member={member} {...props} />
          ))}
        </ul>
      </Card>
      <Invite {...props} />
      {team.leaderId === ownId && <Settings key={team.id} {...props} />}
    </>
  );
}
