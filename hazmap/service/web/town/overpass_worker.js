// @ts-check
/* Asks an Overpass server once. It is a worker because a worker has a Content-Security-Policy of its own,
   so the page itself can still connect to nothing but hazmap. */

/**
 * @typedef {{ url: string, query: string, mostBytes: number }} Order
 * @typedef {{ bytes: number } | { answer: Blob } | { status: number } | { failure: "unreachable" | "cut_off" | "too_large" }} News
 */

export {};

/** @param {News} news */
const tell = (news) => postMessage(news);

/** @param {MessageEvent<Order>} event */
onmessage = async ({ data: { url, query, mostBytes } }) => {
  const response = await fetch(url, { method: "POST", body: new URLSearchParams({ data: query }), credentials: "omit" }).catch(() => null);
  if (!response?.body) return tell({ failure: "unreachable" });
  if (!response.ok) return tell({ status: response.status });
  let bytes = 0;
  const counting = new TransformStream({
    transform(chunk, controller) {
      bytes += chunk.length;
      if (bytes > mostBytes) throw new RangeError();
      tell({ bytes });
      controller.enqueue(chunk);
    },
  });
  try {
    tell({ answer: await new Response(response.body.pipeThrough(counting)).blob() });
  } catch {
    tell({ failure: bytes > mostBytes ? "too_large" : "cut_off" });
  }
};
