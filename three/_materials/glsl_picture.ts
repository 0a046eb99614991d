// Filters a picture of the atlas. Near by, pixels are sharp squares with smooth edges. Far off,
// they are means from the picture's halvings, taken at two points along the way it is squashed.

export const PICTURE_FRAGMENT = /* glsl */ `
// Keeps a place within its quad, which overlap and multisampling go a little beyond.
vec2 onQuad(vec2 place) {
  return clamp(place, vSpan.xy, vSpan.zw);
}

vec2 pixelsPerCube() {
  return vPictureHead.xy / (vPictureBox.zw - vPictureBox.xy);
}

vec2 pixelAt(vec2 place) {
  return (fract(onQuad(place)) - vPictureBox.xy) * pixelsPerCube();
}

bool isHole(vec2 place) {
  ivec2 size = ivec2(vPictureHead.xy), pixel = clamp(ivec2(pixelAt(place)), ivec2(0), size - 1);
  return atlasTexel(vQuad.z + pixel.y * size.x + pixel.x).a < 0.5 * vPictureHead.w;
}

// How many texels lie before a halving. Past the last, that is where the glow starts.
int texelsBefore(int level) {
  const ivec4 LOW = ivec4(0, 1, 2, 3), HIGH = LOW + 4;
  ivec2 last = ivec2(vPictureHead.xy) - 1;
  ivec4 counts = ((ivec4(last.x) >> LOW) + 1) * ((ivec4(last.y) >> LOW) + 1) & LOW - level >> 31;
  counts += ((ivec4(last.x) >> HIGH) + 1) * ((ivec4(last.y) >> HIGH) + 1) & HIGH - level >> 31;
  return counts.x + counts.y + counts.z + counts.w;
}

// The mean over a box of "width" round "pixel", both in pixels of the whole picture.
vec4 boxMean(int start, int level, vec2 pixel, vec2 width) {
  ivec2 size = (ivec2(vPictureHead.xy) - 1 >> level) + 1;
  float scale = exp2(-float(level));
  width = clamp(width * scale, 1e-4, 1.0);
  vec2 low = pixel * scale - width / 2.0, first = floor(low);
  vec2 share = clamp((low + width - first - 1.0) / width, 0.0, 1.0);
  ivec2 a = clamp(ivec2(first), ivec2(0), size - 1), b = clamp(ivec2(first) + 1, ivec2(0), size - 1);
  int rowA = start + a.y * size.x, rowB = start + b.y * size.x;
  return mix(
    mix(atlasTexel(rowA + a.x), atlasTexel(rowA + b.x), share.x),
    mix(atlasTexel(rowB + a.x), atlasTexel(rowB + b.x), share.x),
    share.y
  );
}

// Colour times alpha, and the light given off. Returns how many halvings away the pixels are.
float readPicture(out vec4 color, out vec3 glow) {
  vec2 dx = dFdx(vPlace), dy = dFdy(vPlace), density = pixelsPerCube();
  float lengthX = length(dx * density), lengthY = length(dy * density);
  float major = max(lengthX, lengthY), minor = min(lengthX, lengthY);
  float last = ceil(log2(max(vPictureHead.x, vPictureHead.y)) - 1e-3);
  float detail = min(log2(max(1.0, max(minor, major / 2.0))), last), farShare = fract(detail);
  float squash = clamp(major - 1.0, 0.0, 1.0);
  vec2 reach = mix(dx, dy, step(lengthX, lengthY)) * squash / 4.0;
  // A little under a pixel, so that rounding blurs no edge that lies between two.
  vec2 width = 0.75 * max(abs(dx), abs(dy)) * density + squash * exp2(detail + 1.0);
  int sides = 1 + int(squash * last > 0.0), taps = sides << int(farShare > 0.0);
  int glowStart = texelsBefore(int(last) + 1);
  color = vec4(0);
  glow = vec3(0);
  // Each tap is one side in one halving: first of the colours, then of the glow.
  for (int i = 0; i < min(taps << int(vPictureHead.z), 8); i++) {
    int isFar = int((i & taps - 1) >= sides), isGlow = int(i >= taps), level = int(detail) + isFar;
    vec2 pixel = pixelAt(vPlace + reach * float(2 * (i & 1) - 1));
    vec4 mean = mix(1.0 - farShare, farShare, float(isFar)) / float(sides) *
      boxMean(vQuad.z + isGlow * glowStart + texelsBefore(level), level, pixel, width);
    color += mean * float(1 - isGlow);
    glow += mean.rgb * float(isGlow);
  }
  return detail;
}
`;
