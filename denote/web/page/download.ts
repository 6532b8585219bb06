// Fetching the large parts of the site, which the build has compressed.

/** Several parts at once, with one figure for how far they have come. */
export function download(parts: string[], progress: (fraction: number) => void): Promise<Uint8Array<ArrayBuffer>[]> {
  const total = parts.reduce((sum, part) => sum + (SIZES[part] ?? 0), 0);
  let received = 0;

  async function one(part: string): Promise<Uint8Array<ArrayBuffer>> {
    const response = await fetch(new URL(`${part}.bin`, import.meta.url));
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status} for ${part}.bin`);
    const counting = new TransformStream<Uint8Array<ArrayBuffer>, BufferSource>({
      transform(chunk, onward) {
        received += chunk.length;
        progress(received / total);
        onward.enqueue(chunk);
      },
    });
    const plain = response.body.pipeThrough(counting).pipeThrough(new DecompressionStream("gzip"));
    return new Uint8Array(await new Response(plain).arrayBuffer());
  }

  progress(0);
  return Promise.all(parts.map(one));
}
