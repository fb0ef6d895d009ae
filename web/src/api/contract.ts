export interface EngineOptions {
  /** "core" is the smaller download. "full", the default, adds Lua and the newer data types. */
  build?: "core" | "full" | undefined;
  /** An integer that fixes the choices of SPOP, RANDOMKEY and the like. Random by default. */
  seed?: number | undefined;
  /** Unix ms. If given, time moves only by `advance`. */
  now?: number | undefined;
  /** Bytes of data that the engine may hold. 256 MiB by default. */
  maxMemory?: number | undefined;
  /** Data to start with, from `Engine.snapshot`. */
  snapshot?: Uint8Array | undefined;
  /** The module, where the package cannot find its own: a URL (in Node also a path), its bytes, or it compiled. */
  wasm?: string | { href: string } | ArrayBuffer | Uint8Array | CompiledModule | undefined;
}

/** A `WebAssembly.Module`, whose type has no members. A project for Node may lack the name. */
export type CompiledModule = object;

/** One server. Engines share no data. */
export interface Engine {
  /** Runs a line on the engine's own client, and returns what redis-cli prints. */
  exec(line: string): string;
  /** Opens another connection. */
  connect(): Client;
  /** Opens a connection that speaks RESP bytes, as a Redis client library does. */
  openSocket(): Socket;
  /** Moves the clock forward: keys expire and blocked commands time out. */
  advance(ms: number): void;
  /** The data of every database, for `createEngine({ snapshot })`. */
  snapshot(): Uint8Array;
  /** What the snapshot that it started from held and it could not load. Empty if all is there. */
  readonly leftOut: readonly Omission[];
  /** Closes every client and frees the data. */
  close(): void;
}

/** A cached script or a function library that no longer loads. */
export interface Omission {
  kind: "script" | "library";
  /** A script's SHA-1 digest, or a library's name if it has one. */
  name: string;
  /** The error that loading it gives. */
  reason: string;
  /** Its source, to mend and load again. */
  code: string;
}

/** One connection, with its own SELECT, MULTI, WATCH, HELLO and subscriptions. */
export interface Client {
  /** Runs a line and returns what redis-cli prints, with no final newline. "" while blocked. */
  exec(line: string): string;
  /** Runs a command and returns its reply as a value, or undefined while blocked. Throws a `ReplyError`. */
  call(...args: Arg[]): Reply;
  /** Runs a command and returns the bytes that a server would send. Empty while blocked. */
  resp(args: Arg[]): Uint8Array;
  /** Receives the late replies of blocked commands, and pushes. */
  onmessage?: ((message: Message) => void) | undefined;
  /** Does what Ctrl+C does in a console: ends a blocked command, subscriptions and MONITOR. */
  interrupt(): void;
  close(): void;
}

/** A connection in bytes. Its handlers are called before the call that caused them returns. */
export interface Socket {
  /** Takes commands in pieces of any size. A closed socket ignores them. */
  write(bytes: Uint8Array): void;
  /** Receives the replies and pushes, in order. */
  ondata?: ((bytes: Uint8Array) => void) | undefined;
  /** Called once, last: after `close`, QUIT, CLIENT KILL or a protocol error, or when the engine closes. */
  onclose?: (() => void) | undefined;
  /** The bytes that were written and wait, behind a blocked command or a pause. */
  readonly queued: number;
  /** Runs no more commands until `resume`, for a reader that is behind. Pushes still come. */
  pause(): void;
  resume(): void;
  close(): void;
}

/** A string is sent as UTF-8, and a number as its decimal text. */
export type Arg = string | number | bigint | Uint8Array;

export type Reply =
  | string
  | Uint8Array
  | number
  | bigint
  | boolean
  | null
  | undefined
  | ReplyError
  | Reply[]
  | Map<Reply, Reply>
  | Set<Reply>;

export interface Message {
  /** What redis-cli prints. */
  text: string;
  /** What a server would send. */
  resp: Uint8Array;
}

/** An error reply. The message is the server's, such as "ERR syntax error". */
export class ReplyError extends Error {
  override readonly name: string = "ReplyError";

  /** The first word of the message, such as "WRONGTYPE". */
  get code(): string {
    return this.message.split(" ", 1).join("");
  }
}
