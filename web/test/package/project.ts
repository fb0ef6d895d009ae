// A user's project: a folder outside the checkout, with the packed tarball installed in it.
import { execFile } from "node:child_process";
import { cp, mkdir, mkdtemp, realpath, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const checkout = fileURLToPath(new URL("../../../", import.meta.url));

export class Project {
  readonly folder: string;

  /** `sample` names the folder of testdata/ that the project starts as. */
  static async install(sample?: string): Promise<Project> {
    const project = new Project(await realpath(await mkdtemp(join(tmpdir(), "kvplay-project-"))));
    await project.write("package.json", '{ "type": "module" }');
    if (sample) await cp(new URL(`testdata/${sample}`, import.meta.url), project.folder, { recursive: true });
    // dist/ is already built, and other tests are reading it.
    const packed = await project.run("npm", "pack", "--ignore-scripts", checkout);
    await project.run("npm", "install", "--offline", "--no-audit", `./${packed.trim().split("\n").at(-1)}`);
    return project;
  }

  private constructor(folder: string) {
    this.folder = folder;
  }

  write(name: string, text: string): Promise<void> {
    return writeFile(join(this.folder, name), text);
  }

  /** Adds one of the checkout's development packages, which spares the test a download. */
  async borrow(name: string): Promise<void> {
    const link = join(this.folder, "node_modules", name);
    await mkdir(dirname(link), { recursive: true });
    await symlink(join(checkout, "node_modules", name), link);
  }

  /** Gives what the program prints. Rejects, with all its output, if it fails. */
  async run(program: string, ...args: string[]): Promise<string> {
    const result = await promisify(execFile)(program, args, { cwd: this.folder }).catch((error) => {
      throw new Error(error.message + error.stdout);
    });
    return result.stdout;
  }

  /** Runs a command of one of the checkout's development packages. */
  tool(name: string, ...args: string[]): Promise<string> {
    return this.run(join(checkout, "node_modules/.bin", name), ...args);
  }

  remove(): Promise<void> {
    return rm(this.folder, { recursive: true });
  }
}
