/** The package's version, which a test compares with its manifests. */
export const VERSION = "0.2.0";

export const HELP =
  `Lights, draws and converts MagicaVoxel (.vox) and universe (.alliscubesjson) files,
which may be gzipped.

Usage:
  cubespace render  IN [-o OUT.png]  Light a scene and draw it
  cubespace convert IN OUT           Write .vox, .alliscubesjson or .glb
  cubespace info    IN [--json]      Describe a file

Options of render:
  -o, --output OUT.png   Default: the name of IN with .png, in this folder
  --size WxH             In pixels. Default: 960x540
  --view overview|spawn  See everything, or what a player first sees
  --direction X,Y,Z      The way the camera looks; +Y is up
  --position X,Y,Z       Where the camera is. Default: where it sees everything
  --target X,Y,Z         The point in the middle of the picture
  --up X,Y,Z             What points up in the picture
  --fov DEGREES          The angle from the top of the picture to the bottom
  --background sky|transparent|COLOUR
                         What is behind the scene. Default: sky
  --ground               Add a floor that shows only the scene's shadow
  --bloom N              The halo round lamps; 0 for none. Default: 1

Options of convert:
  --style lightmap|vertex|plain
                         A .glb's light: in a texture (the default), in vertex
                         colours, or left to a game engine
  --scale N              Metres to a cube in a .glb. Default: 1
  --no-light             Leave queued light uncomputed
  --output-light-scale 0.9|0.10
                         The all-is-cubes release to write for. Default: 0.9
  --keep-palette         Carry a .vox file's colour indices and materials into
                         a universe. They are always kept from .vox to .vox
  --force                Replace IN itself, though parts of it may be lost

Options of render and convert:
  --sun X,Y,Z|off        The direction towards the sun
  --sky day|overcast|dusk|night|COLOUR
                         The light from outside
  --light-distance N     How many cubes light is traced in detail, to 255
  --far-field on|off     Whether things beyond that distance hide the sky
  --exposure N           Multiplies the light of a picture or .glb. Default: 1
  --threads N            Threads that light and draw. Default: all cores

  A picture or .glb of a .vox file has the day's sky and sun, a distance of 30
  and the far field. A universe has the light that it was saved with.
  A COLOUR is sRGB as in 87ceeb, or linear as in 0.5,0.6,1.

Options of all commands:
  --space NAME           Which space of a universe. Default: the main one
  --frame N              Which frame of an animated .vox file, from 0
  --light-scale auto|0.9|0.10
                         How to read a universe's light. Default: auto
  --max-volume CUBES     Refuse a file whose bounds hold more. Default: any
                         bounds, and 2^28 cubes stored. Infinity allows more
  -q, --quiet            Print no progress and no summary
  -h, --help             Print this text
  -V, --version          Print the version`;
