// The arrows between folders, as dependency-cruiser rules. Imports of types count.

/** A private folder with one subject. */
const ROOM = "^([^/]+/_[^/]+)/";
const INSIDE_ROOM = { path: ROOM, pathNot: "^[^/]+/_[^/]+/mod\\.ts$" };
const FOUNDATION = ["^math/", "^progress/", "^_internal/"];
const PACKAGES = "(^|/)node_modules/";

const rule = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });
const importsOnly = (name, comment, path, allowed) =>
  rule(name, comment, { path }, { pathNot: [path, ...allowed] });

export const LAYOUT_RULES = [
  rule("resolves", "An import must name a file or an installed package", {}, {
    couldNotResolve: true,
  }),
  rule("door", "A room is entered only by its mod.ts", { pathNot: ROOM }, INSIDE_ROOM),
  rule("door-between-rooms", "A room is entered only by its mod.ts", { path: ROOM }, {
    path: ROOM,
    pathNot: [INSIDE_ROOM.pathNot, "^$1/"],
  }),

  importsOnly("progress", "progress/ stands alone", "^progress/", []),
  importsOnly("math", "math/ needs only _internal/", "^math/", ["^_internal/"]),
  importsOnly("internal", "_internal/ knows only math/ and progress/", "^_internal/", FOUNDATION),
  importsOnly("space", "space/ knows nothing of its users", "^space/", [...FOUNDATION, PACKAGES]),
  importsOnly("store", "The store knows no Space, Block or light", "^space/_store/", FOUNDATION),
  importsOnly("light", "Light reads the store, and its own settings", "^space/_light/", [
    ...FOUNDATION,
    "^space/_store/",
    "^space/(packed_light|space_physics|light_options)\\.ts$",
  ]),
  rule("queries", "Queries read the store, not a Space", { path: "^space/_queries/" }, {
    path: "^space/(space\\.ts|_state\\.ts|_(edits|drawing|saving)/)",
  }),
  rule("render", "render/ knows nothing of files", { path: "^render/" }, { path: "^formats/" }),

  rule("public-space", "Outside space/, use space/mod.ts", { pathNot: "^space/" }, {
    path: "^space/",
    pathNot: "^space/mod\\.ts$",
  }),
  rule(
    "public-foundation",
    "The private files of math/ and progress/ are theirs alone: share through _internal/",
    { path: "^([^/]+)" },
    { path: "^(math|progress)/_", pathNot: "^$1/" },
  ),
  rule("three", "Only three/ imports three, or three/", { pathNot: "^three/" }, {
    path: ["^three/", `${PACKAGES}(@types/)?three/`],
  }),
  rule("cli", "Nothing imports the command", { pathNot: "^cli[/.]" }, { path: "^cli[/.]" }),
  rule("node", "Only the command touches files or the process", { pathNot: "^cli[/.]" }, {
    dependencyTypes: ["core"],
  }),
  rule("shipped", "Shipped code imports no tests, examples or tools", {}, {
    path: "^(tests|bench|examples|scripts)/",
  }),
  rule("dependencies", "Shipped code imports only the packages that users get", {}, {
    path: PACKAGES,
    dependencyTypesNot: ["npm", "npm-peer"],
  }),
];

/** The circles of imports that the API itself makes, each known by a file that is in it. */
export const TRUE_CIRCLES = [
  // A block can hold a space, which holds blocks.
  { through: "space/space.ts", within: "space/", maxFiles: 20 },
  // `GridAab.toVol` makes a volume, whose bounds are a `GridAab`.
  { through: "math/vol.ts", within: "math/", maxFiles: 3 },
];

export const MAX_FILES_IN_FOLDER = 40;
