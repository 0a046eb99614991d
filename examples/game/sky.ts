// The backdrop: gradient, sun, moon, stars and clouds. It is plain three.js, and gives no light.
import * as THREE from "three";
import { type Palette, sunDirection } from "./day.ts";

const vertexShader = /* glsl */ `
varying vec3 vRay;
void main() {
  vRay = position;
  gl_Position = (projectionMatrix * vec4(mat3(viewMatrix) * position, 1)).xyww;
}`;

const fragmentShader = /* glsl */ `
uniform vec3 zenith, horizon, daylight, sun;
uniform float hour;
varying vec3 vRay;

float chance(vec3 cell) {
  return fract(sin(dot(cell, vec3(12.99, 78.23, 37.72))) * 43758.5);
}

float noise(vec2 at) {
  vec3 cell = vec3(floor(at), 0), step = vec3(1, 0, 0);
  vec2 share = smoothstep(0.0, 1.0, fract(at));
  return mix(mix(chance(cell), chance(cell + step), share.x),
    mix(chance(cell + step.yxy), chance(cell + step.xxy), share.x), share.y);
}

void main() {
  vec3 ray = normalize(vRay);
  float up = max(ray.y, 0.0), night = 1.0 - smoothstep(-0.25, 0.0, sun.y);
  vec3 color = mix(horizon, zenith, 1.0 - exp(-6.0 * up * smoothstep(0.0, 0.4, up)));

  // Stars, sun and moon are squares, in a frame that turns with the hours.
  const vec3 POLE = vec3(0, 0.6, 0.8);
  vec3 turned = ray * mat3(cross(POLE, sun), POLE, sun), cell = floor(turned * 260.0);
  float square = max(abs(turned.x), abs(turned.y)), isDaySide = step(0.0, turned.z);
  vec3 lights = vec3(night * pow(max(0.0, chance(cell) - 0.994) / 0.006, 4.0));
  lights += mix(vec3(0.7, 0.75, 0.85), vec3(3, 2, 1), isDaySide) *
    (1.0 - smoothstep(0.04, 0.043, square) + 0.12 * exp(-14.0 * length(turned.xy)));
  color += lights * smoothstep(-0.06, 0.02, ray.y);
  color += vec3(0.5, 0.2, 0.04) * (1.0 - night) * pow(max(turned.z, 0.0), 10.0);

  vec2 place = floor(ray.xz / (up + 0.2) * 36.0 + vec2(30.0 * hour, 0)) / 36.0;
  float cloud = 0.55 * noise(2.3 * place) + 0.3 * noise(5.1 * place + 7.0) + 0.15 * noise(13.0 * place);
  vec3 cloudColor = mix(horizon, daylight, 0.5) * (1.75 - cloud);
  color = mix(color, cloudColor, 0.85 * smoothstep(0.58, 0.68, cloud) * smoothstep(0.06, 0.3, up));

  gl_FragColor = vec4(color, 1);
  #include <colorspace_fragment>
}`;

/** Adds to three.js's fog: things fade out towards `distance`, so the world shows no edge. */
export function fadeIntoSky(distance: number): void {
  const chunks = THREE.ShaderChunk;
  chunks.fog_pars_vertex += "\nvarying vec3 vFromEye;";
  chunks.fog_pars_fragment += "\nvarying vec3 vFromEye;";
  chunks.fog_vertex += "\nvFromEye = mvPosition.xyz;";
  chunks.fog_fragment += `
    gl_FragColor.a *= 1.0 - smoothstep(0.82, 1.0, length(vFromEye) / float(${distance}));`;
}

export class Sky extends THREE.Mesh {
  readonly #uniforms = {
    zenith: { value: new THREE.Color() },
    horizon: { value: new THREE.Color() },
    daylight: { value: new THREE.Color() },
    sun: { value: new THREE.Vector3() },
    hour: { value: 0 },
  };

  constructor() {
    super(new THREE.BoxGeometry());
    this.material = new THREE.ShaderMaterial({
      uniforms: this.#uniforms,
      vertexShader,
      fragmentShader,
      side: THREE.BackSide,
      // It is drawn after the land and blended in behind it, by the alpha that the land has left.
      depthTest: false,
      blending: THREE.CustomBlending,
      blendSrc: THREE.OneMinusDstAlphaFactor,
      blendDst: THREE.DstAlphaFactor,
      blendSrcAlpha: THREE.OneFactor,
      blendDstAlpha: THREE.ZeroFactor,
    });
    this.frustumCulled = false;
    this.renderOrder = 1;
  }

  show(hour: number, { zenith, horizon, daylight }: Palette): void {
    const values = { zenith, horizon, daylight, hour, sun: sunDirection(hour) };
    for (const [name, uniform] of Object.entries(this.#uniforms)) {
      uniform.value = values[name as keyof typeof values];
    }
  }
}
