// The playground: connects the page's controls to the editor and the view.
import { AIR, Block, Face6, Rgb, type Vec3 } from "../../mod.ts";
import { buildScene } from "../scene.ts";
import { Editor } from "./editor.ts";
import { openFile, saveFile, type World, worldOf } from "./files.ts";
import { element, runTask, tell } from "./page.ts";
import { View } from "./view.ts";

/** A pointer that moves further than this between press and release is orbiting, not clicking. */
const CLICK_PIXELS = 4;

const canvas = element<HTMLCanvasElement>("canvas"), picker = element<HTMLInputElement>("file");
const inside = element<HTMLInputElement>("inside"), night = element<HTMLInputElement>("night");
const view = new View(canvas);
let editor = show(worldOf("Courtyard", buildScene()));
let opening = new AbortController();
let pressed: PointerEvent | undefined;

function show(world: World): Editor {
  view.show(world.space);
  element("name").textContent = world.name;
  const size = world.space.occupiedBounds()?.size();
  element("details").textContent = size ? `${size.join(" × ")} cubes` : "Empty";
  inside.checked = night.checked = false;
  return new Editor(world);
}

/** Starts a list of warnings, and gives the function that adds to it. */
function listWarnings(): (warning: string) => void {
  const warnings: string[] = [];
  tell();
  return (warning) => warnings.push(warning) && tell(warnings.join("\n"));
}

async function open(file: File | undefined): Promise<void> {
  if (!file) return;
  opening.abort();
  const { signal } = opening = new AbortController(), onWarning = listWarnings();
  const world = await runTask(
    "Opening",
    (progress) => openFile(file, { progress, onWarning }),
    signal,
  );
  if (!world) return;
  editor.close();
  editor = show(world);
}

/** The block that the chosen tool places. */
function chosenBlock(): Block {
  const { tool, color: { value: hex } } = element<HTMLFormElement>("tools");
  const color = Rgb.fromSrgb8([1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  if (tool.value === "remove") return AIR;
  return Block.builder()
    .color(color.withAlpha(tool.value === "glass" ? 0.3 : 1))
    .lightEmission(color.scale(tool.value === "lamp" ? 30 : 0))
    .build();
}

/** The cube that a click would change, and what it would put there. */
function aim(event: PointerEvent): [Vec3, Block] | undefined {
  const hit = editor.world.space.raycast(...view.viewer.rayAt(event));
  if (!hit) return undefined;
  const block = event.shiftKey ? AIR : chosenBlock(), face = Face6.fromFace7(hit.face);
  return block === AIR ? [hit.cube, AIR] : face && [face.adjacent(hit.cube), block];
}

canvas.onpointerdown = (event) =>
  pressed = event.button === 0 && event.isPrimary ? event : undefined;
canvas.onpointermove = (event) => {
  if (pressed && Math.hypot(event.x - pressed.x, event.y - pressed.y) > CLICK_PIXELS) {
    pressed = undefined;
  }
  view.highlight(event.buttons ? undefined : aim(event)?.[0]);
};
canvas.onpointerup = (event) => {
  const edit = pressed && aim(event);
  if (edit) editor.set(...edit);
  pressed = undefined;
  view.highlight(undefined);
};
canvas.onpointerleave = () => view.highlight(undefined);

element("open").onclick = () => picker.click();
picker.onchange = () => {
  open(picker.files?.[0]);
  picker.value = ""; // So that choosing the same file again opens it again.
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
};

element("save").onclick = () => {
  const format = element<HTMLSelectElement>("format").value, onWarning = listWarnings();
  runTask("Saving", (progress) => saveFile(editor.world, format, { progress, onWarning }));
};
inside.onchange = () => view.viewer[inside.checked ? "enter" : "overlook"](editor.world.space);
night.onchange = () => {
  if (night.checked) editor.separateLamps();
  view.setNight(night.checked);
};
element("resume").onclick = () => editor.light();
element("undo").onclick = () => editor.undo();
element("redo").onclick = () => editor.redo();
document.onkeydown = (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) editor.redo();
  else editor.undo();
};
