// The entry of dist/console.js, which is "kvplay/console". The build wraps it so that it does nothing on a server.
import { defineConsole } from "../console/element.ts";
import { movedFiles } from "../host/assets.ts";
import { packagedForms, packagedWorker } from "./files.ts";

Object.assign(movedFiles, { worker: packagedWorker(), core: packagedForms("core"), full: packagedForms("full") });
defineConsole(packagedWorker().href);
