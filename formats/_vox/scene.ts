// Follows the scene graph. Nodes may be shared, so a small file can describe a vast scene: it is
// measured first, visiting each node once, and only then expanded.
import { isInt32 } from "../../_internal/check.ts";
import { counted } from "../../_internal/describe.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { GridAab } from "../../math/mod.ts";
import { voxError } from "./faults.ts";
import { type Extent, measureModel, type VoxModel } from "./model.ts";
import { compose, type Motion, moveBox, movePoint, pivotOf, voxToWorld } from "./motion.ts";
import { NONE, type VoxNode } from "./nodes.ts";
import type { VoxFile } from "./parse.ts";
import type { Steps } from "./steps.ts";

/** The most nodes on a path from the root. */
const MAX_DEPTH = 1024;
/** The most nodes in the graph once shared ones are repeated; an instance takes two or more. */
const MAX_EXPANDED_NODES = 2 ** 21;

/** What a file shows at one frame. */
export interface Scene {
  readonly file: VoxFile;
  readonly root: VoxNode;
  /** Of each model that is shown. */
  readonly extents: ReadonlyMap<VoxModel, Extent>;
  /** How many voxels it places, overlaps included. */
  readonly voxels: number;
  /** How many nodes are hidden, not counting those under them. */
  readonly hidden: number;
}

/** One placing of a model that has voxels. */
export interface Instance {
  readonly model: VoxModel;
  /** From the model's cells to our cubes. */
  readonly motion: Motion;
  readonly box: GridAab;
}

/** What a node and everything under it expand to. */
interface Totals {
  nodes: number;
  voxels: number;
  depth: number;
}

function isShown(node: VoxNode, file: VoxFile): boolean {
  return !node.hidden && !file.hiddenLayers.has(node.layer ?? NONE);
}

function* findRoot({ nodes, models, repairs }: VoxFile, frame: number): Steps<VoxNode> {
  const leaf = { id: 0, offset: 0, children: [] };
  if (models.length === 0) return leaf;
  if (nodes.size === 0) {
    // With no graph, the models are the frames of an animation.
    if (frame < models.length) return { ...leaf, model: Math.max(frame, 0) };
    const frames = `${counted(models.length, "frame")}, numbered from 0`;
    throw new RangeError(`Cannot read .vox: there is no frame ${frame}; the file has ${frames}`);
  }
  if (nodes.has(0)) return nodes.get(0)!;
  const [first] = nodes.values(), fault = "the scene graph has no node 0";
  const children = new Set<number>(), tops: VoxNode[] = [];
  for (const node of nodes.values()) {
    for (const child of node.children) yield void (nodes.has(child) && children.add(child));
  }
  for (const node of nodes.values()) yield void (children.has(node.id) || tops.push(node));
  if (tops.length !== 1) throw voxError(first.offset, `${fault}, nor one node above all others`);
  repairs.note(first.offset, fault, "began at the node that has no parent");
  return tops[0];
}

function partOf<T>(node: VoxNode, kind: string, id: number, part: T | undefined): T {
  if (part) return part;
  throw voxError(node.offset, `node ${node.id} refers to ${kind} ${id}, which is missing`);
}

/** Checks the visible graph's references and limits. */
export function* measureScene(file: VoxFile, frame: number, maxVoxels: number): Steps<Scene> {
  const measured = new Map<number, Totals>();
  const extents = new Map<VoxModel, Extent>();
  const path: { node: VoxNode; next: number; totals: Totals }[] = [];
  const onPath = new Set<number>();
  let hidden = 0;
  function* enter(node: VoxNode): Steps {
    if (onPath.has(node.id)) throw voxError(node.offset, `node ${node.id} is part of a cycle`);
    const { model: id, children } = node;
    const model = id === undefined ? undefined : partOf(node, "model", id, file.models[id]);
    if (model && !extents.has(model)) extents.set(model, yield* measureModel(model));
    const totals = { nodes: 1, voxels: model ? extents.get(model)!.count : 0, depth: 1 };
    if (!isShown(node, file)) hidden++;
    path.push({ node, next: isShown(node, file) ? 0 : children.length, totals });
    onPath.add(node.id);
  }

  const root = yield* findRoot(file, frame);
  for (yield* enter(root); path.length > 0; yield) {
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
    if (totals.voxels > maxVoxels) {
      throw fault(`places more than the limit of ${maxVoxels} voxels; raise maxVolume`);
    }
    if (visit.next === node.children.length) {
      measured.set(node.id, totals);
      onPath.delete(node.id);
      path.pop();
      continue;
    }
    const id = node.children[visit.next];
    const child = measured.get(id);
    if (!child) {
      yield* enter(partOf(node, "node", id, file.nodes.get(id)));
      continue;
    }
    totals.nodes += child.nodes;
    totals.voxels += child.voxels;
    totals.depth = Math.max(totals.depth, 1 + child.depth);
    visit.next++;
  }
  return { file, root, extents, voxels: measured.get(root.id)!.voxels, hidden };
}

/**
 * The visible instances, depth first. Any other node gives `undefined`, so that the caller can
 * pause.
 */
export function* instancesOf(scene: Scene): Generator<Instance | undefined> {
  const { file } = scene;
  const path: { node: VoxNode; next: number; motion: Motion }[] = [];
  const enter = (node: VoxNode, parent: Motion): Instance | undefined => {
    if (!isShown(node, file)) return undefined;
    if (node.model !== undefined) return place(scene, node, file.models[node.model], parent);
    path.push({ node, next: 0, motion: node.motion ? compose(parent, node.motion) : parent });
  };

  yield enter(scene.root, voxToWorld());
  while (path.length > 0) {
    const visit = path[path.length - 1];
    const { children } = visit.node;
    if (visit.next === children.length) path.pop();
    else yield enter(file.nodes.get(children[visit.next++])!, visit.motion);
  }
}

function place(scene: Scene, node: VoxNode, model: VoxModel, parent: Motion): Instance | undefined {
  const cells = scene.extents.get(model)!.box;
  if (!cells) return undefined;
  const pivot = pivotOf(model.size ?? cells.upper);
  const translation = movePoint(parent, perAxis((axis) => -pivot[axis]));
  const motion = { rotation: parent.rotation, translation };
  const { lower, upper } = moveBox(motion, cells);
  if (!lower.every(isInt32) || !upper.every(isInt32)) {
    throw voxError(node.offset, `node ${node.id} lies beyond 32-bit coordinates`);
  }
  return { model, motion, box: GridAab.fromLowerUpper(lower, upper) };
}
