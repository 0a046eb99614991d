// The releases that are guarded, read from git history so that editing today's files cannot
// change them. `docs/releasing.md` says how to add one.
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { inTemporaryFolder, ROOT, run } from "../support/process.ts";

const MANIFESTS = "tests/released/*/release.json";

export const git = async (...args: string[]) =>
  (await run(ROOT, ["git", ...args])).stdout.split("\n").filter(Boolean);

export interface Release {
  /** Where its programs are, from the root of the checkout. */
  readonly folder: string;
  /** The commit that was released. */
  readonly commit: string;
  /** Saved files that it came with. */
  readonly fixtures: string[];
  /** The commit that added its `release.json`, from which on its programs stay as they are. */
  readonly frozenAt: string;
}

/** Every release that was ever committed, even if its folder has been deleted since. */
export async function releases(): Promise<Release[]> {
  const added = ["log", "--reverse", "--no-renames", "--diff-filter=A"];
  const paths = new Set(await git(...added, "--format=", "--name-only", "--", MANIFESTS));
  if (!paths.size) throw new Error("Cannot find any release: the guard needs all of git history");
  return await Promise.all([...paths].map(async (path) => {
    const [frozenAt] = await git(...added, "--format=%H", "--", path);
    const manifest = JSON.parse((await git("show", `${frozenAt}:${path}`)).join(""));
    return { ...manifest, folder: dirname(path), frozenAt };
  }));
}

/** The programs of a release, from the root of the checkout. */
export function programsOf({ folder }: Release): string[] {
  return readdirSync(join(ROOT, folder)).filter((name) => /^[^_].*\.js$/.test(name))
    .map((name) => join(folder, name));
}

/** Gives `body` a checkout of the released commit, with the release's programs put into it. */
export function inCheckout({ commit, folder }: Release, body: (root: string) => Promise<void>) {
  return inTemporaryFolder(async (root) => {
    await git("archive", "--output", join(root, "release.tar"), commit);
    await run(root, ["tar", "-xf", "release.tar"]);
    symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"), "junction");
    cpSync(join(ROOT, folder), join(root, folder), { recursive: true });
    await body(root);
  });
}
