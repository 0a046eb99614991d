import { assertEquals, assertThrows } from "@std/assert";
import { OPTION_NAMES, parseArguments, UsageError } from "../../cli/_arguments.ts";
import { HELP, VERSION } from "../../cli/_help.ts";
import { Rgb } from "../../math/mod.ts";
import { projectPath } from "./_harness.ts";

const parse = (line: string) => parseArguments(line.split(" ").filter(Boolean));

Deno.test("the version is that of deno.json and package.json", () => {
  for (const manifest of ["deno.json", "package.json"]) {
    assertEquals(JSON.parse(Deno.readTextFileSync(projectPath(manifest))).version, VERSION);
  }
});

Deno.test("options may come anywhere, and take negative numbers", () => {
  assertEquals(parse("--size=64X48 render -qo a.png --direction -1,-0.5,2 -- -b.vox"), {
    command: "render",
    files: ["-b.vox"],
    flags: {
      size: { width: 64, height: 48 },
      quiet: true,
      output: "a.png",
      direction: [-1, -0.5, 2],
    },
  });
  assertEquals(parse("info a --max-volume Infinity"), {
    command: "info",
    files: ["a"],
    flags: { "max-volume": Infinity },
  });
  for (const line of ["help", "-h", "render --help"]) assertEquals(parse(line).command, "help");
});

Deno.test("colours are sRGB in hexadecimal, or linear", () => {
  const colors = {
    "#f80": Rgb.fromSrgb8([255, 136, 0]),
    "87CEEB": Rgb.fromSrgb8([135, 206, 235]),
    "0.5,0,1": new Rgb(0.5, 0, 1),
    "white": new Rgb(1, 1, 1),
  };
  for (const [text, color] of Object.entries(colors)) {
    assertEquals(parse(`render a --sky ${text} --background ${text} --sun -1,2,1`), {
      command: "render",
      files: ["a"],
      flags: { sky: color, background: color, sun: [-1, 2, 1] },
    });
  }
});

Deno.test("a bad command line names its fault", () => {
  const faults = {
    "": "Missing command",
    "toString a": 'Unknown command "toString"',
    "render": "Missing IN",
    "convert a": "Missing OUT",
    "info a b": 'Unexpected argument "b"',
    "info a --size 1x1": "Unknown option --size for info",
    "render a --constructor": "Unknown option --constructor",
    "render a -o": "-o takes a file name, got nothing",
    "render a --space --quiet": "--space takes a name, got nothing",
    "info a --json=no": '--json takes no value, got "no"',
    "render a --size 0x5": 'got "0x5"',
    "render a --size 5x5x5": 'got "5x5x5"',
    "render a --size 99999x5": "from 1 to 16384",
    "render a --threads 1.5": 'got "1.5"',
    "render a --threads 0": 'got "0"',
    "render a --up 1,,2": "three numbers",
    "render a --fov wide": "takes a number",
    "render a --sun 0,0,0": "off, or a direction",
    "render a --sky toString": "day, overcast, dusk, night, or a colour",
    "render a --sky -1,0,0": 'got "-1,0,0"',
    "render a --background 255,0,0": "from 0 to 1",
    "render a --light-distance 256": "from 0 to 255",
    "convert a b --scale -1": "a number above 0",
    "info a --frame -1": 'got "-1"',
    "info a --max-volume=": 'got ""',
    "info a --light-scale 0.1": "one of auto, 0.9, 0.10",
  };
  for (const [line, fault] of Object.entries(faults)) {
    assertThrows(() => parse(line), UsageError, fault);
  }
});

Deno.test("the help and the manual have every option, and no other", () => {
  const manual = Deno.readTextFileSync(projectPath("docs/cli.md"));
  for (const text of [HELP, manual]) {
    assertEquals(new Set(text.match(/(?<=--)[a-z][a-z-]+/g)), new Set(OPTION_NAMES));
  }
});
