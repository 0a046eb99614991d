// Shows a space with three.js: one pair of meshes a chunk, rebuilt as the space changes.
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { Rgb, Space, Vec3 } from "../../mod.ts";
import { type Chunk, ChunkTracker, type MeshData, meshRegion } from "../../render/mod.ts";

const FRAME_MS = 1000 / 60, MESHING_MS_PER_FRAME = 5;

// The light is in the vertex colours, so the materials add none.
const MATERIALS = {
  opaque: new THREE.MeshBasicMaterial({ vertexColors: true }),
  transparent: new THREE.MeshBasicMaterial({
    vertexColors: true,
    transparent: true,
    depthWrite: false,
  }),
};

// Lamps are far brighter than 1. This rolls them off in their own hue, and leaves dim colours alone.
THREE.ShaderChunk.tonemapping_pars_fragment = `vec3 CustomToneMapping(vec3 color) {
  float peak = max(color.r, max(color.g, color.b));
  if (peak < 0.7) return color;
  return mix(color / peak, vec3(1), (peak - 0.7) / (peak + 20.0)) * (1.0 - 0.09 / (peak - 0.4));
}`;

function toGeometry({ positions, normals, colors, indices }: MeshData): THREE.BufferGeometry {
  return new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(positions, 3))
    .setAttribute("normal", new THREE.BufferAttribute(normals, 3))
    .setAttribute("color", new THREE.BufferAttribute(colors, 4))
    .setIndex(new THREE.BufferAttribute(indices, 1));
}

function skyGradient({ physics: { sky } }: Space): string {
  const css = (color: Rgb) => `rgb(${color.scale(0.5).toSrgb8()})`;
  const [top, bottom] = sky.type === "uniform"
    ? [sky.color.scale(0.25), sky.color.scale(0.05)]
    : [sky.colors[6], sky.colors[0]];
  return `linear-gradient(${css(top)}, ${css(bottom)})`;
}

export class View {
  readonly #renderer: THREE.WebGLRenderer;
  readonly #scene = new THREE.Scene();
  readonly #camera = new THREE.PerspectiveCamera(35);
  readonly #controls: OrbitControls;
  readonly #outline = new THREE.Box3Helper(new THREE.Box3(), "white");
  readonly #meshes = new Map<string, THREE.Mesh>();
  #shown?: { space: Space; chunks: ChunkTracker };
  /** Whether the next frame must be drawn, to answer the user. */
  #isStale = true;
  /** Whether meshes have changed. They can wait until `#restUntil`. */
  #hasNewMeshes = false;
  #restUntil = 0;
  #drawnAt?: number;

  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#renderer.toneMapping = THREE.CustomToneMapping;
    this.#renderer.setAnimationLoop(() => this.#frame());
    this.#controls = new OrbitControls(this.#camera, canvas);
    this.#controls.zoomToCursor = true;
    this.#controls.addEventListener("change", () => this.#isStale = true);
    this.#scene.add(this.#outline);
    this.#fitWindow();
    addEventListener("resize", () => this.#fitWindow());
  }

  /** Replaces what is shown, and points the camera at it. */
  show(space: Space): void {
    this.#shown?.chunks.dispose();
    for (const key of this.#meshes.keys()) this.#removeMesh(key);
    const size = space.bounds.volume() > 2 ** 22 ? 32 : 16; // Large scenes need fewer draw calls.
    this.#shown = { space, chunks: new ChunkTracker(space, { size }) };
    this.#renderer.domElement.style.background = skyGradient(space);

    const camera = this.#camera, box = space.bounds.toFree();
    const distance = 1.5 * Math.max(4, Math.hypot(...box.size())) / Math.min(1, camera.aspect);
    const target = this.#controls.target.set(...box.center());
    target.y -= 0.2 * box.size()[1];
    camera.position.set(0.52, 0.55, 1).setLength(distance).add(target);
    [camera.near, camera.far] = [distance / 500, distance * 20];
    camera.updateProjectionMatrix();
    this.#controls.maxDistance = distance * 10;
    this.#controls.update();
    this.highlight(undefined);
  }

  /** The origin and direction of the ray under the pointer. */
  rayAt({ clientX, clientY }: MouseEvent): [Vec3, Vec3] {
    const point = new THREE.Vector2(2 * clientX / innerWidth - 1, 1 - 2 * clientY / innerHeight);
    const caster = new THREE.Raycaster();
    caster.setFromCamera(point, this.#camera);
    return [caster.ray.origin.toArray(), caster.ray.direction.toArray()];
  }

  /** Outlines a cube, or none. */
  highlight(cube: Vec3 | undefined): void {
    const { box } = this.#outline;
    this.#outline.visible = cube !== undefined;
    box.max.copy(box.min.fromArray(cube ?? [0, 0, 0]).subScalar(0.02)).addScalar(1.04);
    this.#isStale = true;
  }

  #frame(): void {
    const now = performance.now();
    // On a slow GPU, drawing every bit of new light would leave no time to compute it.
    if (this.#drawnAt) this.#restUntil = now + 2 * (now - this.#drawnAt - FRAME_MS);
    this.#drawnAt = undefined;

    for (const chunk of this.#shown?.chunks.takeDirty() ?? []) {
      this.#remesh(this.#shown!.space, chunk);
      if (performance.now() > now + MESHING_MS_PER_FRAME) break;
    }
    if (this.#isStale || (this.#hasNewMeshes && now >= this.#restUntil)) {
      this.#renderer.render(this.#scene, this.#camera);
      this.#isStale = this.#hasNewMeshes = false;
      this.#drawnAt = now;
    }
  }

  #remesh(space: Space, { key, region }: Chunk): void {
    const surfaces = meshRegion(space, region, { origin: region.lower });
    for (const kind of ["opaque", "transparent"] as const) {
      this.#removeMesh(`${kind} ${key}`);
      if (surfaces[kind].indices.length === 0) continue;
      const mesh = new THREE.Mesh(toGeometry(surfaces[kind]), MATERIALS[kind]);
      mesh.position.set(...region.lower);
      this.#meshes.set(`${kind} ${key}`, mesh);
      this.#scene.add(mesh);
    }
    this.#hasNewMeshes = true;
  }

  #removeMesh(key: string): void {
    this.#meshes.get(key)?.removeFromParent().geometry.dispose();
    this.#meshes.delete(key);
  }

  #fitWindow(): void {
    this.#renderer.setDrawingBufferSize(innerWidth, innerHeight, Math.min(devicePixelRatio, 2));
    this.#camera.aspect = innerWidth / innerHeight;
    this.#camera.updateProjectionMatrix();
    this.#isStale = true;
  }
}
