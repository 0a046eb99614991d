// The three.js objects of one chunk that has something to draw.
import {
  Box3,
  type Camera,
  DoubleSide,
  InstancedMesh,
  type Material,
  Mesh,
  type Object3D,
  Sphere,
} from "three";
import { vec3Equals } from "../../_internal/vec3.ts";
import type { Vec3 } from "../../math/mod.ts";
import { type ChunkUniforms, type Materials, UNITS_PER_CUBE } from "../_materials/mod.ts";
import { nearestCube, placeInstances, sortQuads } from "./blend_order.ts";
import type { Batch } from "./chunk_mesher.ts";
import { CHUNK } from "./grid.ts";

/** Where meshes are put, and what they are drawn with. */
export interface Stage {
  readonly group: Object3D;
  readonly materials: Materials;
  /** The camera of the sun's shadow map. */
  readonly sunCamera: Camera;
}

function boundsOfInstances({ instanceMatrix: { array } }: InstancedMesh): Box3 {
  const box = new Box3(), point = box.min.clone();
  for (let at = 12; at < array.length; at += 16) {
    box.expandByPoint(point.fromArray(array, at));
  }
  box.max.addScalar(UNITS_PER_CUBE);
  return box;
}

export class ChunkMeshes {
  readonly uniforms: ChunkUniforms;
  /** Round all that is drawn, in units from the corner. */
  readonly box: Box3 = new Box3();
  readonly #stage: Stage;
  readonly #corner: Vec3;
  /** They outlive meshes, since three.js has much to work out for each new one. */
  readonly #materials = new Map<string, Material>();
  #shown: { mesh: Mesh; batch: Batch }[] = [];
  #sortedFor: Vec3 | undefined;

  constructor(stage: Stage, corner: Vec3) {
    this.#stage = stage;
    this.#corner = corner;
    this.uniforms = stage.materials.chunkUniforms();
  }

  /** Replaces all that is drawn. */
  show(batches: readonly Batch[]): void {
    for (const { mesh } of this.#shown) {
      mesh.removeFromParent();
      if (mesh instanceof InstancedMesh) mesh.dispose();
      else mesh.geometry.dispose();
    }
    this.box.makeEmpty();
    this.#shown = batches.map((batch) => ({ mesh: this.#add(batch), batch }));
    this.#sortedFor = undefined;
    this.followGroup();
  }

  /** Takes the group's settings for shadows. */
  followGroup(): void {
    const { castShadow, receiveShadow } = this.#stage.group;
    for (const { mesh, batch } of this.#shown) {
      mesh.castShadow = castShadow && batch.pass === "solid";
      mesh.receiveShadow = receiveShadow;
    }
  }

  /** Orders what is blended, within the chunk and among chunks, for an eye at this point. */
  sortFor(eye: Vec3): void {
    if (!this.#shown.some(({ batch }) => batch.pass === "blended")) return;
    const cube = nearestCube(eye, this.#corner);
    const isSorted = this.#sortedFor !== undefined && vec3Equals(cube, this.#sortedFor);
    this.#sortedFor = cube;
    // A ray never gets nearer to the eye's chunk, counting steps along the axes.
    const steps = this.#corner.reduce(
      (sum, n, axis) => sum + Math.abs(Math.floor(n / CHUNK) - Math.floor(eye[axis] / CHUNK)),
      0,
    );
    for (const { mesh, batch: { pass, places, isShared } } of this.#shown) {
      if (pass === "solid") continue;
      mesh.renderOrder = 1 / (steps + (isShared ? 2.5 : 2)) - 1;
      if (isSorted) continue;
      if (mesh instanceof InstancedMesh) placeInstances(mesh, places, cube);
      else sortQuads(mesh.geometry.index!, places, cube);
    }
  }

  dispose(): void {
    this.show([]);
    for (const material of this.#materials.values()) material.dispose();
  }

  #add({ pass, geometry, isShared, places }: Batch): Mesh {
    const { group, materials, sunCamera } = this.#stage, key = `${pass} ${isShared}`;
    let material = this.#materials.get(key);
    if (!material) {
      this.#materials.set(key, material = materials.create(pass, this.uniforms));
    }
    const mesh = isShared
      ? new InstancedMesh(geometry, material, places.length)
      : new Mesh(geometry, material);
    if (mesh instanceof InstancedMesh) {
      placeInstances(mesh, places);
      mesh.boundingBox = boundsOfInstances(mesh);
      mesh.boundingSphere = mesh.boundingBox.getBoundingSphere(new Sphere());
    }
    this.box.union((mesh instanceof InstancedMesh ? mesh : geometry).boundingBox!);
    mesh.position.fromArray(this.#corner);
    mesh.scale.setScalar(1 / UNITS_PER_CUBE);
    mesh.matrixAutoUpdate = false;
    mesh.updateMatrix();
    mesh.layers = group.layers;
    const { depth, distance } = materials.shadows(isShared);
    mesh.customDepthMaterial = depth;
    mesh.customDistanceMaterial = distance;
    mesh.onBeforeRender = (renderer) =>
      materials.prepare(renderer, this.uniforms, mesh.matrixWorld);
    mesh.onBeforeShadow = (renderer, _scene, _camera, shadowCamera, _geometry, shadowMaterial) => {
      materials.atlas.prepare(renderer);
      // Variance shadow maps draw all that receives shadows, water and glass included.
      shadowMaterial.colorWrite = shadowMaterial.depthWrite = pass === "solid";
      // With far sides alone in the map, as other lights expect, sunlight would seep under walls.
      if (shadowCamera === sunCamera) shadowMaterial.side = DoubleSide;
    };
    group.add(mesh);
    return mesh;
  }
}
