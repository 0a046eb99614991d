/** The URL of a file in the corpus, which lies beside the checkout and is never committed. */
export function corpusUrl(path: string): URL {
  return new URL(`../../../shared/corpus/${path}`, import.meta.url);
}

/** A corpus file, parsed as JSON. */
export function corpusJson(path: string) {
  return JSON.parse(Deno.readTextFileSync(corpusUrl(path)));
}
