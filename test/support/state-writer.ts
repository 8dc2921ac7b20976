// Stores one login after another in SENTRY_CONFIG_DIR, and prints each host once it is saved.
import { writeSync } from "node:fs";
import { accountsFile } from "../../src/lib/state/accounts.ts";
import { updateState } from "../../src/lib/state/store.ts";

const [name, count] = process.argv.slice(2);
const place = {
  env: process.env,
  cwd: process.cwd(),
  home: () => process.env.HOME,
  signal: new AbortController().signal,
};

for (let index = 0; index < Number(count); index += 1) {
  const url = `https://${name}-${index}.example.com`;
  await updateState(place, accountsFile, ({ accounts }) => ({
    accounts: [
      {
        url,
        token: "dummy",
        // Read while the file is being written, with the lock held.
        get id() {
          if (name.startsWith("doomed") && index === Number(count) - 1) process.kill(process.pid, "SIGKILL");
          return name;
        },
      },
      ...accounts,
    ],
  }));
  writeSync(1, `${url}\n`);
}
