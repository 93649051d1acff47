import { expect, it } from "vitest";
import { createClient } from "../../src/sdk/index.ts";
import { finish, press, sees } from "./support/acting.ts";
import {
  ADMIN,
  BASE_URL,
  expectAccessible,
  forgetSession,
  MARKUP,
  PHONE,
  useBrowser,
  VOLUNTEER,
} from "./support/browser.ts";
import { staffedEvent } from "./support/event-day.ts";

const open = useBrowser();

async function openScanner(base, email = VOLUNTEER) {
  const page = await open(`${base}/scanner`, { email, viewport: PHONE });
  await sees(page, "saved for offline use");
  return page;
}

/** As a hand-held reader does: it types wherever the focus is, and presses Enter. */
async function read(page, text) {
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

const verdict = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();

const kept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

/** Chromium's offline mode can let a request through during a reload, so `fetch` is cut as well. */
async function disconnect(page) {
  function cutFetch() {
    const send = window.fetch;
    window.fetch = (...request) =>
      sessionStorage.isCut ? Promise.reject(new TypeError("Failed to fetch")) : send(...request);
  }
  await page.addInitScript(cutFetch);
  await page.evaluate(cutFetch);
  await page.evaluate(() => sessionStorage.setItem("isCut", "yes"));
  await page.context().setOffline(true);
  return async () => {
    await page.evaluate(() => sessionStorage.removeItem("isCut"));
    await page.context().setOffline(false);
  };
}

const databases = (page) => page.evaluate(() => indexedDB.databases());

it("checks people in by reader and by name, and scans them at a checkpoint", async () => {
  const { api, at, base, expected } = await staffedEvent();
  const minor = await expected(MARKUP, "Young", { age: 16, shirtSize: "M" });
  await expected("Zoë", "Example");
  await api.updateCheckInNotes({ ...minor.theirs, body: { add: [`Owes a form ${MARKUP}`] } });
  await api.createCheckpoint({ ...at, body: { name: "Lunch" } });
  const page = await openScanner(base);

  await read(page, minor.ticket);
  await verdict(page, "Checked in");
  for (const text of [
    `${MARKUP} Young`,
    `Owes a form ${MARKUP}`,
    "has not consented",
    "Shirt size",
  ]) {
    await sees(page, text);
  }
  await expectAccessible(page);
  await read(page, minor.ticket);
  await verdict(page, "Already checked in");

  await page.getByLabel("Scanning at").selectOption("Lunch");
  await page.keyboard.type("zoe ex");
  await page.getByRole("button", { name: /Zoë Example/ }).waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  await verdict(page, "Do not admit");
  await press(page, "Check them in");
  await verdict(page, "Checked in");
  await press(page, "Link a wristband");
  await sees(page, "Scan the wristband");
  await read(page, "band-7");
  await sees(page, "Linked codes");
  await read(page, "band-7");
  await verdict(page, "OK for Lunch");
  await read(page, "band-7");
  await press(page, "Allow once more");
  await verdict(page, "OK for Lunch");
  expect((await api.listScans({ ...at, query: { door: "false" } })).items).toHaveLength(2);
});

it("reads a ticket held to the camera, once", async () => {
  const { api, at, base, expected } = await staffedEvent();
  const { theirs } = await expected("Ada", "Sample");
  const png = [...new Uint8Array(await (await api.getTicketPng(theirs)).arrayBuffer())];
  const page = await openScanner(base);
  await page.evaluate(async (bytes) => {
    const ticket = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const canvas = Object.assign(document.createElement("canvas"), { width: 640, height: 480 });
    setInterval(() => canvas.getContext("2d").drawImage(ticket, 100, 20, 440, 440), 100);
    window.camera = canvas.captureStream();
    navigator.mediaDevices.getUserMedia = async () => window.camera;
    // With no built-in detector, the page reads each frame back from a canvas.
    delete window.BarcodeDetector;
    window.framesRead = 0;
    const { getImageData } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.getImageData = function (...area) {
      window.framesRead++;
      return getImageData.apply(this, area);
    };
  }, png);

  await press(page, "Use camera");
  await verdict(page, "Checked in");
  const framesSoFar = await page.evaluate(() => window.framesRead);
  await page.waitForFunction((before) => window.framesRead >= before + 5, framesSoFar);
  await press(page, "Stop camera");
  await page.waitForFunction(() => !window.camera.active);
  expect((await api.listScans(at)).items).toHaveLength(1);
});

it("scans with no network, across a reload, and uploads when it returns", async () => {
  const { api, at, base, expected } = await staffedEvent();
  const [ada, gone] = [await expected("Ada", "Sample"), await expected(MARKUP, "Gone")];
  const doomed = await api.createCheckpoint({ ...at, body: { name: "Snack" } });
  const page = await openScanner(base);
  await kept(page);
  const reconnect = await disconnect(page);
  const [worker] = page.context().serviceWorkers();
  expect(
    await worker.evaluate(() =>
      fetch("/").then(
        () => "reached",
        () => "cut off",
      ),
    ),
  ).toBe("cut off");

  await read(page, ada.ticket);
  await verdict(page, "Checked in");
  await page.reload();
  await sees(page, "1 scan waiting");
  await read(page, ada.ticket);
  await verdict(page, "Already checked in");
  await read(page, ada.ticket.replace(/\.[\w-]{4}/, ".fake"));
  await verdict(page, "Do not admit");
  await sees(page, "This ticket is not among those with a place on this device's roster.");
  await read(page, gone.ticket);
  await sees(page, "2 scans waiting");
  await page.getByLabel("Scanning at").selectOption("Snack");
  await read(page, ada.ticket);
  await sees(page, "3 scans waiting");
  expect((await api.listScans(at)).items).toEqual([]);

  await api.withdrawRegistration(gone.theirs);
  await api.deleteCheckpoint({ ...at, checkpoint: doomed.id });
  await reconnect();
  await sees(page, "1 uploaded scan flagged");
  await sees(page, "1 scan cannot be uploaded");
  const { items } = await api.listScans(at);
  expect(Object.fromEntries(items.map((scan) => [scan.registrationId, scan.flag]))).toEqual({
    [ada.id]: null,
    [gone.id]: "withdrawn",
  });
  const cached = await page.evaluate(async () => {
    const cache = await caches.open((await caches.keys())[0]);
    return (await cache.keys()).map(({ url }) => new URL(url).pathname);
  });
  expect(cached.filter((path) => !path.startsWith("/assets/")).sort()).toEqual(["/", "/icon.svg"]);

  const staff = await open(`${base}/manage/flagged-scans`, { email: ADMIN });
  await sees(staff, "They withdrew.");
  await expectAccessible(staff);
  await press(staff, `Admit ${MARKUP} Gone`);
  await finish(staff, "Admit");
  await sees(staff, "Checked in");
});

it("warns of waiting scans at sign-out, and then leaves nothing on the device", async () => {
  const { base, expected } = await staffedEvent();
  const { ticket } = await expected("Ada", "Sample");
  const page = await openScanner(base);
  await page.context().route(/\/(check-ins|scans)$/, (route) => route.abort());
  await read(page, ticket);
  await sees(page, "1 scan waiting");

  await press(page, "Sign out");
  await sees(page, "1 scan not uploaded");
  await finish(page, "Cancel");
  await page.getByRole("link", { name: "Account", exact: true }).click();
  await press(page, "Erase my account");
  await sees(page, "1 scan not uploaded");
  await finish(page, "Cancel");
  expect(await databases(page)).toHaveLength(1);

  forgetSession(VOLUNTEER);
  await press(page, "Sign out");
  await press(page, "Sign out anyway");
  await page.getByRole("link", { name: "Sign in" }).first().waitFor();
  expect(await databases(page)).toEqual([]);
});

it("opens on a network that hangs, and finishes a sign-out when the network is back", async () => {
  const { base } = await staffedEvent();
  const page = await openScanner(base);
  const context = page.context();
  await kept(page);
  await context.route("**/api/**", () => {});
  await page.reload();
  await sees(page, "Ready to scan");

  const [{ value: token }] = await context.cookies();
  const session = createClient({ baseUrl: BASE_URL, token });
  const reconnect = await disconnect(page);
  await context.unroute("**/api/**");
  forgetSession(VOLUNTEER);
  await press(page, "Sign out");
  await sees(page, "This device is cleared");
  expect(await databases(page)).toEqual([]);
  expect((await session.getMe()).email).toBe(VOLUNTEER);

  await reconnect();
  await page.getByRole("link", { name: "Sign in" }).first().waitFor();
  await expect(session.getMe()).rejects.toMatchObject({ status: 401 });
  expect(await context.cookies()).toEqual([]);
});

it("lets staff add a checkpoint and admit a guest", async () => {
  const { api, at, base } = await staffedEvent();
  const page = await open(`${base}/manage/checkpoints`, { email: ADMIN });
  await press(page, "Add a checkpoint");
  await page.getByLabel("Name").fill(MARKUP);
  await page.getByLabel("Starts").fill("2027-03-06T12:00");
  await finish(page, "Save");
  await sees(page, MARKUP);
  await expectAccessible(page);
  expect((await api.listCheckpoints(at)).items).toMatchObject([
    { startsAt: "2027-03-06T17:00:00.000Z", limitPerPerson: 1 },
  ]);

  await page.getByRole("link", { name: "Walk-ins and guests" }).click();
  await page.getByLabel("Form", { exact: true }).selectOption("guest");
  await page.getByLabel("Email", { exact: true }).fill("visitor@example.com");
  await page.getByLabel("First name").fill(MARKUP);
  await press(page, "Admit");
  await sees(page, `${MARKUP} is checked in.`);
  await expectAccessible(page);
  expect((await api.getRoster(at)).items).toMatchObject([{ kind: "guest", status: "checkedIn" }]);
});
