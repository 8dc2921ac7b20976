import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { afterwards } from "./scratch.ts";

/** What to do with a connection. `upstream()` sends the request on to the sandbox and gives that socket. */
export type Fault = (client: Socket, upstream: () => Socket) => void;

export const FAULTS = {
  drop: (client) => client.resetAndDestroy(),
  silence: () => {},
  halfAnswer: (client) =>
    client.end('HTTP/1.1 200 OK\r\nContent-Length: 900\r\nContent-Type: application/json\r\n\r\n{"id":"70'),
  stall: (client) => client.write('HTTP/1.1 200 OK\r\nContent-Length: 900\r\n\r\n{"id":"70'),
  /** The sandbox acts on the request, and its reply is lost. */
  loseReply: (client, upstream) => upstream().once("data", () => client.resetAndDestroy()),
  endless(client) {
    const chunk = `100000\r\n${" ".repeat(0x100000)}\r\n`;
    const more = (error?: Error) => error || client.write(chunk, more);
    client.write("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n", more);
  },
} satisfies Record<string, Fault>;

/** Stands before the sandbox and breaks connections as HTTP servers cannot. Connections are kept alive, as real ones are. */
export async function startFaultyServer(
  sandboxUrl: string,
  faultFor: (requestLine: string) => Fault | undefined,
) {
  const requestLines: string[] = [];
  const sockets = new Set<Socket>();
  const tracked = (socket: Socket) => {
    sockets.add(socket);
    return socket.on("error", () => {});
  };
  const server = createServer((client) => {
    let forward: Socket | undefined;
    const open = () => {
      forward?.destroy();
      forward = tracked(connect(Number(new URL(sandboxUrl).port), "127.0.0.1"));
      return forward;
    };
    tracked(client).on("data", (bytes) => {
      const line = /^[A-Z]+ \S+(?= HTTP)/.exec(bytes.toString("latin1"))?.[0];
      if (!line) return void forward?.write(bytes);
      requestLines.push(line);
      const upstream = () => {
        open().write(bytes);
        return forward;
      };
      const fault = faultFor(line);
      if (fault) fault(client, upstream);
      else upstream().on("data", (answer) => client.write(answer));
    });
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  afterwards(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requestLines };
}
