// Joins a TCP connection to an engine, with a bound on what waits in each direction. docs/clients.md states the bounds.
import type { Socket as TcpSocket } from "node:net";
import type { Engine, Socket } from "../api/contract.ts";

/** With so much unsent, the client's commands wait. */
const MAX_REPLIES = 1 << 20;
/** With so much more unsent, which no command of its own asked for, the client is dropped, as Redis drops a subscriber. */
const MAX_PUSHES = 32 << 20;
/** With so much waiting to run, no more is read. Up to then a client can send a whole pipeline before it reads. */
const MAX_COMMANDS = 32 << 20;
/** What keeping a chunk costs besides its bytes, so that tiny ones cannot pile up. */
const CHUNK_BYTES = 256;
/** How long a client that was told to go may leave its last bytes unread. */
const LINGER_MS = 10_000;

export function bridge(connection: TcpSocket, engine: Engine): void {
  connection.on("error", () => {}); // "close" follows
  try {
    join(connection, engine.openSocket());
  } catch {
    connection.destroy(); // The engine is closed, or has crashed.
  }
}

function join(connection: TcpSocket, socket: Socket): void {
  let isBehind = false;
  let pushed = 0;
  let waitingChunks = 0;

  /** Follows whatever may have changed how much is waiting to run. */
  const review = () => {
    if (socket.queued === 0) waitingChunks = 0;
    if (socket.queued + waitingChunks * CHUNK_BYTES > MAX_COMMANDS) connection.pause();
    else if (connection.isPaused()) connection.resume();
    if (connection.readableEnded && !isBehind) socket.close();
  };

  socket.ondata = (bytes) => {
    if (isBehind) {
      if (pushed > MAX_PUSHES) connection.destroy();
      pushed += bytes.length + CHUNK_BYTES;
    }
    if (connection.destroyed) return socket.close();
    if (connection.isPaused()) queueMicrotask(review);
    connection.write(bytes);
    if (connection.writableLength > MAX_REPLIES) {
      isBehind = true;
      socket.pause();
    }
  };
  // Input is still read and dropped, since closing with some unread would make the system throw away the last reply.
  socket.onclose = () => {
    if (connection.destroyed) return;
    connection.removeAllListeners("data").resume().end();
    connection.setTimeout(LINGER_MS, () => connection.destroy());
  };

  connection.on("data", (chunk) => {
    waitingChunks++;
    socket.write(chunk);
    review();
  });
  connection.on("drain", () => {
    isBehind = false;
    pushed = 0;
    socket.resume();
    review();
  });
  connection.on("end", review);
  connection.on("close", socket.close);
}
