/** The package's version, which a test compares with its manifests. */
export const VERSION = "0.2.0";

export const HELP =
  `Lights, draws and converts MagicaVoxel (.vox) and universe (.alliscubesjson) files.

Usage:
  cubespace render  IN [-o OUT.png]  Light a scene and draw it
  cubespace convert IN OUT           Write .vox, .alliscubesjson or .glb
  cubespace info    IN [--json]      Describe a file

Options of render:
  -o, --output OUT.png   Default: the name of IN with .png, in this folder
  --size WxH             In pixels. Default: 960x540
  --direction X,Y,Z      The way the camera looks; +Y is up
  --position X,Y,Z       Where the camera is. Default: where it sees everything
  --target X,Y,Z         The point in the middle of the picture
  --up X,Y,Z             What points up in the picture
  --fov DEGREES          The angle from the top of the picture to the bottom
  --exposure N           Multiplies all light. Default: 1
  --bloom N              The halo round lamps; 0 for none. Default: 1

Options of convert:
  --no-light             Leave queued light uncomputed
  --output-light-scale 0.9|0.10
                         The all-is-cubes release to write for. Default: 0.9

Options of render and convert:
  --threads N            Threads that compute light. Default: all cores

Options of all commands:
  --space NAME           Which space of a universe. Default: the main one
  --light-scale auto|0.9|0.10
                         How to read a universe's light. Default: auto
  --max-volume CUBES     Refuse a larger file. Default: 268435456
  -q, --quiet            Print no progress and no summary
  -h, --help             Print this text
  -V, --version          Print the version`;
