// The pages' own autosave, on two devices, against the Worker. Each keystroke adds a word that is
// never used again, and nobody deletes one except by choosing the other text in a conflict.
import fc from "fast-check";
import { expect } from "vitest";
import { Autosave } from "../../src/console/pages/applying/autosave.ts";
import { EditStore } from "../../src/console/pages/applying/edits.ts";
import { createClient } from "../../src/sdk/index.ts";
import { eventWithForm, statusOf } from "../support/applying.ts";
import { person } from "../support/fixtures.ts";
import { fetchWorker, ORIGIN } from "../support/http.ts";
import { property } from "./properties.ts";

const KEYS = ["essay", "story"];

const wordsIn = (text) => text?.match(/\S+/g) ?? [];

function deviceOf(who, event) {
  const kept = new Map();
  const storage = {
    read: (name) => kept.get(name) ?? null,
    write: (name, text) => kept.set(name, text),
  };
  const device = { network: "online", late: [], tab: undefined };
  async function fetch(url, init) {
    const isWrite = init.method !== "GET";
    if (device.network === "offline") throw new TypeError("Offline");
    if (isWrite && device.network === "delayed") {
      device.late.push(() => fetchWorker(url, init));
      throw new TypeError("No reply");
    }
    const response = await fetchWorker(url, init);
    if (isWrite && device.network === "deaf") throw new TypeError("No reply");
    return response;
  }
  const api = createClient({ baseUrl: ORIGIN, token: who.token, fetch });
  const at = { event: event.slug };
  const read = async () => (await api.getOwnStatus(at)).registration ?? undefined;
  device.open = async () => {
    device.tab = new Autosave({
      form: "custom",
      keys: KEYS,
      saved: await read(),
      profile: {},
      store: new EditStore(storage, "draft"),
      read,
      save: (body) => api.saveOwnRegistration({ ...at, body }),
      submit: (body) => api.submitOwnRegistration({ ...at, body }),
      notify() {},
    });
  };
  return device;
}

const which = fc.nat(1);
const step = (weight, name, ...rest) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(name), which, ...rest),
});
const anyStep = fc.oneof(
  step(6, "type", fc.constantFrom(...KEYS, KEYS[0]), fc.boolean()),
  step(4, "save"),
  step(2, "typeWhileSaving", fc.constantFrom(...KEYS)),
  step(2, "returnToTab"),
  step(2, "reload"),
  step(3, "network", fc.constantFrom("online", "online", "offline", "deaf", "delayed")),
  step(1, "lateRequestsArrive"),
  step(2, "choose", fc.constantFrom("mine", "theirs", "both")),
);

async function play(event, steps, submitter) {
  const who = await person();
  const devices = [deviceOf(who, event), deviceOf(who, event)];
  for (const device of devices) await device.open();
  const stored = async () => (await statusOf(who, event)).registration?.answers ?? {};
  const [typed, acknowledged, givenUp] = [new Set(), new Set(), new Set()];

  function type({ tab }, key, atFront) {
    const word = `${key}-${typed.size}.`;
    typed.add(word);
    const text = tab.answers[key] ?? "";
    tab.change({ [key]: atFront ? `${word} ${text}` : `${text} ${word} ` });
  }
  function choose({ tab }, side) {
    const { conflicts } = tab;
    const chosen = conflicts.map(({ key, mine, theirs }) => {
      const text = { mine, theirs, both: `${theirs ?? ""}\n\n${mine}` }[side];
      for (const word of [...wordsIn(mine), ...wordsIn(theirs)]) {
        if (!wordsIn(text).includes(word)) givenUp.add(word);
      }
      return [key, text];
    });
    tab.choose(conflicts, Object.fromEntries(chosen));
  }
  const acts = {
    type,
    choose,
    save: ({ tab }) => tab.flush(),
    async typeWhileSaving(device, key) {
      const saving = device.tab.flush();
      await Promise.resolve();
      type(device, key, false);
      await saving;
    },
    returnToTab: ({ tab }) => tab.refresh(),
    reload: (device) => device.network === "offline" || device.open(),
    network: (device, network) => Object.assign(device, { network }),
    lateRequestsArrive: ({ late }) => Promise.all(late.splice(0).map((arrive) => arrive())),
  };
  async function expectKept(words) {
    const held = Object.values(await stored()).flatMap(wordsIn);
    expect([...words].filter((word) => !held.includes(word) && !givenUp.has(word))).toEqual([]);
    for (const word of held) acknowledged.add(word);
  }

  for (const [name, device, ...rest] of steps) {
    await acts[name](devices[device], ...rest);
    await expectKept(acknowledged);
  }

  // Back online, and keeping both texts of each conflict, they lose not even what was never saved.
  for (const device of devices) {
    device.network = "online";
    await device.tab.refresh();
    choose(device, "both");
    await device.tab.flush();
    expect(device.tab.unsaved).toEqual([]);
  }
  await expectKept(typed);

  const { tab } = devices[submitter];
  for (let isIn = false, tries = 0; !isIn; tries += 1) {
    expect(tries).toBeLessThan(2);
    const onScreen = tab.answers;
    isIn = await tab.submit(tab.arrivals);
    const answers = await stored();
    if (isIn) for (const key of KEYS) expect(wordsIn(answers[key])).toEqual(wordsIn(onScreen[key]));
  }
  await expectKept(typed);
}

property(
  "two devices lose no text that was not given up",
  [fc.array(anyStep, { minLength: 12, maxLength: 30, size: "max" }), which],
  play,
  {
    runs: 20,
    setUp: () => eventWithForm({ questions: KEYS.map((key) => ({ key, type: "longText" })) }),
  },
);
