// The objects that callers hold. Their methods are closures, so `const { exec } = engine` works.
import { copy } from "../runtime/channel.ts";
import { type Client, type Engine, ReplyError } from "./contract.ts";
import { lastReply } from "./resp.ts";
import type { Server } from "./server.ts";

export function engineHandle(server: Server): Engine {
  const connect = (): Client => server.connect((id) => clientHandle(server, id));
  return {
    exec: connect().exec,
    connect,
    openSocket: () => server.openSocket(),
    advance: (ms) => server.advance(ms),
    snapshot: () => server.snapshot(),
    leftOut: server.leftOut(),
    close: () => server.close(),
  };
}

function clientHandle(server: Server, id: number): Client {
  return {
    exec: (line) => server.exec(id, line),
    call(...args) {
      const reply = server.resp(id, args, lastReply);
      if (reply instanceof ReplyError) throw reply;
      return reply;
    },
    resp: (args) => server.resp(id, args, copy),
    onmessage: undefined,
    interrupt: () => server.interrupt(id),
    close: () => server.disconnect(id),
  };
}
