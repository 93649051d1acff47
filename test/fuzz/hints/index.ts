import * as hackerApi from "./hackerapi.ts";
import * as hackthe6ix from "./hackthe6ix.ts";
import * as lcs from "./lcs.ts";
import * as leagueOfCode from "./league-of-code.ts";
import * as losAltos from "./los-altos.ts";
import * as native from "./native.ts";
import * as prompt from "./prompt.ts";

/**
 * What routes need in order to succeed, by their names: who calls (`as`), `when`, `at` which event,
 * and `params`, `query`, `body` or `upload`. `first` is SQL to run before the request.
 * A list offers several hints; a function makes a fresh one.
 */
export async function allHints(world) {
  const all = {};
  for (const { hints } of [native, losAltos, hackerApi, hackthe6ix, lcs, leagueOfCode, prompt]) {
    Object.assign(all, await hints(world));
  }
  return all;
}
