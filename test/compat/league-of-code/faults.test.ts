import { expect, it, vi } from "vitest";
import { restoreSettings, useSettings } from "../../support/settings.ts";
import { call, user } from "./support.ts";

it.each([
  ["POST", "account/signup", "Error creating record"],
  ["PUT", "account/profile", "Error updating record"],
  ["POST", "account/forgot-password", "Server error"],
  ["GET", "account/reset-password", "Server error"],
  ["POST", "account/reset-password", "Server error"],
  ["GET", "matches/list", "Server error"],
])("a fault in %s %s is a 500 that says %j, with the log's id", async (method, path, message) => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const password = "correct horse";
  const fields = {
    username: "ada",
    email: "ada@example.com",
    password,
    "confirm-password": password,
  };
  const who = await user();
  const prepare = () => {
    throw new Error("the wiring melted");
  };
  useSettings({ DB: { prepare } });
  const reply = await call(who, method, path, fields).finally(restoreSettings);
  const { requestId } = JSON.parse(logged.mock.calls[0][0]);
  expect(reply).toEqual([500, { status: "error", message, data: { requestId } }]);
});
