// The entry of dist/console.js, which is "kvplay/console". The build wraps it so that it does nothing on a server.
import { defineConsole } from "../console/element.ts";
import { movedFiles } from "../host/assets.ts";
import { packagedWasm, packagedWorker } from "./files.ts";

Object.assign(movedFiles, { worker: packagedWorker(), core: packagedWasm("core"), full: packagedWasm("full") });
defineConsole(packagedWorker().href);
