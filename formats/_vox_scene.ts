// Follows the scene graph. Nodes may be shared, so a small file can describe a vast scene: it is
// measured first, visiting each node once, and only then expanded.
import { Face6, type GridAab, Gridgid, GridRotation, type Vec3 } from "../math/mod.ts";
import { voxError } from "./_vox_cursor.ts";
import type { VoxNode } from "./_vox_nodes.ts";
import type { VoxFile, VoxModel } from "./_vox_parse.ts";
import type { Steps } from "./_vox_steps.ts";

/** The most nodes on a path from the root. */
const MAX_DEPTH = 1024;
/** The most nodes in the graph once shared ones are repeated; an instance takes two or more. */
const MAX_EXPANDED_NODES = 2 ** 21;

/** Takes MagicaVoxel's cell (x, y, z) to our cube (x, z, -y - 1). */
export function voxToWorld(): Gridgid {
  return new Gridgid(GridRotation.fromBasis([Face6.PX, Face6.NZ, Face6.PY]), [0, 0, 0]);
}

/** The corner of a model that its transform places. */
export function pivotOf([x, y, z]: Vec3): Vec3 {
  return [x >> 1, y >> 1, z >> 1];
}

/** One placing of a model that has voxels. */
export interface Instance {
  readonly model: VoxModel;
  /** From the model's cells to our cubes. */
  readonly transform: Gridgid;
  readonly box: GridAab;
}

/** What a node and everything under it expand to. */
interface Totals {
  nodes: number;
  voxels: number;
  depth: number;
}

function isShown(node: VoxNode, file: VoxFile): boolean {
  return !node.hidden && !file.hiddenLayers.has(node.layer ?? -1);
}

function rootOf({ nodes }: VoxFile): VoxNode {
  // With no graph, models after the first are frames of an animation.
  if (nodes.size === 0) return { id: 0, offset: 0, children: [], model: 0 };
  const [first] = nodes.values();
  const root = nodes.get(0);
  if (!root) throw voxError(first.offset, "the scene graph has no node 0");
  return root;
}

function partOf<T>(node: VoxNode, kind: string, id: number, part: T | undefined): T {
  if (part) return part;
  throw voxError(node.offset, `node ${node.id} refers to ${kind} ${id}, which is missing`);
}

/** Checks the visible graph's references and limits, and returns how many voxels it places. */
export function* measureScene(file: VoxFile, maxVoxels: number): Steps<number> {
  const measured = new Map<number, Totals>();
  const path: { node: VoxNode; next: number; totals: Totals }[] = [];
  const onPath = new Set<number>();
  const enter = (node: VoxNode): void => {
    if (onPath.has(node.id)) throw voxError(node.offset, `node ${node.id} is part of a cycle`);
    const { model: id, children } = node;
    const model = id === undefined ? undefined : partOf(node, "model", id, file.models[id]);
    const totals = { nodes: 1, voxels: (model?.voxels.length ?? 0) / 4, depth: 1 };
    path.push({ node, next: isShown(node, file) ? 0 : children.length, totals });
    onPath.add(node.id);
  };

  const root = rootOf(file);
  for (enter(root); path.length > 0; yield) {
    const visit = path[path.length - 1];
    const { node, totals } = visit;
    const fault = (cause: string) => voxError(node.offset, `the scene graph ${cause}`);
    if (path.length - 1 + totals.depth > MAX_DEPTH) {
      throw fault(`is nested deeper than the limit of ${MAX_DEPTH} nodes`);
    }
    if (totals.nodes > MAX_EXPANDED_NODES) {
      throw fault(
        `has too many instances: it expands past the limit of ${MAX_EXPANDED_NODES} nodes`,
      );
    }
    if (totals.voxels > maxVoxels) throw fault(`places more than the limit of ${maxVoxels} voxels`);
    if (visit.next === node.children.length) {
      measured.set(node.id, totals);
      onPath.delete(node.id);
      path.pop();
      continue;
    }
    const id = node.children[visit.next];
    const child = measured.get(id);
    if (!child) {
      enter(partOf(node, "node", id, file.nodes.get(id)));
      continue;
    }
    totals.nodes += child.nodes;
    totals.voxels += child.voxels;
    totals.depth = Math.max(totals.depth, 1 + child.depth);
    visit.next++;
  }
  return measured.get(root.id)!.voxels;
}

/**
 * The visible instances of a measured graph, depth first. Any other node gives `undefined`, so
 * that the caller can pause.
 */
export function* instancesOf(file: VoxFile): Generator<Instance | undefined> {
  const path: { node: VoxNode; next: number; transform: Gridgid }[] = [];
  const enter = (node: VoxNode, parent: Gridgid): Instance | undefined => {
    if (!isShown(node, file)) return undefined;
    try {
      if (node.model !== undefined) return place(file.models[node.model], parent);
      const transform = node.transform ? parent.multiply(node.transform) : parent;
      path.push({ node, next: 0, transform });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw voxError(node.offset, `node ${node.id} lies beyond 32-bit coordinates`);
    }
  };

  yield enter(rootOf(file), voxToWorld());
  while (path.length > 0) {
    const visit = path[path.length - 1];
    const { children } = visit.node;
    if (visit.next === children.length) path.pop();
    else yield enter(file.nodes.get(children[visit.next++])!, visit.transform);
  }
}

function place(model: VoxModel, parent: Gridgid): Instance | undefined {
  if (!model.occupied) return undefined;
  const [x, y, z] = pivotOf(model.size);
  const transform = parent.multiply(Gridgid.fromTranslation([-x, -y, -z]));
  return { model, transform, box: model.occupied.transform(transform) };
}
