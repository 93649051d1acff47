// Loaded into each process that talks to the stand-in, so that none can reach the real Cloudflare.
import { appendFileSync } from "node:fs";
import { Socket } from "node:net";

const { connect } = Socket.prototype;

Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat();
  const host = typeof first === "object" ? first.host : typeof second === "string" && second;
  if (!host || ["127.0.0.1", "::1", "localhost"].includes(host)) return connect.apply(this, args);
  appendFileSync(process.env.STRAY_CALLS, `${host}\n`);
  throw new Error(`The tests call no host but loopback: ${host}`);
};
