// The page's messages and progress bar. Text from files only ever goes into `textContent`.
import { YieldProgress } from "../../mod.ts";

export function element<T extends HTMLElement = HTMLButtonElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Shows an error or a notice until the next one. With no argument, it clears the last. */
export function tell(message: unknown = ""): void {
  element("message").textContent = message instanceof Error ? message.message : String(message);
  element("message").classList.toggle("error", message instanceof Error);
}

/** The tasks under way. The bar and its Cancel button belong to the newest. */
const tasks: AbortController[] = [];

/**
 * Runs long work under the progress bar, until it ends, Cancel is pressed or `signal` aborts. An
 * error is shown, not thrown. Gives the result, or `undefined` if the work did not finish.
 */
export async function runTask<T>(
  label: string,
  work: (progress: YieldProgress) => Promise<T>,
  signal?: AbortSignal,
): Promise<T | undefined> {
  const task = new AbortController();
  const progress = new YieldProgress({
    signal: signal ? AbortSignal.any([task.signal, signal]) : task.signal,
    onProgress({ fraction }) {
      const text = `${label} ${Math.floor(100 * fraction)} %`;
      if (task !== tasks.at(-1) || text === element("label").textContent) return;
      element("label").textContent = text;
      element<HTMLProgressElement>("progress").value = fraction;
    },
  });
  tasks.push(task);
  element("task").hidden = false;
  try {
    return await work(progress);
  } catch (error) {
    if (!progress.signal!.aborted) tell(error);
  } finally {
    tasks.splice(tasks.indexOf(task), 1);
    element("task").hidden = tasks.length === 0;
  }
}

element("cancel").onclick = () => tasks.at(-1)?.abort();
element("message").onclick = () => tell();
