// The entry of dist/node.js, which is "kvplay/node".
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket as TcpSocket } from "node:net";
import { createEngine, type Engine, type EngineOptions } from "../api/engine.ts";
import { checkInteger, checkObject } from "../api/validate.ts";
import { bridge } from "./bridge.ts";

export interface ServeOptions extends EngineOptions {
  /** 0, the default, takes a free port. */
  port?: number | undefined;
}

export interface Served {
  port: number;
  /** Such as "redis://127.0.0.1:6379". */
  url: string;
  /** The engine that the clients reach. */
  engine: Engine;
  /** Ends every connection, frees the port and closes the engine. */
  close(): Promise<void>;
}

const HOST = "127.0.0.1";

/** Starts an engine that Redis clients on this machine can connect to. It is for learning and tests. */
export async function serve(options: ServeOptions = {}): Promise<Served> {
  checkObject("options", options);
  const { port: wanted = 0, ...engineOptions } = options;
  checkInteger("port", wanted, 0, 65535);
  const engine = await createEngine(engineOptions);
  const connections = new Set<TcpSocket>();
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (connection) => {
    connections.add(connection);
    connection.on("close", () => connections.delete(connection));
    bridge(connection, engine);
  });
  try {
    await once(server.listen(wanted, HOST), "listening");
  } catch (cause) {
    engine.close();
    const { code, message } = cause as NodeJS.ErrnoException;
    const why = code === "EADDRINUSE" ? "another program has that port" : message;
    throw Object.assign(new Error(`Could not listen on ${HOST}:${wanted}: ${why}`, { cause }), { code });
  }
  const { port } = server.address() as AddressInfo;
  const close = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve());
      for (const connection of connections) connection.destroy();
      engine.close();
    });
  return { port, url: `redis://${HOST}:${port}`, engine, close };
}
